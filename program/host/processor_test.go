package host_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/program/host"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/vpi"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func check(err error) { must(0, err) }

func refused[T any](_ T, err error) func(*testing.T, string) {
	return func(t *testing.T, says string) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got the error %v, want one with %q", err, says)
		}
	}
}

// The least set, as Icarus simulates it.
var (
	least = must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) {
		l.Degree, l.LWEDim, l.Messages, l.Levels, l.SwitchLevels, l.Modulus, l.CentredSwitch = 4, 1, 2, 1, 1, refmodel.Native, true
	}))
	rng    = refmodel.Seeded(1)
	secret = must(refmodel.GenerateSecretKey(least, rng))
	keys   = program.Keys{
		Bootstrap: []refmodel.BootstrapKey{must(secret.GenerateBootstrapKey(rng)), must(secret.GenerateBootstrapKey(rng))},
		Switch:    []refmodel.SwitchKey{must(secret.GenerateSwitchKey(rng))},
	}
)

func assemble(p refmodel.Params, code string) *program.Program {
	return must(program.Assemble(p, []byte(".input x\n.output y\n.lut f = 1, 0\n"+code), program.Options{AllowNoise: true}))
}

func simulate(t *testing.T, use func(host.Device)) {
	t.Helper()
	check(host.Simulate(t.Context(), least, host.Options{Simulator: vpi.Icarus}, func(d host.Device) error { use(d); return nil }))
}

// counting counts the words that are written to a device.
type counting struct {
	host.Device
	words int
}

func (c *counting) WriteMemory(offset int, words []uint64) error {
	c.words += len(words)
	return c.Device.WriteMemory(offset, words)
}

// runsPrograms feeds each program the last one's output, and compares with the model.
func runsPrograms(t *testing.T, d host.Device) {
	device, inputs := &counting{Device: d}, []refmodel.LWE{must(secret.Encrypt(1, rng))}
	processor := must(host.Open(t.Context(), device, least, keys))
	for _, code := range []string{"pbs (u, v), x, f, key=1\nmuladd y, -3, u, v\nks y, y", "pbs y, x, f\nks y, y", "muladd y, 5, x, x"} {
		prog := assemble(least, code)
		image := must(prog.Link(keys, inputs))
		check(program.Interpret(t.Context(), image, nil))
		device.words = 0
		outputs, report, err := processor.Run(t.Context(), prog, inputs)
		if inputs = must(prog.Results(image)); err != nil || !reflect.DeepEqual(outputs, inputs) || report.Finished != int(image.Count) || report.Cycles == 0 {
			t.Errorf("%q gave %v, %+v and %v, want %v", code, outputs, report, err, inputs)
		}
		if without := must(prog.LinkWithoutKeys([]uint32{1 << 20, 1 << 20}, []uint32{1 << 20}, inputs)); device.words != len(without.Memory) {
			t.Errorf("%q wrote %d words, and has %d without its keys", code, device.words, len(without.Memory))
		}
	}
	for says, prog := range map[string]*program.Program{
		"key 2, which is missing": assemble(least, "pbs y, x, f, key=2"),
		"is for parameter set":    must(program.Assemble(refmodel.Toy(), []byte(".input x\n.output x"), program.Options{})),
	} {
		_, _, err := processor.Run(t.Context(), prog, inputs)
		refused(0, err)(t, says)
	}
	refused(host.Open(t.Context(), d, must(least.With(func(l *refmodel.ParamsLiteral) { l.CentredSwitch = false })), program.Keys{}))(t, "register SCHEME")
	other := must(must(refmodel.GenerateSecretKey(refmodel.Toy(), rng)).GenerateSwitchKey(rng))
	refused(host.Open(t.Context(), d, least, program.Keys{Switch: []refmodel.SwitchKey{other}}))(t, "a key is for parameter set toy")
}

func TestKeysStayLoadedInTheSimulation(t *testing.T) {
	simulate(t, func(d host.Device) { runsPrograms(t, d) })
}

func emptyFiles(t *testing.T, words int) (registerFile, memoryFile string) {
	registerFile, memoryFile = filepath.Join(t.TempDir(), "resource0"), filepath.Join(t.TempDir(), "resource2")
	check(errors.Join(os.WriteFile(registerFile, make([]byte, 4096), 0o600), os.WriteFile(memoryFile, make([]byte, 8*words), 0o600)))
	return registerFile, memoryFile
}

