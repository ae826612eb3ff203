package vpi

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// drivers is what a build knows of how signals are driven, beyond Verilator's symbol table.
//
// Verilator recomputes most nets, which undoes a write or a force. But it assigns a constant
// only once, and gives its readers the constant itself. So the bridge has to be told which signals
// cannot be written, and which must not keep a forced value at their release, as a variable does.
type drivers struct {
	forceable []string
	// signals is by "instance.signal", without the instance's path or index.
	signals map[string]drive
	// constants is by "class.member", and classes has the C++ class of each instance that is not inlined.
	constants map[string]bool
	classes   map[string]string
}

// drive says how a signal is driven. What is tied is a net in all its bits, which may be a constant.
type drive struct{ net, tied bool }

// moduleDrives is one module of a design.
type moduleDrives struct {
	instances []string
	signals   map[string]drive
}

// meet enters a signal. Where several share a name, it keeps what holds for all of them.
func meet(signals map[string]drive, name string, how drive) {
	if other, ok := signals[name]; ok {
		how = drive{how.net && other.net, how.tied && other.tied}
	}
	signals[name] = how
}

func (d drivers) add(modules map[string]*moduleDrives) {
	for _, module := range modules {
		for _, instance := range slices.Compact(slices.Sorted(slices.Values(module.instances))) {
			for signal, how := range module.signals {
				meet(d.signals, fromCName.Replace(instance+"."+signal), how)
			}
		}
	}
}

// of returns how a member of the C++ object owner is driven.
func (d drivers) of(owner, member string) drive {
	if d.constants[d.classes[owner]+"."+member] {
		return drive{true, true}
	}
	path := strings.Split(strings.TrimPrefix(owner, "TOP__")+"__DOT__"+member, "__DOT__")
	signal := path[len(path)-1]
	for i, scope := range slices.Backward(path[:len(path)-1]) { // Generate blocks are not entered.
		instance, _, _ := strings.Cut(scope, "__BRA__")
		if how, ok := d.signals[fromCName.Replace(instance+"."+signal)]; ok {
			return drive{how.net, how.tied && i == len(path)-2}
		}
	}
	return drive{}
}

// lists reports whether the design names a signal as forceable in some module. One that only a
// comment or a control file makes forceable may have been optimised round.
func (d drivers) lists(signal string) bool {
	return slices.ContainsFunc(d.forceable, func(name string) bool { return strings.HasSuffix(name, "."+signal) })
}

// marksNets reports whether the symbol table of the runtime in include has a mark for nets.
func marksNets(include string) bool {
	header, _ := os.ReadFile(filepath.Join(include, "verilated.h")) // Without it no model compiles.
	return strings.Contains(string(header), "VLVF_CONTINUOUSLY")
}

// findDrivers studies the model that the arguments have built in dir.
func (rt *verilatorRuntime) findDrivers(ctx context.Context, dir string, design *Design, arguments []string) (d drivers, err error) {
	if design.PortsOnly && len(design.Forceable) == 0 { // Nothing inside can be written, and no variable is made forceable.
		return d, nil
	}
	d = drivers{design.Forceable, map[string]drive{}, map[string]bool{}, map[string]string{}}
	if !rt.isRecent() {
		return d, d.readXML(ctx, dir, arguments)
	}
	if studiedRelease.MatchString(rt.version) {
		err = d.readConstructors(filepath.Join(dir, generatedDir))
	}
	if err == nil && len(d.forceable) > 0 {
		err = d.readJSON(ctx, dir, arguments)
	}
	return d, err
}

var (
	instanceMember = regexp.MustCompile(`(?m)^\s*Vtop_(\w+)\s+(TOP\w*);$`)
	constructor    = regexp.MustCompile(`(?ms)^VL_ATTR_COLD void Vtop_(\w+?)___ctor_var_reset\w*\([^\n]*\{$.*?^\}`)
	constantMember = regexp.MustCompile(`(?m)^\s*vlSelf->(\w+)(?:\[0\])? = (?:0x)?[0-9a-f]+U(?:LL)?;$`)
)

// readConstructors is for release 5.048, in which only a constant starts as an unsigned literal.
func (d drivers) readConstructors(dir string) error {
	const symbols = "Vtop__Syms.h"
	files, err := readMatching(dir, symbols, "Vtop*Slow.cpp")
	for _, m := range instanceMember.FindAllStringSubmatch(files[symbols], -1) {
		d.classes[m[2]] = m[1]
	}
	for _, text := range files {
		for _, function := range constructor.FindAllStringSubmatch(text, -1) {
			for _, m := range constantMember.FindAllStringSubmatch(function[0], -1) {
				d.constants[function[1]+"."+m[1]] = true
			}
		}
	}
	return err
}

// elaborated returns a tree of the design, which the flags have Verilator write to the file that follows them.
func elaborated(ctx context.Context, dir string, arguments []string, flags ...string) ([]byte, error) {
	const file = "toroid.tree"
	if _, err := verilatorTool.run(ctx, dir, slices.Concat(arguments, flags, []string{file})...); err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(dir, file))
}
