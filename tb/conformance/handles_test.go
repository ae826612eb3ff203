package conformance

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

var handles = func() tb.Design {
	d := fixture("handles")
	d.Parameters = map[string]any{
		"Lanes": 11, "Offset": -7, "Gain": 2.5, "Big": new(big.Int).Lsh(big.NewInt(5), 90),
		"Long": int64(-1) << 40, "Flag": true, "Text": "a $b",
	}
	d.Plusargs = []string{"value=77"}
	d.Forceable = []string{"lane.total_q", "lane.next"}
	return d
}()

func TestParametersAndPlusargs(t *testing.T) {
	wantTrace(t, handles, `
		0 ns: 11 22 -7 2.5 0x140000000000000000000000 -1099511627776 true "a $b"
		0 ns: given plusarg=77`,
		func(b *bench) {
			b.note("%d %d %d %v %#x %d %v %q", b.Signal("Lanes").Uint(), b.Signal("Twice").Uint(), b.Signal("Offset").Int(),
				b.Signal("Gain").Real(), b.Signal("Big").Big(), b.Signal("Long").Int(), b.Signal("Flag").Bool(), b.Signal("Text").Big().Bytes())
			b.show("given", "plusarg")
		})
}

func TestAHandleKnowsItsKind(t *testing.T) {
	wantTrace(t, handles, `
		0 ns: Lanes: parameter true, real false
		0 ns: Twice: parameter true, real false
		0 ns: Gain: parameter true, real true
		0 ns: level: parameter false, real true
		0 ns: word: parameter false, real false`,
		func(b *bench) {
			for _, name := range []string{"Lanes", "Twice", "Gain", "level", "word"} {
				b.note("%s: parameter %v, real %v", name, b.Signal(name).IsParameter(), b.Signal(name).IsReal())
			}
		})
}

func TestHierarchyByNameAndByIteration(t *testing.T) {
	wantTrace(t, handles, `
		0 ns: 11 scopes: gen_lane[0] gen_lane[2] gen_lane[10]
		0 ns: gen_lane[2].u_lane has [gen_lane[2].u_lane.Step gen_lane[2].u_lane.clk gen_lane[2].u_lane.next gen_lane[2].u_lane.total gen_lane[2].u_lane.total_q]
		25 ns: by name gen_lane[2].u_lane.total_q=6 gen_lane[10].total=22 gen_lane[10].u_lane.Step=11
		25 ns: found false false false`,
		func(b *bench) {
			scopes := b.Top().Scopes()
			b.note("%d scopes: %s %s %s", len(scopes), scopes[0].Name(), scopes[2].Name(), scopes[10].Name())
			lane := scopes[2].Scope("u_lane")
			b.note("%s has %v", lane.Name(), lane.Signals())
			b.StartClock(b.Signal("clk"), 10*tb.NS)
			b.Wait(lane.Signal("clk").Cycles(2))
			b.Wait(b.Signal("clk").Rising())
			b.show("by name", "gen_lane[2].u_lane.total_q", "gen_lane[10].total", "gen_lane[10].u_lane.Step")
			_, queue := b.Find("queue")
			_, scope := b.Find("gen_lane[0]")
			_, element := b.Find("memory[3]")
			b.note("found %v %v %v", queue, scope, element)
		})
}

// Through Verilator's VPI, such a write goes to a copy of the port and is lost.
func TestAPortFoundByIterationCanBeWritten(t *testing.T) {
	wantTrace(t, handles, "0 ns: echo word_echo=513", func(b *bench) {
		signals := b.Top().Signals()
		signals[slices.IndexFunc(signals, func(g *tb.Signal) bool { return g.Name() == "word" })].Set(513)
		b.Wait(tb.Settled())
		b.show("echo", "word_echo")
	})
}