// serve is a board: it passes what a host leaves in the files on to the simulation, and shows it the answers.
func serve(ctx context.Context, files, simulation host.Device) {
	_, words := files.Memory()
	passMemory := func(from, to host.Device) {
		memory := make([]uint64, words)
		check(errors.Join(from.ReadMemory(0, memory), to.WriteMemory(0, memory)))
	}
	pass := func(from, to host.Device, first, end uint64) {
		for offset := int(first); offset < int(end); offset += 4 {
			check(to.WriteRegister(offset, must(from.ReadRegister(offset))))
		}
	}
	for ctx.Err() == nil {
		if control := must(files.ReadRegister(int(registers.Control))); control != 0 {
			check(files.WriteRegister(int(registers.Control), 0))
			if control == registers.Run {
				passMemory(files, simulation)
				pass(files, simulation, registers.BaseLow, registers.Timeout)
			}
			check(simulation.WriteRegister(int(registers.Control), control))
			for control == registers.Run && must(simulation.ReadRegister(int(registers.Status)))&registers.Halted == 0 {
				simulation.Idle()
			}
			passMemory(simulation, files)
		} else if must(files.ReadRegister(int(registers.Status)))&registers.Ready != 0 {
			files.Idle()
			continue
		}
		status := must(simulation.ReadRegister(int(registers.Status)))
		pass(simulation, files, registers.ID, registers.Control)
		pass(simulation, files, registers.Finished, registers.BaseLow)
		pass(simulation, files, registers.Cycles, registers.End)
		check(files.WriteRegister(int(registers.Status), status))
	}
}

func TestMappedFilesWithTheSimulationBehindThem(t *testing.T) {
	registerFile, memoryFile := emptyFiles(t, 4096)
	simulate(t, func(simulation host.Device) {
		base, _ := simulation.Memory()
		board, files := must(host.MapFiles(registerFile, memoryFile, base)), must(host.MapFiles(registerFile, memoryFile, base))
		ctx, stop := context.WithCancel(t.Context())
		go func() {
			defer stop()
			for must(files.ReadRegister(int(registers.Status))) == 0 {
				files.Idle()
			}
			runsPrograms(t, files)
		}()
		serve(ctx, board, simulation)
		check(errors.Join(board.Close(), files.Close()))
	})
}

func TestFilesThatAreNoProcessor(t *testing.T) {
	registerFile, memoryFile := emptyFiles(t, 2)
	refused(host.MapFiles(registerFile, memoryFile+".absent", 0))(t, "no such file")
	refused(host.MapFiles(memoryFile, memoryFile, 0))(t, "has 16 bytes, want at least 112")
	refused(host.Open(t.Context(), must(host.MapFiles(registerFile, memoryFile, 8)), least, keys))(t, "a multiple of 4,096")

	files := must(host.MapFiles(registerFile, memoryFile, 0))
	refused(host.Open(t.Context(), files, least, keys))(t, "register ID")
	refused(files.ReadRegister(2))(t, "a multiple of 4")
	refused(0, files.WriteMemory(1, make([]uint64, 2)))(t, "pass the 2 that are mapped")
	refused(0, files.ReadMemory(-1, nil))(t, "pass the 2 that are mapped")
	simulate(t, func(d host.Device) {
		for offset := 0; offset < int(registers.End); offset += 4 {
			check(files.WriteRegister(offset, must(d.ReadRegister(offset))))
		}
	})
	check(files.WriteRegister(int(registers.Status), registers.Ready))
	refused(host.Open(t.Context(), files, least, keys))(t, "the keys do not fit")
	_, _, err := must(host.Open(t.Context(), files, least, program.Keys{})).Run(t.Context(), assemble(least, "muladd y, 1, x, x"), []refmodel.LWE{make(refmodel.LWE, 2)})
	refused(0, err)(t, "the keys leave 2")

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for status, says := range map[uint32]string{1<<32 - 1: "does not answer", registers.Busy: "context canceled"} {
		check(files.WriteRegister(int(registers.Status), status))
		refused(host.Open(ended, files, least, program.Keys{}))(t, says)
	}
	check(files.Close())
	refused(files.ReadRegister(0))(t, "that are mapped")
}
