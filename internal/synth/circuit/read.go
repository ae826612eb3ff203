package circuit

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/source"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/vpi"
)

// script has no pass that optimises, since those pick a value for an X. Registers are
// marked before opt_clean, which may leave their outputs under any other name of theirs.
const script = `proc
memory_map
setattr -set toroid_register 1 t:$dff t:$adff t:$aldff t:$anyconst %u %u %u %co1:+[Q,Y] w:* %i
opt_clean
write_json circuit.json
`

// library is an elaborated design: its modules, and the lines of its files.
type library struct {
	modules map[string]*yosys.Module
	files   map[string]file // by staged name; only those with a check
}

type file struct {
	name  string
	lines []string
}

var (
	// A simulator would apply these flags, and Yosys would not.
	designFlag = regexp.MustCompile(`^(-[DUGP]|\+define\+|-pvalue\+)`)
	// Yosys goes on after these warnings, with a netlist that is not the design's.
	fatalWarning = regexp.MustCompile("conflict|`[^']*\\.[^']*' is implicitly declared")
	sourceRange  = regexp.MustCompile(`(staged/[^:|]+):([1-9]\d*)(?:\.\d+)?(?:-(\d+))?`)
)

// Read has Yosys elaborate a design with its checks, and with FORMAL defined in place of SYNTHESIS.
// With references, it keeps the logic that nothing in its own module reads.
func Read(ctx context.Context, d vpi.Design, references bool) (*Circuit, error) {
	if references {
		return read(ctx, d, true, "setattr -set keep 1 w:* w:$* %d\n"+script)
	}
	return read(ctx, d, true, script)
}

// ReadSynthesized is [Read] for the design as synthesis sees it. It has no checks, unless they are asked for.
func ReadSynthesized(ctx context.Context, d vpi.Design, checks bool) (*Circuit, error) {
	if checks {
		return read(ctx, d, false, script)
	}
	return read(ctx, d, false, "chformal -remove\n"+script)
}

func read(ctx context.Context, d vpi.Design, formal bool, script string) (*Circuit, error) {
	l, err := elaborate(ctx, d, formal, script)
	if err != nil {
		return nil, err
	}
	for name, m := range l.modules {
		if m.Attributes.Top != "" {
			return l.flatten(name)
		}
	}
	return nil, errors.New("the netlist from Yosys has no top module")
}

func elaborate(ctx context.Context, d vpi.Design, formal bool, script string) (*library, error) {
	if err := refuseUnseen(d); err != nil {
		return nil, err
	}
	parameters := maps.Clone(d.Parameters)
	for name, value := range parameters {
		if truth, ok := value.(bool); ok {
			parameters[name] = map[bool]int{true: 1}[truth]
		}
	}
	w, err := yosys.Open()
	if err != nil {
		return nil, err
	}
	defer w.Close()
	design := yosys.Design{
		Top: d.Top, Sources: d.Sources, Dir: d.Dir, FS: d.FS, Overlay: d.Overlay,
		IncludeDirs: d.IncludeDirs, Defines: d.Defines, Parameters: parameters, Formal: formal, ParameterWires: true,
	}
	warnings, err := w.Elaborate(ctx, design, script)
	if err != nil && strings.Contains(err.Error(), "with non-constant value") { // a real parameter can have no wire
		design.ParameterWires = false
		warnings, err = w.Elaborate(ctx, design, script)
	}
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(warnings, fatalWarning.MatchString); i >= 0 {
		return nil, fmt.Errorf("%s\na net may have only one driver, and only assertions follow a hierarchical name, which leads down and has plain numbers as indexes", warnings[i])
	}
	data, err := w.Read("circuit.json")
	if err != nil {
		return nil, err
	}
	l := &library{files: map[string]file{}}
	if l.modules, err = yosys.ParseModules(data); err != nil {
		return nil, err
	}
	return l, l.readFiles(w)
}

// refuseUnseen refuses the settings of a design that would reach a simulator and not the proof.
func refuseUnseen(d vpi.Design) error {
	for _, flag := range slices.Concat(d.VerilatorFlags, d.IcarusFlags) {
		if designFlag.MatchString(flag) {
			return fmt.Errorf("a proof cannot follow the simulator's flag %s: use the design's Defines or Parameters", flag)
		}
	}
	stage, err := source.Gather(source.Tree{Dir: d.Dir, FS: d.FS, Overlay: d.Overlay}, d.Sources, d.IncludeDirs, d.Defines)
	if err != nil {
		return err
	}
	for _, path := range slices.Sorted(maps.Keys(stage.Parameters())) {
		if name, own := strings.CutPrefix(path, d.Top+"."); own && d.Parameters[name] == nil {
			return fmt.Errorf("a proof does not take the parameter %s from a file list: give it in the design's Parameters", name)
		}
	}
	return nil
}

func (l *library) readFiles(w *yosys.Workspace) error {
	for _, m := range l.modules {
		for _, cell := range m.Cells {
			at := sourceRange.FindStringSubmatch(cell.Attributes.Source)
			if at == nil || kindOf(cell) == "" || l.files[at[1]].lines != nil {
				continue
			}
			text, err := w.Read(at[1])
			if err != nil {
				return err
			}
			l.files[at[1]] = file{w.Restore(at[1]), strings.Split(string(text), "\n")}
		}
	}
	return nil
}

// kindOf returns the kind of check that a cell is, or "".
func kindOf(cell *yosys.Cell) CheckKind {
	kind := CheckKind(strings.TrimPrefix(cell.Type, "$"))
	if cell.Type == "$check" {
		kind = CheckKind(fmt.Sprint(cell.Parameters["FLAVOR"]))
	}
	if strings.HasPrefix(cell.Type, "$") && (kind == Assert || kind == Assume || kind == Cover) {
		return kind
	}
	return ""
}

// locate fills in where a check stands. Yosys may start its range at the end of the statement before.
func (l *library) locate(check *Check, a yosys.Attributes) {
	at := sourceRange.FindStringSubmatch(a.Source)
	if at == nil {
		return
	}
	f := l.files[at[1]]
	first, _ := strconv.Atoi(at[2])
	last, _ := strconv.Atoi(at[3]) // 0 if there is none
	last = min(max(last, first), len(f.lines))
	check.File, check.Line = f.name, first
	keyword := regexp.MustCompile(`\b` + string(check.Kind) + `\b`)
	for line := last; line >= first; line-- {
		if code, _, _ := strings.Cut(f.lines[line-1], "//"); keyword.MatchString(code) {
			words := strings.Fields(code[keyword.FindStringIndex(code)[0]:])
			for _, more := range f.lines[line:last] {
				code, _, _ = strings.Cut(more, "//")
				words = append(words, strings.Fields(code)...)
			}
			check.Line, check.Text = line, strings.ReplaceAll(strings.Join(words, " "), " ;", ";")
			return
		}
	}
	if last >= first { // a macro hides the keyword
		check.Line, check.Text = last, strings.TrimSpace(f.lines[last-1])
	}
}

// String gives the statement's place, its text and its instance.
func (c Check) String() string {
	text := c.Text
	if text == "" {
		text = string(c.Kind)
	}
	if c.File != "" {
		text = fmt.Sprintf("%s:%d: %s", c.File, c.Line, text)
	}
	if c.Path != "" {
		text += " in " + c.Path
	}
	return text
}
