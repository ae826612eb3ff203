package vpi

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/sim/matrix"
	vl "github.com/toroid-hdl/toroid/internal/sim/verilator"
)

// Elaboration is a design as one simulator sees it, after its preprocessor and its elaboration.
type Elaboration struct {
	// Digest is equal for two designs only if the simulator makes the same program of them.
	// It leaves out the modules that the top module does not contain.
	Digest string
	// Opens holds the names that the program gives to $readmemh, $readmemb and $fopen.
	Opens []string
	// Unknown is empty if Opens is complete. Otherwise it says what the design does
	// to make that uncertain, such as "builds a file's name as it runs".
	Unknown string
}

// Elaborate has a simulator read the design. It neither simulates it nor compiles its C++. Results are cached, as builds are.
func (d Design) Elaborate(ctx context.Context, simulator Simulator) (Elaboration, error) {
	b, err := simulator.backend()
	if err != nil {
		return Elaboration{}, err
	}
	_, stage, err := d.gather()
	if err != nil {
		return Elaboration{}, err
	}
	version, err := b.version()
	if err != nil {
		return Elaboration{}, err
	}
	e, err := b.elaboration(ctx, &recipe{design: &d, stage: stage})
	if refusal, ok := errors.AsType[*failedRun](err); ok {
		return Elaboration{}, &BuildError{simulator, d.Top, stage.Restore(refusal.output)}
	}
	if !matrix.Covers(string(simulator), version) && stage.MayOpenFiles() { // it may spell the calls in a new way
		e.Unknown = "may open files, and Toroid is not tested with this release of " + string(simulator)
	}
	return e, err
}

// elaboration digests both the tree, which has what a test can make visible, and the C++, which has the coverage points.
func (verilator) elaboration(ctx context.Context, r *recipe) (e Elaboration, err error) {
	rt, err := findVerilatorRuntime()
	if err != nil {
		return e, err
	}
	arguments, err := r.verilatorArguments()
	if err != nil {
		return e, err
	}
	o := &vl.Options{Release: rt.release, Top: r.design.Top, PortsOnly: r.design.PortsOnly, Lines: true, Toggles: true, Covers: true}
	flags := slices.Concat(o.Flags(), []string{"--Mdir", generatedDir}, arguments)
	const product = "elaboration.json"
	path, err := r.cached(ctx, "elaboration", product, append([]string{rt.key}, flags...), func(dir string) error {
		err := r.elaborate(func(sources []string, verilog2005 bool) error {
			all := slices.Concat(flags, verilatorSources(sources, verilog2005))
			if _, err := verilatorTool.run(ctx, dir, slices.Concat(all, o.TreeFlags(treeFile))...); err != nil {
				return err
			}
			out, err := verilatorTool.run(ctx, dir, all...)
			if ignored := vl.IgnoredCover(out); ignored != "" { // a build with coverage refuses it, in whichever module it is
				return &failedRun{ignored}
			}
			return err
		})
		if err != nil {
			return err
		}
		e, err := readVerilated(dir)
		if err != nil {
			return err
		}
		text, err := json.Marshal(e)
		return errors.Join(err, writeFile(dir, product, string(text)))
	})
	if err != nil {
		return e, err
	}
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &e)
	}
	return e, err
}

// treePlace matches a node's place in the source. A shared type has that of its first use, in whichever module.
var treePlace = regexp.MustCompile(`( loc=|"loc":)"[^"]*"`)

func readVerilated(dir string) (e Elaboration, err error) {
	tree, err := os.ReadFile(filepath.Join(dir, treeFile))
	if err != nil {
		return e, err
	}
	generated, err := os.ReadDir(filepath.Join(dir, generatedDir))
	if err != nil {
		return e, err
	}
	parts := []string{treePlace.ReplaceAllString(string(tree), "")}
	for _, file := range generated {
		if ext := filepath.Ext(file.Name()); ext == ".cpp" || ext == ".h" {
			text, err := os.ReadFile(filepath.Join(dir, generatedDir, file.Name()))
			if err != nil {
				return e, err
			}
			parts = append(parts, file.Name(), string(text))
		}
	}
	e.Digest = cache.Key(parts...)
	e.Opens, e.Unknown, err = vl.OpenedFiles(tree)
	return e, err
}

var (
	// iverilog makes its labels from addresses. In a string it writes a quote as \042.
	stringOrAddress = regexp.MustCompile(`"[^"\n]*"|0x[0-9a-f]+`)
	fileCall        = regexp.MustCompile(`(?m)(?:%vpi_\S+|\.sfunc\S*) \d+ \d+ "\$(\w*(?:readmem|open|sdf|table|system|input)\w*)"(.*)$`)
	firstArgument   = regexp.MustCompile(`^(?: \d+)?, (?:"([^"\\]+)"|(P_\w+))[, ]`)
	textParameter   = regexp.MustCompile(`(?m)^(P_\w+) \.param/str "[^"]*" [^,]*, "([^"\\]+)";$`)
)

func (i icarus) elaboration(ctx context.Context, r *recipe) (e Elaboration, err error) {
	path, err := i.build(ctx, r)
	if err != nil {
		return e, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return e, err
	}
	labels := map[string]string{}
	program := stringOrAddress.ReplaceAllStringFunc(string(text), func(token string) string {
		if strings.HasPrefix(token, `"`) {
			return token
		}
		if labels[token] == "" {
			labels[token] = "0x" + strconv.Itoa(len(labels))
		}
		return labels[token]
	})
	e.Digest = cache.Key(program)

	parameters := map[string]string{}
	for _, m := range textParameter.FindAllStringSubmatch(program, -1) {
		parameters[m[1]] = m[2]
	}
	for _, call := range fileCall.FindAllStringSubmatch(program, -1) {
		switch m := firstArgument.FindStringSubmatch(call[2]); {
		case !slices.Contains([]string{"readmemh", "readmemb", "fopen"}, call[1]):
			e.Unknown = "calls $" + call[1]
		case m == nil || m[1]+parameters[m[2]] == "":
			e.Unknown = "builds a file's name as it runs"
		default:
			e.Opens = append(e.Opens, m[1]+parameters[m[2]])
		}
	}
	return e, nil
}