func TestArraysAndMemories(t *testing.T) {
	wantTrace(t, handles, `
		0 ns: memory: 16 of 8 bits from 4
		0 ns: flags: 8 of 1 bits from 0
		0 ns: grid: 6 of 8 bits from 0
		0 ns: packed_rows: 2 of 32 bits from 0
		0 ns: read flags[4]=0 flags[5]=1 grid[2]=2 grid[4]=11 packed_rows[1]=3405705229
		0 ns: sample 0.25
		0 ns: backdoor from_memory=107 memory[19]=119`,
		func(b *bench) {
			for _, name := range []string{"memory", "flags", "grid", "packed_rows"} {
				g := b.Signal(name)
				b.note("%s: %d of %d bits from %d", name, g.Len(), g.Width(), g.Low())
			}
			b.show("read", "flags[4]", "flags[5]", "grid[2]", "grid[4]", "packed_rows[1]")
			b.note("sample %v", b.Signal("samples").Index(1).Real())
			for i := 4; i < 20; i++ {
				b.Signal("memory").Index(i).Set(uint64(100 + i))
			}
			b.Signal("address").Set(3)
			b.Wait(tb.Settled())
			b.show("backdoor", "from_memory", "memory[19]")
		})
}

func TestSignedRealSlicedAndOddlyNamedValues(t *testing.T) {
	wantTrace(t, handles, `
		0 ns: -128 128 -128 -3.75 1 1111000010100101 0xa
		0 ns: patched word_echo=61861`,
		func(b *bench) {
			b.Signal("small_signed").SetInt(-128)
			b.Signal("level").SetReal(-1.5)
			b.Signal("odd.name[1]").SetBool(true)
			b.Signal("register").SetBool(true)
			b.Signal("word").SetLogic("1111_0000_1010_0101")
			b.Signal("offset_range").Set(0xa0)
			b.Wait(tb.Settled())
			b.note("%d %d %v %v %d %s %#x", b.Signal("extended").Int(), b.Signal("small_signed").Uint(), b.Signal("extended").SignedBig(),
				b.Signal("amplified").Real(), b.Signal("odd_echo").Uint(), b.Signal("word_echo").Logic(), b.Signal("offset_range").Slice(7, 4).Uint())
			b.Signal("word").Slice(11, 4).Bit(4).SetBool(true)
			b.Wait(tb.Settled())
			b.show("patched", "word_echo")
		})
}

// Verilator's VPI cuts values of over about 2,000 bits.
func TestTenThousandBits(t *testing.T) {
	wantTrace(t, handles, "40 ns: all agree", func(b *bench) {
		r, wide, inverted := b.Rand("bits"), b.Signal("wide"), b.Signal("wide_inverted")
		random := func(bits int) *big.Int {
			n := new(big.Int)
			for i := range bits {
				n.SetBit(n, i, r.UintN(2))
			}
			return n
		}
		want := random(10000)
		wide.SetBig(want)
		for range 40 {
			lo := r.IntN(10000)
			width := 1 + r.IntN(min(300, 10000-lo))
			part := random(width)
			wide.Slice(lo+width-1, lo).SetBig(part)
			for i := range width {
				want.SetBit(want, lo+i, part.Bit(i))
			}
			b.Wait(tb.After(tb.NS))
			if got := new(big.Int).Not(inverted.SignedBig()); got.Cmp(wide.SignedBig()) != 0 || wide.Big().Cmp(want) != 0 ||
				wide.Slice(lo+width-1, lo).Big().Cmp(part) != 0 {
				b.Failf("wrong after a write of %d bits at %d", width, lo)
			}
		}
		b.note("all agree")
	})
}

func TestFourStates(t *testing.T) {
	write := func(b *bench) {
		b.note("%s", b.Signal("word").Slice(3, 0).Logic())
		b.Signal("word").SetLogic("xxxx_zzzz_01XZ_0011")
		b.Wait(tb.Settled())
		echo := b.Signal("word_echo")
		b.Failf("%v %s %v %d", b.trace, echo.Logic(), echo.Logic().IsKnown(), echo.Slice(3, 0).Uint())
	}
	_ = failure(t, handles, tb.Config{Simulator: vpi.Icarus}, write, "[0 ns: zzzz] xxxxzzzz01xz0011 false 3")
	_ = failure(t, handles, tb.Config{Simulator: vpi.Verilator}, write, "Verilator has no X or Z")
}

func TestIcarusExplainsAnUnreferencedVariable(t *testing.T) {
	_ = failure(t, handles, tb.Config{Simulator: vpi.Icarus}, func(b *bench) { b.Signal("unreferenced") },
		`no signal "unreferenced"`, "Icarus drops a variable that nothing in the design reads or writes")
}

