package circuits

import (
	"sync"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/program/circuit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// example is a module, in the file of its name.
type example struct {
	top             string
	inputs, outputs []string
	samples         []uint64
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (e example) sources() []string { return []string{e.top + ".v"} }

// compiled holds a *circuit.Result for each module and parameter set.
var compiled sync.Map

func (e example) compile(t *testing.T, params refmodel.Params) *circuit.Result {
	t.Helper()
	key := [2]string{e.top, params.Name()}
	if result, ok := compiled.Load(key); ok {
		return result.(*circuit.Result)
	}
	result, err := circuit.Compile(t.Context(), circuit.Design{Top: e.top, Sources: e.sources()}, params)
	if err != nil {
		t.Fatal(err)
	}
	compiled.Store(key, result)
	return result
}

// plain returns the module's outputs for each value of its inputs, from a simulation of its source.
func (e example) plain(t *testing.T, values []uint64) (results []uint64) {
	t.Helper()
	_, err := tb.Run(t.Context(), tb.Design{Top: e.top, Sources: e.sources()}, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		for _, value := range values {
			for _, name := range e.inputs {
				port := s.Signal(name)
				port.Set(value & (1<<port.Width() - 1))
				value >>= port.Width()
			}
			s.Wait(tb.After(tb.NS))
			result, width := uint64(0), 0
			for _, name := range e.outputs {
				result |= s.Signal(name).Uint() << width
				width += s.Signal(name).Width()
			}
			results = append(results, result)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// check encrypts each value, has an engine run the module's program, and compares what it decrypts with a plain simulation.
func (e example) check(t *testing.T, params refmodel.Params, prog *program.Program, values []uint64, engine func(*testing.T, program.Image) error) {
	t.Helper()
	want := e.plain(t, values)
	rng := refmodel.Seeded(must(settings.Load()).Seed)
	secret := must(refmodel.GenerateSecretKey(params, rng))
	keys := program.Keys{
		Bootstrap: []refmodel.BootstrapKey{must(secret.GenerateBootstrapKey(rng))},
		Switch:    []refmodel.SwitchKey{must(secret.GenerateSwitchKey(rng))},
	}
	for i, value := range values {
		var inputs []refmodel.LWE
		for bit := range prog.Inputs() {
			inputs = append(inputs, must(secret.Encrypt(int(value>>bit&1), rng)))
		}
		image := must(prog.Link(keys, inputs))
		if err := engine(t, image); err != nil {
			t.Fatal(err)
		}
		var got uint64
		for bit, output := range must(prog.Results(image)) {
			message := must(secret.Decrypt(output))
			if message > 1 {
				t.Fatalf("inputs %#x: %s decrypts to %d, which is no bit", value, prog.Outputs()[bit], message)
			}
			got |= uint64(message) << bit
		}
		if got != want[i] {
			t.Fatalf("inputs %#x: the program gives %#x, and the source %#x", value, got, want[i])
		}
	}
}
