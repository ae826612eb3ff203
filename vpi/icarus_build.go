package vpi

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/cache"
)

type icarus struct{}

const (
	icarusProduct = "model.vvp"
	icarusModule  = "toroid.vpi"
	wavesModule   = "toroid_waves"
	beginVerilog  = "begin_verilog.v"
	endVerilog    = "end_verilog.v"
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
	flags, err := d.parameterFlags("-P" + d.Top + ".")
	if err != nil {
		return "", err
	}
	flags = append(flags, "-g2012", "-s", d.Top, "-c", "commands", "-o", icarusProduct)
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
			"    $dumpfile(name);\n    $dumpvars(0, " + d.Top + ");\n  end\nendmodule\n"
	}
	flags = append(flags, d.IcarusFlags...)
	return r.cached(ctx, Icarus, icarusProduct, append([]string{version, d.timescale()}, flags...), func(dir string) error {
		for name, text := range files {
			if err := writeFile(dir, name, text); err != nil {
				return err
			}
		}
		err := r.elaborate(func(sources []string, verilog2005 bool) error {
			if verilog2005 {
				sources = withVerilogKeywords(sources)
			}
			out, err := iverilogTool.run(ctx, dir, slices.Concat(flags, sources, last)...)
			if err == nil && icarusIgnored.MatchString(out) {
				return &failedRun{strings.TrimSpace(out)}
			}
			return err
		})
		if err != nil {
			return err
		}
		return markFaults(dir)
	})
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
var icarusIgnored = regexp.MustCompile(`(?m)^(:0: |<command line>: )?warning: parameter \S+ not found in |: error: |Include file .* not found`)

var faultCall = regexp.MustCompile(`(?m)^\s+%vpi_call(?:/\w)? (\d+ \d+) "\$(error|fatal|stop|finish)"`)

// markFaults puts a call of the VPI module before each system task that must
// fail a test. Icarus only prints a $error, which a failed assertion is too.
func markFaults(dir string) error {
	data, err := os.ReadFile(filepath.Join(dir, icarusProduct))
	if err != nil {
		return err
	}
	return writeFile(dir, icarusProduct, faultCall.ReplaceAllStringFunc(string(data), func(call string) string {
		m := faultCall.FindStringSubmatch(call)
		marker := "$toroid_stopped"
		if m[2] == "finish" {
			marker = "$toroid_finished"
		}
		return "    %vpi_call " + m[1] + ` "` + marker + "\" {0 0 0};\n" + call
	}))
}

// module returns the path of the VPI module, which is compiled once.
func (i icarus) module(ctx context.Context) (string, error) {
	version, err := i.version()
	if err != nil {
		return "", err
	}
	compiler, err := compilerTool().ask("--version")
	if err != nil {
		return "", err
	}
	name := "runtime/icarus-" + cache.Key(nativeKey(), version, compiler)
	return cache.Get(ctx, name, icarusModule, func(dir string) error {
		flags, err := vpiConfigTool.ask("--cflags")
		if err != nil {
			return err
		}
		if err := writeNative(dir); err != nil {
			return err
		}
		args := slices.DeleteFunc(strings.Fields(flags), func(flag string) bool { return !strings.HasPrefix(flag, "-I") })
		// vvp unloads its modules as it exits, and ours has a thread that is still running.
		args = append(args, "-Wl,-z,nodelete")
		args = append(args, "-std=c++20", "-O2", "-fPIC", "-shared", "-pthread", "native/icarus_bridge.cpp", "-o", icarusModule)
		_, err = compilerTool().run(ctx, dir, args...)
		return err
	})
}

var icarusReport = regexp.MustCompile(`(?:ERROR|FATAL): .*?:\d+: ?(.*)\n\s+Time: `)

func (icarus) explain(output string) (string, bool) {
	m := icarusReport.FindStringSubmatch(output)
	if m == nil {
		return "", false
	}
	return m[1], true
}
