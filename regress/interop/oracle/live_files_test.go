//go:build interop

package oracle

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
)

var seed = flag.Uint64("seed", rand.Uint64N(1<<32), "seeds the keys and ciphertexts that tfhe-rs makes")

// An exchange is a folder of keys and ciphertexts that both sides work on.
type exchange struct {
	*testing.T
	params    refmodel.Params
	dir, keys string
	messages  []int
	outputs   int // of each bootstrap
}

func newExchange(t *testing.T, p refmodel.Params, count, outputs int) exchange {
	x := exchange{T: t, params: p, dir: t.TempDir(), outputs: outputs}
	x.keys = x.at("keys")
	for i := range count {
		x.messages = append(x.messages, int((*seed+uint64(i))%uint64(p.Messages()/outputs)))
	}
	return x
}

func (x exchange) at(name string) string { return filepath.Join(x.dir, name) }

// ours has Toroid bootstrap in.ct into our-pbs.ct, and switch that into our-ks.ct.
func (x exchange) ours(engine string) {
	table := strings.ReplaceAll(strings.Trim(fmt.Sprint(entries(x.params)), "[]"), " ", ", ")
	bootstraps, switches := ".lut f = "+table+"\n", ""
	for i := range x.messages {
		var results []string
		for j := range x.outputs {
			results = append(results, fmt.Sprintf("y%d.%d", i, j))
			switches += fmt.Sprintf(".input %s\n.output %[1]s\nks %[1]s, %[1]s\n", results[j])
		}
		bootstraps += fmt.Sprintf(".input x%d\n.output %s\npbs (%[2]s), x%[1]d, f\n", i, strings.Join(results, ", "))
	}
	for _, step := range [][3]string{{bootstraps, "in.ct", "our-pbs.ct"}, {switches, "our-pbs.ct", "our-ks.ct"}} {
		write(x.T, x.at("step.asm"), []byte(step[0]))
		report := toroid.run(x.T, "run", x.at("step.asm"), "--keys", x.keys, "--in", x.at(step[1]), "--out", x.at(step[2]), "--engine", engine)
		if engine != "model" {
			x.Log(report)
		}
	}
}

// theirs has tfhe-rs do the same, into their-pbs.ct and their-ks.ct.
func (x exchange) theirs() {
	oracle.run(x.T, "pbs", x.keys, x.at("in.ct"), x.at("their-pbs.ct"), x.outputs, entries(x.params))
	oracle.run(x.T, "keyswitch", x.keys, x.at("their-pbs.ct"), x.at("their-ks.ct"))
}

func (x exchange) words(name string) []uint64 {
	return slices.Concat(must(open(x.dir, name).Ciphertexts())...).Words()
}

// compare wants equal words in the rotate-first order, which tfhe-rs has, and others in the other.
func (x exchange) compare(rotateFirst bool) {
	for _, step := range []string{"pbs.ct", "ks.ct"} {
		ours, theirs := x.words("our-"+step), x.words("their-"+step)
		if rotateFirst {
			sameWords(x.T, step, ours, theirs)
			x.Logf("%s: the %d words of %d ciphertexts equal those of tfhe-rs", step, len(ours), len(x.messages)*x.outputs)
		} else if slices.Equal(ours, theirs) {
			x.Errorf("%s has the words of tfhe-rs, so it did not rotate last", step)
		}
	}
}

// decrypts wants a side's results to be the table's entries, under the other side's command.
func (x exchange) decrypts(side string, decrypt func(path string) string) {
	var want []string
	for _, m := range x.messages {
		for j := range x.outputs {
			want = append(want, strconv.Itoa(entries(x.params)[m+j*(x.params.Messages()/x.outputs)]))
		}
	}
	for _, name := range []string{side + "-pbs.ct", side + "-ks.ct"} {
		if got := strings.Fields(decrypt(x.at(name))); !slices.Equal(got, want) {
			x.Fatalf("%s decrypts wrongly\nwant %v\ngot  %v", name, want, got)
		}
		x.Logf("%s: the other side decrypts all %d rightly", name, len(want))
	}
}

func (x exchange) both(engine string, rotateFirst bool) {
	x.ours(engine)
	x.theirs()
	x.compare(rotateFirst)
	x.decrypts("our", func(path string) string { return oracle.run(x.T, "decrypt", x.keys, path) })
	x.decrypts("their", func(path string) string { return toroid.run(x.T, "decrypt", "--keys", x.keys, path) })
}

func TestLiveWithTheirKeys(t *testing.T) {
	t.Logf("replay: make interop ARGS=-seed=%d", *seed)
	const batch = 3 // of the processor, at 2 lanes
	for _, c := range []struct {
		set, order, engine string
		count, outputs     int
	}{
		{"paper", "first", "model", 200, 1}, {"paper", "last", "model", 32, 1}, {"std128", "first", "model", 200, 1}, {"std128", "last", "model", 32, 1},
		{"paper", "first", "verilator", batch, 1}, {"paper", "last", "verilator", batch, 1}, {"std128", "first", "verilator", batch, 1},
		{"tfhers", "first", "model", 200, 1}, {"tfhers", "first", "model", 200, 2}, {"tfhers", "first", "model", 32, 8},
		{"tfhers", "first", "verilator", batch, 1}, {"tfhers", "first", "verilator", batch, 3},
	} {
		t.Run(fmt.Sprintf("%s/%s/%s/%d", c.set, c.order, c.engine, c.outputs), func(t *testing.T) {
			x := newExchange(t, must(refmodel.NamedParams(c.set)), c.count, c.outputs)
			oracle.run(t, "keygen", x.keys, c.set, c.order, *seed)
			oracle.run(t, "encrypt", x.keys, x.at("in.ct"), *seed+1, x.messages)
			x.both(c.engine, c.order == "first")
		})
	}
}

// These keys come from the system's randomness, as "toroid keygen" has no seed.
func TestLiveWithOurKeys(t *testing.T) {
	for _, p := range []refmodel.Params{refmodel.Toy(), refmodel.Paper(), refmodel.Std128(), refmodel.TFHERS()} {
		t.Run(p.Name(), func(t *testing.T) {
			x := newExchange(t, p, 32, 1)
			toroid.run(t, "keygen", "--params", p.Name(), "--out", x.keys)
			toroid.run(t, "encrypt", "--keys", x.keys, "--out", x.at("in.ct"), x.messages)
			x.both("model", p.Order() == refmodel.RotateFirst)
		})
	}
}
