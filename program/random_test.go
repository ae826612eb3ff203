package program_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

// randomProgram returns source that keeps reassigning a few names, and the
// outputs that the reference model computes for it with no memory at all.
func randomProgram(u user, rng *rand.Rand, inputs []refmodel.LWE, length int) (string, []refmodel.LWE) {
	p, names := u.Params(), []string{"a", "b", "c", "d[0]", "key", "é"}
	eval, values := must(refmodel.NewEvaluator(p)), map[string]refmodel.LWE{"a": inputs[0], "b": inputs[1]}
	tables := []refmodel.GLWE{must(p.Table(3, 1, 0, 2)), must(p.Table(0, 0, 1, 1))}
	bootstrapKeys := []refmodel.NTTBootstrapKey{u.keys.Bootstrap[0].NTT(), u.keys.Bootstrap[1].NTT()}
	ofLength := func(words int) []string {
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return len(values[name]) != words })
	}
	var source strings.Builder
	source.WriteString(".input a, b\n.const two = 2\n.lut t0 = 3, 1, 0, 2\n.lut t1 = 0, 0, 1, 1\n")
	for done := 0; done < length; done++ {
		out, x, key := names[rng.IntN(len(names))], names[rng.IntN(len(names))], rng.IntN(2)
		switch words := len(values[x]); {
		case words == 0:
			done--
		case rng.IntN(4) > 0:
			peers, factor := append(ofLength(words), "two"), rng.Int64()>>rng.IntN(64)*(1-2*rng.Int64N(2))
			values["two"] = append(make(refmodel.LWE, words-1), must(p.Encode(2)))
			y := peers[rng.IntN(len(peers))]
			if rng.IntN(2) == 0 {
				x, y = y, x
			}
			fmt.Fprintf(&source, "muladd %s, %d, %s, %s\n", out, factor, x, y)
			sum, m := slices.Clone(values[y]), p.Modulus()
			for i, word := range values[x] {
				sum[i] = m.Add(sum[i], m.Mul(m.ReduceInt(factor), word))
			}
			values[out] = sum
		case words == p.LWEDim()+1 && rng.IntN(2) == 0:
			outs, index, stride := slices.Clone(names), rng.IntN(p.Degree()), rng.IntN(p.Degree())
			rng.Shuffle(len(outs), func(i, j int) { outs[i], outs[j] = outs[j], outs[i] })
			outs = outs[:2+rng.IntN(3)]
			fmt.Fprintf(&source, "pbs (%s), %s, t0, stride=%d, extract=%d, key=%d\n", strings.Join(outs, ", "), x, stride, index, key)
			acc := must(eval.BlindRotate(values[x], tables[0], bootstrapKeys[key]))
			for j, name := range outs {
				values[name] = must(p.Modulus().Extract(acc, (index+j*stride)%(2*p.Degree())))
			}
		case words == p.LWEDim()+1:
			table, index := rng.IntN(2), rng.IntN(p.Degree())
			fmt.Fprintf(&source, "pbs %s, %s, t%d, extract=%d, key=%d\n", out, x, table, index, key)
			values[out] = must(eval.PBS(values[x], tables[table], bootstrapKeys[key], index))
		default:
			fmt.Fprintf(&source, "ks %s, %s, key=%d\n", out, x, key)
			values[out] = must(eval.KeySwitch(values[x], u.keys.Switch[key]))
		}
	}
	var outputs []refmodel.LWE
	for _, name := range ofLength(len(values["a"])) {
		fmt.Fprintln(&source, ".output", name)
		outputs = append(outputs, values[name])
	}
	return source.String(), outputs
}

func TestRandomProgramsMatchTheModelAndSurviveDisassembly(t *testing.T) {
	users, rng := []user{newUser(nativeToy(), 1), newUser(refmodel.Toy(), 1)}, rand.New(rand.NewPCG(1, 1))
	for length := range 100 {
		u := users[length%2]
		if length == 99 {
			length = 6000 // long enough for memory to be reused
		}
		inputs := u.encrypt(1, 2)
		source, want := randomProgram(u, rng, inputs, length)
		prog := must(program.Assemble(u.Params(), []byte(source), allowNoise))
		same(t, source, u.run(t, prog, inputs), want)

		again, image := must(program.Assemble(u.Params(), []byte(prog.Disassemble()), allowNoise)), must(prog.Link(u.keys, inputs))
		same(t, "the image of the disassembly", must(again.Link(u.keys, inputs)), image)
		same(t, "the results of the disassembly", u.run(t, again, inputs), want)

		places := map[uint32]bool{}
		for _, in := range prog.Instructions() {
			places[in.Out] = true
		}
		if len(places) > 1500 {
			t.Errorf("%d instructions with six names write to %d places", length, len(places))
		}
	}
}
