package vpi

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/sim/lexer"
	"github.com/toroid-hdl/toroid/internal/sim/matrix"
	"github.com/toroid-hdl/toroid/internal/sim/wrapper"
)

type icarus struct{}

const (
	icarusProduct = "model.vvp"
	icarusModule  = "toroid.vpi"
	wavesModule   = "toroid_waves"
	beginVerilog  = "begin_verilog.v"
	endVerilog    = "end_verilog.v"

	keepToVerilator = "keep this design's specs to Verilator, with On(vpi.Verilator)"
)

func (icarus) version() (string, error) {
	if _, err := compilerTool().ask("--version"); err != nil {
		return "", err
	}
	line, err := iverilogTool.ask("-V")
	return strings.TrimSuffix(strings.TrimPrefix(line, "Icarus Verilog version "), " ()"), err
}

func (i icarus) build(ctx context.Context, r *recipe) (string, error) {
	version, err := i.version()
	if err != nil {
		return "", err
	}
	if _, err := i.module(ctx); err != nil {
		return "", err
	}
	d := r.design
	flags, err := r.parameterFlags("-P" + d.Top + ".")
	if err != nil {
		return "", err
	}
	flags = append(flags, "-g2012", "-s", r.root(), "-c", "commands", "-o", icarusProduct)
	for _, dir := range r.stage.IncludeDirs {
		flags = append(flags, "-I"+dir)
	}
	for _, dir := range r.stage.LibraryDirs {
		flags = append(flags, "-y"+dir)
	}
	for _, ext := range r.stage.LibraryExts {
		flags = append(flags, "-Y"+ext)
	}
	files := map[string]string{"commands": "+timescale+" + d.timescale() + "\n"}
	files[beginVerilog], files[endVerilog] = "`begin_keywords \"1364-2005\"\n", "`end_keywords\n"
	var last []string
	if r.options.Waves != "" {
		flags, last = append(flags, "-s", wavesModule), []string{wavesModule + ".v"}
		files[last[0]] = "module " + wavesModule + ";\n  reg [8*64-1:0] name;\n" +
			"  initial if ($value$plusargs(\"" + wavesModule + "=%s\", name)) begin\n" +
			"    $dumpfile(name);\n    $dumpvars(0, " + r.root() + ");\n  end\nendmodule\n"
	}
	flags = append(flags, d.IcarusFlags...)
	return r.cached(ctx, Icarus, icarusProduct, append([]string{version, d.timescale()}, flags...), func(dir string) error {
		for name, text := range files {
			if err := writeFile(dir, name, text); err != nil {
				return err
			}
		}
		var compiled []string
		err := r.elaborate(func(sources []string, verilog2005 bool) error {
			if verilog2005 {
				sources = withVerilogKeywords(sources)
			}
			compiled = slices.Concat(sources, last)
			out, err := iverilogTool.run(ctx, dir, slices.Concat(flags, compiled)...)
			if err == nil && icarusIgnored.MatchString(out) {
				return &failedRun{strings.TrimSpace(out)}
			}
			return err
		})
		if refusal, ok := errors.AsType[*failedRun](err); ok {
			refusal.output += lackedFeature(dir, r, refusal.output)
		}
		if err == nil && matrix.Number(version) == dropsGenerateErrors {
			err = refuseGenerateErrors(dir, func() error {
				_, err := iverilogTool.run(ctx, dir, slices.Concat(flags, []string{"-o", markedProgram}, compiled)...)
				return err
			})
		}
		if err != nil {
			return err
		}
		return finishProgram(dir, r)
	})
}

var firstSyntaxError = regexp.MustCompile(`(?m)^(staged/\S+):(\d+): syntax error`)

