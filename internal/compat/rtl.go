package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// rtl has the facts of each module's header, as Yosys elaborates it. A port's width is
// taken at the defaults, and again with each parameter doubled, where that changes it:
//
//	fifo: a module
//	fifo.Width: parameter 1, default 64
//	fifo.in_data_i: port 5, input, width 64
//	fifo.in_data_i at Width=128: width 128
type rtl string

// module is a module of Yosys's RTLIL text, which alone of its formats keeps the order of parameters.
type module struct {
	parameters []parameter
	ports      []port
	variable   bool              // a parameter stands in a port's range
	instances  map[string]string // the module of each
}

type parameter struct{ name, value string }

type port struct {
	name, direction string
	place, width    int
}

// An override is an instance of a module with one parameter changed.
type override struct {
	module string
	parameter
}

func readRTL(checkout string) (surface, error) {
	if _, err := exec.LookPath("yosys"); err != nil {
		return nil, errors.New("yosys is missing: install it, on Debian or Ubuntu with: sudo apt-get install yosys")
	}
	work, err := os.MkdirTemp("", "toroid-compat-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(work) }()
	sources, err := copySources(filepath.Join(checkout, "rtl"), work)
	if err != nil {
		return nil, err
	}
	modules, err := elaborate(work, "read_verilog -sv -lib "+sources)
	if err != nil {
		return nil, err
	}
	names := slices.Sorted(maps.Keys(modules))

	var overrides []override
	wrapper := "module compat_wrapper;\n"
	for _, name := range names {
		for _, p := range modules[name].parameters {
			if n, err := strconv.Atoi(p.value); err == nil && modules[name].variable {
				o := override{name, parameter{p.name, strconv.Itoa(cmp.Or(2*n, 1))}}
				wrapper += fmt.Sprintf("  %s #(.%s(%s)) i%d ();\n", name, o.name, o.value, len(overrides))
				overrides = append(overrides, o)
			}
		}
	}
	if err := os.WriteFile(filepath.Join(work, "wrapper.sv"), []byte(wrapper+"endmodule\n"), 0o666); err != nil {
		return nil, err
	}
	derived, err := elaborate(work, "read_verilog -sv -lib -defer "+sources+
		"; read_verilog -sv -noblackbox wrapper.sv; hierarchy -check -top compat_wrapper")
	if err != nil {
		return nil, err
	}

	var text strings.Builder
	for _, name := range names {
		m := modules[name]
		fmt.Fprintf(&text, "%s: a module\n", name)
		for i, p := range m.parameters {
			fmt.Fprintf(&text, "%s.%s: parameter %d, default %s\n", name, p.name, i+1, p.value)
		}
		for _, p := range m.ports {
			fmt.Fprintf(&text, "%s.%s: port %d, %s, width %d\n", name, p.name, p.place, p.direction, p.width)
		}
		for i, o := range overrides {
			if o.module != name {
				continue
			}
			changed := derived[derived["compat_wrapper"].instances[fmt.Sprint("i", i)]]
			if changed == nil || len(changed.ports) != len(m.ports) {
				return nil, fmt.Errorf("yosys did not elaborate %s at %s=%s", name, o.name, o.value)
			}
			for j, p := range changed.ports {
				if p.width != m.ports[j].width {
					fmt.Fprintf(&text, "%s.%s at %s=%s: width %d\n", name, p.name, o.name, o.value, p.width)
				}
			}
		}
	}
	return rtl(text.String()), nil
}

// copySources copies the tree into work, and lists its files, packages first.
func copySources(tree, work string) (string, error) {
	if err := os.CopyFS(filepath.Join(work, "rtl"), os.DirFS(tree)); err != nil {
		return "", fmt.Errorf("%s: %w", tree, err)
	}
	var packages, modules []string
	err := fs.WalkDir(os.DirFS(work), "rtl", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, "_pkg.sv") {
			packages = append(packages, path)
		} else if strings.HasSuffix(path, ".sv") {
			modules = append(modules, path)
		}
		return err
	})
	if err == nil && len(modules) == 0 {
		err = fmt.Errorf("%s holds no module", tree)
	}
	return strings.Join(append(packages, modules...), " "), err
}

var portLine = regexp.MustCompile(`^  wire (?:.*\bwidth (\d+) )?.*\b(input|output|inout) (\d+) .*\\(\S+)$`)

// elaborate runs a script, and returns the design's modules by name.
func elaborate(work, script string) (map[string]*module, error) {
	// Yosys keeps a history in the home folder.
	if _, err := output(work, "env", "HOME="+work, "yosys", "-q", "-p", script+"; write_rtlil design.il"); err != nil {
		return nil, err
	}
	text, err := os.ReadFile(filepath.Join(work, "design.il"))
	if err != nil {
		return nil, err
	}
	modules, m := map[string]*module{}, &module{instances: map[string]string{}}
	for line := range strings.SplitSeq(string(text), "\n") {
		name := func(i int) string { return strings.TrimPrefix(strings.Fields(line)[i], `\`) }
		switch wire := portLine.FindStringSubmatch(line); {
		case strings.HasPrefix(line, `attribute \dynports `):
			m.variable = true
		case strings.HasPrefix(line, "module "):
			modules[name(1)] = m
		case strings.HasPrefix(line, "  parameter "):
			m.parameters = append(m.parameters, parameter{name(1), strings.Join(strings.Fields(line)[2:], " ")})
		case strings.HasPrefix(line, "  cell "):
			m.instances[name(2)] = name(1)
		case wire != nil:
			width, _ := strconv.Atoi(cmp.Or(wire[1], "1"))
			place, _ := strconv.Atoi(wire[3])
			m.ports = append(m.ports, port{wire[4], wire[2], place, width})
		case line == "end":
			slices.SortFunc(m.ports, func(a, b port) int { return a.place - b.place })
			m = &module{instances: map[string]string{}}
		}
	}
	return modules, nil
}

func (r rtl) baseline() (string, error) { return string(r), nil }

func (r rtl) breaks(baseline string) ([]string, error) {
	released, err := parseFacts(baseline)
	now, nowErr := parseFacts(string(r))
	breaks := released.lostIn(now)
	for _, subject := range now.subjects {
		owner, _, _ := strings.Cut(subject, ".")
		port, setting, overridden := strings.Cut(subject, " at ")
		parameter, _, _ := strings.Cut(setting, "=")
		switch is := now.of[subject]; {
		case released.has(subject) || !released.has(owner):
		case overridden && released.has(port) && released.has(owner+"."+parameter):
			breaks = append(breaks, fmt.Sprintf("%s: was as at the defaults; now %s", subject, is))
		case strings.HasPrefix(is, "port ") && !strings.Contains(is, ", output,"): // our oldest tools take no default for a port
			breaks = append(breaks, fmt.Sprintf("%s: a new input, which no existing instance drives", subject))
		}
	}
	return breaks, errors.Join(err, nowErr)
}
