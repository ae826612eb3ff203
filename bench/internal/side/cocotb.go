package side

import (
	"context"
	"errors"
	"path/filepath"

	"github.com/toroid-hdl/toroid/bench/internal/workload"
	"github.com/toroid-hdl/toroid/vpi"
)

// Cocotb returns a workload under cocotb, with the fastest settings that we know.
// Its own runner would make every signal public and compile with -Os, so this one
// builds as Toroid does. It trusts inertial writes only on Verilator: on Icarus that
// setting gives wrong outputs.
func (t *Tools) Cocotb(ctx context.Context, w *workload.Workload, simulator vpi.Simulator) (Program, error) {
	var err error
	config := func(args ...string) string {
		answer, failure := t.Ask(ctx, append([]string{filepath.Join(t.Python, "bin", "cocotb-config")}, args...)...)
		err = errors.Join(err, failure)
		return answer
	}
	env := []string{
		"GPI_USERS=" + config("--libpython") + ";" + config("--pygpi-entry-point"),
		"PYGPI_PYTHON_BIN=" + config("--python-bin"), "PYTHONDONTWRITEBYTECODE=1", "PYTHONWARNINGS=ignore",
		"TOPLEVEL_LANG=verilog", "COCOTB_TOPLEVEL=" + w.Name,
		"COCOTB_TEST_MODULES=cocotb_benches", `COCOTB_TEST_FILTER=\.` + w.Name + "$",
	}
	version, libraries, share, entry := config("--version"), config("--lib-dir"), config("--share"), config("--lib-entry", "vpi", "icarus")
	if err != nil {
		return nil, err
	}
	const module = "cocotb_benches.py"
	text, _ := peers.ReadFile("peers/" + module) // It is embedded.
	tests, err := t.build(ctx, module, "", map[string][]byte{module: text})
	if err != nil {
		return nil, err
	}
	env = append(env, "PYTHONPATH="+filepath.Dir(tests))
	var program string
	var args []string
	if simulator == vpi.Icarus {
		program, err = t.compileIcarus(ctx, w, w.Name)
		args = []string{"vvp", "-m", entry, program, "-none"}
	} else {
		program, err = t.verilate(ctx, w, verilation{
			version: version, runtime: []string{"verilated_dpi", "verilated_vpi"},
			flags: []string{
				"--vpi", "ports.vlt", filepath.Join(share, "lib", "verilator", "verilator.cpp"),
				"-LDFLAGS", "-Wl,-rpath," + libraries + " -L" + libraries + " -lcocotbvpi_verilator",
			},
		})
		args, env = []string{program}, append(env, "COCOTB_TRUST_INERTIAL_WRITES=1")
	}
	return func(stimulus string) ([]string, []string) {
		return append(args[:len(args):len(args)], "+stimulus="+stimulus), env
	}, err
}