// lackedFeature names what iverilog took for a mistake of syntax, if it can.
func lackedFeature(dir string, r *recipe, output string) string {
	at := firstSyntaxError.FindStringSubmatch(output)
	if at == nil {
		return ""
	}
	text, _ := os.ReadFile(filepath.Join(dir, at[1]))
	kinds := r.stage.Declared()
	for t := range lexer.Code(string(text)) {
		switch {
		case strconv.Itoa(t.Line) != at[2]:
		case strings.HasPrefix(t.Unquoted(), "DPI"):
			return "\nIcarus has no DPI: " + keepToVerilator
		case t.Text == wrapper.Generic || kinds[t.Name()] == "interface":
			return "\nIcarus has no interface ports: " + keepToVerilator
		}
	}
	return ""
}

func (i icarus) boundary(ctx context.Context, r *recipe) ([]wrapper.Port, error) {
	path, err := i.build(ctx, r)
	if err != nil {
		return nil, err
	}
	program, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	scope, err := topScope(string(program), r)
	return portsIn(scope), err
}

func withVerilogKeywords(sources []string) []string {
	var wrapped []string
	for _, name := range sources {
		if isVerilogFile(name) {
			wrapped = append(wrapped, beginVerilog, name, endVerilog)
		} else {
			wrapped = append(wrapped, name)
		}
	}
	return wrapped
}

// icarusIgnored matches mistakes after which iverilog still exits with 0, having
// built something other than what was asked for.
var icarusIgnored = regexp.MustCompile(`(?m)^(:0: |<command line>: |staged/wrapper.sv:\d+: )?warning: parameter \S+ not found in |: error: |Include file .* not found`)

// finishProgram checks the program that iverilog wrote in dir, and adds the calls of the VPI module.
func finishProgram(dir string, r *recipe) error {
	data, err := os.ReadFile(filepath.Join(dir, icarusProduct))
	if err != nil {
		return err
	}
	scope, err := topScope(string(data), r)
	if err == nil {
		err = r.design.checkOverrides(r.plan, integerParameters(scope))
	}
	if err != nil {
		return err
	}
	program, err := offerRealArrays(markFaults(string(data)))
	if err != nil {
		return err
	}
	return writeFile(dir, icarusProduct, program)
}

func (i icarus) toolchain() (string, error) {
	version, err := i.version()
	if err != nil {
		return "", err
	}
	compiler, err := compilerTool().ask("--version")
	return cache.Key(append([]string{nativeKey(), version, compiler}, moduleFlags...)...), err
}

// vvp unloads its modules as it exits, and ours has a thread that is still running.
var moduleFlags = []string{"-std=c++20", "-O2", "-fPIC", "-shared", "-pthread", "-Wl,-z,nodelete"}

// module returns the path of the VPI module, which is compiled once.
func (i icarus) module(ctx context.Context) (string, error) {
	key, err := i.toolchain()
	if err != nil {
		return "", err
	}
	return cache.Get(ctx, "runtime/icarus-"+key, icarusModule, func(dir string) error {
		flags, err := vpiConfigTool.ask("--cflags")
		if err != nil {
			return err
		}
		if err := writeNative(dir); err != nil {
			return err
		}
		args := slices.DeleteFunc(strings.Fields(flags), func(flag string) bool { return !strings.HasPrefix(flag, "-I") })
		_, err = compilerTool().run(ctx, dir, slices.Concat(args, moduleFlags, []string{"native/icarus_bridge.cpp", "-o", icarusModule})...)
		return bridgeFailure(Icarus, err)
	})
}

var icarusReport = regexp.MustCompile(`^(?:ERROR|FATAL): .*?:\d+: ?(.*)\n(?s:.*?)\s+Time: `)

func (icarus) explain(output string) (string, bool) {
	m := icarusReport.FindStringSubmatch(output)
	if m == nil {
		return "", false
	}
	return m[1], true
}

// unsettled is never so: vvp follows a combinational loop until the watchdog ends it.
func (icarus) unsettled(string) bool { return false }

func (icarus) advice(output string) string {
	if !strings.Contains(output, "sorry:") {
		return ""
	}
	return "\nIcarus lacks part of SystemVerilog: " + keepToVerilator
}