func TestPortsOnly(t *testing.T) {
	design := fixture("handles")
	design.PortsOnly = true
	wantTrace(t, design, "0 ns: 0 scopes Twice=4 flags[5]=1", func(b *bench) {
		b.show(big.NewInt(int64(len(b.Top().Scopes()))).String()+" scopes", "Twice", "flags[5]")
	})
	wantFailures(t, design,
		mistake{"Design.PortsOnly hides", func(b *bench) { b.Signal("gen_lane[0].total") }},
		mistake{"it is not a port, and Design.PortsOnly is set", func(b *bench) { b.Signal("memory[4]").Set(1) }},
	)
}

func TestRule6AndOtherMistakesWithValues(t *testing.T) {
	word := func(b *bench) *tb.Signal { return b.Signal("word") }
	wantFailures(t, handles,
		mistake{"0x10000 does not fit in word: it needs 17 bits, and there are 16", func(b *bench) { word(b).Set(1 << 16) }},
		mistake{"0x4 does not fit in word[1:0]", func(b *bench) { word(b).Slice(1, 0).Set(4) }},
		mistake{"needs 65 bits", func(b *bench) { word(b).SetWords([]uint64{0, 1}) }},
		mistake{"needs 17 bits, and", func(b *bench) { word(b).SetBytes([]byte{0, 0, 1}) }},
		mistake{"128 does not fit in small_signed", func(b *bench) { b.Signal("small_signed").SetInt(128) }},
		mistake{"-129 does not fit in small_signed", func(b *bench) { b.Signal("small_signed").SetBig(big.NewInt(-129)) }},
		mistake{"which takes 16 digits", func(b *bench) { word(b).SetLogic("01") }},
		mistake{"each 0, 1, x or z", func(b *bench) { word(b).SetLogic("0000_0002_0000_0000") }},
		mistake{"0x100 does not fit in gen_lane[0].u_lane.next", func(b *bench) { b.Signal("gen_lane[0].u_lane.next").Force(256) }},
		mistake{"does not fit in 64 bits: read it with Big", func(b *bench) { b.Signal("Big").Uint() }},
		mistake{"does not fit in 64 bits: read it with SignedBig", func(b *bench) { b.Signal("Big").Int() }},
		mistake{"word has 16 bits, and Bool reads one", func(b *bench) { word(b).Bool() }},
		mistake{"word_echo cannot be written: it is an output", func(b *bench) { b.Signal("word_echo").Set(0) }},
		mistake{"Lanes cannot be written: it is a parameter", func(b *bench) { b.Signal("Lanes").Set(0) }},
		mistake{"level is a real", func(b *bench) { b.Signal("level").Set(1) }},
		mistake{"word is not a real", func(b *bench) { word(b).SetReal(math.Pi) }},
		mistake{"memory is an array", func(b *bench) { b.Signal("memory").Uint() }},
		mistake{"memory has no element 20: its indices are 4 to 19", func(b *bench) { b.Signal("memory").Index(20) }},
		mistake{"word has no bits [16:0]", func(b *bench) { word(b).Slice(16, 0) }},
		mistake{"word is a port of the top module, which cannot be forced", func(b *bench) { word(b).Force(0) }},
		mistake{"no signal \"word_ecko\", at 0 ns\n  handles has: word_echo, word,", func(b *bench) { b.Signal("word_ecko") }},
		mistake{`no scope "gen_lane[11]"`, func(b *bench) { b.Top().Scope("gen_lane[11]") }},
	)
}

func TestStaleBindingsFail(t *testing.T) {
	wantFailures(t, faults, mistake{
		"the bindings no longer match the RTL: run go generate, or toroid bind, again, at 0 ns\n" +
			"  input [2:0] fault is now input [3:0] fault\n  the RTL no longer has output rung\n  the RTL has a new output ring",
		func(b *bench) {
			b.CheckPorts(vpi.Port{Name: "clk", Direction: vpi.Input, Width: 1}, vpi.Port{Name: "fault", Direction: vpi.Input, Width: 3},
				vpi.Port{Name: "rung", Direction: vpi.Output, Width: 1})
		},
	})
}
