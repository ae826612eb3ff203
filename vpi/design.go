package vpi

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/source"
)

// Design says what to simulate. Only Top and Sources are required.
type Design struct {
	// Top is the name of the top module.
	Top string
	// Sources are Verilog or SystemVerilog files in the order of compilation,
	// and file lists (.f). Verilator also takes control files (.vlt), and C or C++
	// for DPI imports (.c, .cc, .cpp, .cxx), all of which Icarus ignores.
	Sources []string
	// Dir is where relative paths start; by default, the current folder.
	Dir string
	// FS, if not nil, is read in place of the disk. Dir then only prefixes the
	// file names in messages.
	FS fs.FS
	// Overlay holds texts to use in place of some files, by [File.Path]. A source whose name is
	// itself a key need not exist.
	Overlay map[string]string
	// IncludeDirs are searched by `include and #include after the including file's folder,
	// and before Dir.
	IncludeDirs []string
	// Defines are macros, by name. They win over those of a file list.
	Defines map[string]string
	// Parameters override those of the top module. A value is an integer, a
	// *big.Int, a bool, a float64 or a string. One that the parameter's type would change is an error.
	// A string may also be a name of the parameter's enum or, for a type parameter, a type. The
	// parameter Width of the interface port s is called "s.Width".
	Parameters map[string]any
	// Timescale is for files that set none. The default is that of a file list, or "1ns/1ps".
	Timescale string
	// Plusargs reach $test$plusargs and $value$plusargs. The + is optional.
	Plusargs []string
	// PortsOnly hides all below the top module and makes the top module's inner
	// signals read-only, which lets Verilator build and run faster.
	PortsOnly bool
	// Visible lists signals, as "module.signal", that may be read in spite of
	// PortsOnly. All else below the top module stays hidden.
	Visible []string
	// Forceable lists the signals that a test will force, as "module.signal".
	// Verilator must know them when it builds.
	Forceable []string
	// QuickBuild has Verilator's C++ compiled with little optimisation. That suits a design whose tests
	// simulate for less time than it takes to build. It changes no result.
	QuickBuild bool
	// VerilatorFlags and IcarusFlags are passed to verilator and iverilog. They
	// may not name files or folders, which the build cache could not follow.
	VerilatorFlags, IcarusFlags []string
}

// File is a file of a design.
type File struct {
	// Path is absolute. For a design with an FS, it is Dir and the name in that.
	Path string
	// Text has LF after every line, and no byte-order mark.
	Text string
}

// Files returns, by path, the files that can bear on the top module through its
// instances, packages and includes, and the file lists. It runs no simulator.
func (d Design) Files() ([]File, error) {
	tree, stage, err := d.gather()
	if err != nil {
		return nil, err
	}
	var files []File
	for _, f := range stage.Reached(d.Top) {
		files = append(files, File{tree.Identity(f.Path), f.Text})
	}
	return files, nil
}

func (d *Design) gather() (source.Tree, *source.Stage, error) {
	tree := source.Tree{Dir: d.Dir, FS: d.FS, Overlay: d.Overlay}
	if err := d.validate(); err != nil {
		return tree, nil, err
	}
	stage, err := source.Gather(tree, d.Sources, d.IncludeDirs, d.Defines)
	if err == nil && d.Timescale == "" && stage.Timescale() != "" {
		d.Timescale = stage.Timescale()
		err = d.validate()
	}
	if err == nil {
		err = d.takeParameters(stage.Parameters())
	}
	return tree, stage, err
}

const identifier = `[A-Za-z_][A-Za-z0-9_$]*`

var (
	plainName = regexp.MustCompile(`^` + identifier + `$`)
	forceName = regexp.MustCompile(`^` + identifier + `\.` + identifier + `$`)
	timescale = regexp.MustCompile(`^10{0,2}[munpf]?s/10{0,2}[munpf]?s$`)
	fileFlag  = regexp.MustCompile(`^(-[fFyvcl]$|-[Iy].|\+incdir\+|[^-+].*\.(s?vh?|vlt|f|c|cc|cpp)$)`)
)

func (d *Design) timescale() string {
	return cmp.Or(strings.ReplaceAll(d.Timescale, " ", ""), "1ns/1ps")
}

func (d *Design) toolFlags() []string { return slices.Concat(d.VerilatorFlags, d.IcarusFlags) }

func (d *Design) validate() error {
	if d.Top == "" {
		return errors.New("the design names no top module")
	}
	if !plainName.MatchString(d.Top) {
		return fmt.Errorf("top module %q: not a module name", d.Top)
	}
	if !timescale.MatchString(d.timescale()) {
		return fmt.Errorf(`timescale %q: write it like "1ns/1ps"`, d.Timescale)
	}
	for _, name := range slices.Concat(d.Forceable, d.Visible) {
		if !forceName.MatchString(name) {
			return fmt.Errorf(`forceable or visible signal %q: write it as "module.signal", with the module's name, not an instance's`, name)
		}
	}
	for _, flag := range d.toolFlags() {
		if fileFlag.MatchString(flag) {
			return fmt.Errorf("simulator flag %q names files, which the build cache could not follow: "+
				"use Sources, IncludeDirs or a file list", flag)
		}
	}
	for _, arg := range d.Plusargs {
		if strings.ContainsRune(arg, 0) {
			return fmt.Errorf("plusarg %q holds a NUL", arg)
		}
	}
	return nil
}
