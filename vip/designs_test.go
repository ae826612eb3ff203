package vip

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/rtl"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// example wires a unit of examples/accelerator.
func example(top, in string, out Port) Wiring {
	out.Valid, out.Ready = "m_tvalid", "m_tready"
	files := os.DirFS("../examples/accelerator")
	return Wiring{
		Design: Design{Top: top, FS: files, Sources: must(fs.Glob(files, "*.sv")), QuickBuild: true}, Clock: "aclk", Reset: "aresetn", ActiveLow: true,
		In: Port{Valid: "s_tvalid", Ready: "s_tready", Data: strings.Fields(in)}, Out: out,
	}
}

func lanes(name string, width int) Port { return Port{Data: []string{name}, Width: width} }

// builtin wires one of Toroid's own units, which stand for designs that equal the reference model.
func builtin(top string, parameters map[string]any, in, out func(int) int) Wiring {
	return Wiring{
		Design: Design{Top: top, FS: rtl.FS, Sources: must(rtl.Sources(rtl.FS, top)), Parameters: parameters, QuickBuild: true},
		Clock:  "clk_i", Reset: "rst_ni", ActiveLow: true, LatencyParameter: "Latency", FullRate: true,
		In:  Port{Valid: "in_valid_i", Data: []string{"in_data_i"}, Order: in},
		Out: Port{Valid: "out_valid_o", Data: []string{"out_data_o"}, Order: out},
	}
}

// fixture wires a module of testdata.
func fixture(top string, parameters map[string]any) Wiring {
	return Wiring{
		Design: Design{Top: top, FS: os.DirFS("testdata"), Sources: []string{top + ".sv"}, Parameters: parameters, QuickBuild: true},
		Clock:  "clock", Reset: "clear",
		In:  Port{Valid: "offer", Ready: "take", Data: []string{"operand"}},
		Out: Port{Valid: "full", Ready: "drain", Data: []string{"answer"}},
	}
}

// The operations of cipher.sv.
const product, keySwitch, bootstrapping = 0, 1, 2

// cipher wires cipher.sv for a set whose two gadgets are the same.
func cipher(op int, p refmodel.Params, uniform, tableWords int) Wiring {
	w := fixture("cipher", map[string]any{
		"Op": op, "N": p.Degree(), "Dim": p.LWEDim(), "BaseLog": p.Gadget().BaseLog(), "Levels": p.Gadget().Levels(),
		"Uniform": uniform, "TableWords": tableWords, "Native": int(p.Modulus()),
	})
	w.Setup = func(s *tb.Sim, _ tb.Domain) { s.Signal("index").Set(0) }
	return w
}

func indexed(w Wiring) Wiring {
	w.In.Side, w.Setup = "index", nil
	return w
}

func tiny(degree, dim, baseLog, levels int) refmodel.Params {
	return must(refmodel.Toy().With(func(p *refmodel.ParamsLiteral) {
		p.Degree, p.LWEDim, p.Messages = degree, dim, 2
		p.BaseLog, p.Levels, p.SwitchBaseLog, p.SwitchLevels = baseLog, levels, baseLog, levels
	}))
}

func native(p refmodel.Params, centred bool) refmodel.Params {
	return must(p.With(func(l *refmodel.ParamsLiteral) { l.Modulus, l.CentredSwitch = refmodel.Native, centred }))
}

// planted returns the wiring with a fault, in place of a text that stands once in a file.
func planted(w Wiring, file, old, fault string) Wiring {
	text := string(must(fs.ReadFile(w.Design.FS, file)))
	if n := strings.Count(text, old); n != 1 {
		panic(fmt.Sprintf("%s has %q %d times", file, old, n))
	}
	w.Design.Overlay = map[string]string{file: strings.Replace(text, old, fault, 1)}
	return w
}

type worded interface{ Words() []uint64 }

// held leaves one value on a port of cipher.sv.
func held[T worded](prefix string) Loader[T] {
	return func(s *tb.Sim, _ tb.Domain, first T) func(T) {
		s.Signal(prefix + "_data").SetWords(first.Words())
		return nil
	}
}

// streamed sends each input's own value to a port of cipher.sv.
func streamed[T worded](prefix string) Loader[T] {
	return func(s *tb.Sim, domain tb.Domain, _ T) func(T) {
		driver := stream.NewDriver(s, stream.Bind(s, domain, prefix), s.Signal(prefix+"_data").SetWords)
		return func(value T) { driver.Send(value.Words()) }
	}
}

// keyRAM answers the reads of Toroid's external_product, from a key that [NTT.Transform] has put in its NTT domain.
func keyRAM(s *tb.Sim, domain tb.Domain, key refmodel.GGSW) func(refmodel.GGSW) {
	p, data := key.Params(), s.Signal("key_data_i")
	words := key.NTT().Words() // A key modulo 2^64 must be scaled to q first, which only this does.
	if p.Modulus() == refmodel.Prime {
		words = must(NTT{Degree: p.Degree(), Wiring: Wiring{Out: Port{Order: BitReversed(p.Degree())}}}.Transform(key.Words()))
		for i, word := range words {
			words[i] = refmodel.Reduce(word).Mul(p.Ring().InverseDegree()).Uint64()
		}
	}
	beats := slices.Collect(slices.Chunk(keylayout.BootstrapToMemory(p, words), data.Width()/64))
	s.Start("key RAM", func() {
		for {
			if domain.Cycles(1); s.Signal("key_read_o").Bool() {
				data.SetWords(beats[s.Signal("key_beat_o").Uint()])
			}
		}
	})
	return nil
}
