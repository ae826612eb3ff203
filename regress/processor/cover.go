package processor

import (
	_ "embed"
	"encoding/binary"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("processor", plan, cover) }

// fetchID is the ID of instruction reads on the data port.
const fetchID = 2

func cover(w *bench.Watcher) {
	domain := tb.Domain{Clock: w.Signal("clk_i"), Reset: tb.ActiveLow(w.Signal("rst_ni"))}
	w.Parameter("K", coverage.Value("1", 1), coverage.Range("2 or more", 2, 16))
	w.Parameter("RotateFirst", coverage.Enum("0", "1")...)
	w.Parameter("KeyBusWidth", coverage.Value("64", 64), coverage.Range("between", 128, 512), coverage.Value("1024", 1024))
	w.Moduli()
	coverStatus(w, domain)
	coverHandshakes(w)

	access := w.Cross("accesses",
		w.Point("by", coverage.Enum("pbs read", "keyswitch read", "fetch", "pbs write", "keyswitch write", "pbs key", "keyswitch key")...),
		w.Point("response", coverage.Enum("OKAY", "an error")...))
	beats := w.Point("burst", coverage.Value("one beat", 1), coverage.Range("short", 2, 15), coverage.Value("full", 16), coverage.Range("longer", 17, 256).Illegal())
	fetched := coverInstructions(w)
	for prefix, first := range map[string]uint64{"m_axi_data": 0, "m_axi_bsk": 5, "m_axi_ksk": 6} {
		if w.Signal(prefix+"_arvalid_o").Width() > 1 { // The first port of a key stands for its others.
			prefix += "[0]"
		}
		axi.NewMonitor(w.Sim, axi.Bind(w.Sim, domain, prefix), func(t axi.Transaction) {
			by := first + t.ID
			if t.Write {
				by += 3
			}
			access.Sample(by, min(uint64(t.Response), 1))
			beats.Sample(uint64(t.Beats))
			if by == fetchID {
				fetched(t)
			}
		})
	}
}

func coverStatus(w *bench.Watcher, domain tb.Domain) {
	cause := w.Point("cause", append(coverage.Enum("none", "bad instruction", "bad address", "bus error", "timeout"), coverage.Range("unknown", 5, 15).Illegal())...)
	refused := w.Cases("host", "read refused", "write refused", "status read in a run")
	axi.NewMonitor(w.Sim, axi.BindLite(w.Sim, domain, "s_axil"), func(t axi.Transaction) {
		status := !t.Write && t.Addr == registers.Status
		refused(!t.Write && t.Response != axi.OKAY, t.Write && t.Response != axi.OKAY, status && t.Data[0]&registers.Busy != 0)
		if status && t.Data[0]&registers.Halted != 0 {
			cause.Sample(uint64(t.Data[0] >> registers.CauseShift))
		}
	})
}

func coverHandshakes(w *bench.Watcher) {
	channels := []string{"data_ar", "data_aw", "data_w", "bsk_ar", "ksk_ar"}
	stalls, resets := w.Point("stalled", coverage.Enum(channels...)...), w.Point("reset while stalled", coverage.Enum("data_ar", "data_aw", "data_w", "bsk_ar")...)
	for i, channel := range channels {
		valid, ready, stalled := w.Signal("m_axi_"+channel+"valid_o"), w.Signal("m_axi_"+channel+"ready_i"), false
		w.OnCycle(func() {
			if stalled = valid.Uint()&^ready.Uint() != 0; stalled {
				stalls.Sample(uint64(i))
			}
		})
		w.OnReset(func() {
			if stalled {
				resets.Sample(uint64(i))
			}
		})
	}
}

// coverInstructions returns a function that takes the fetch's bursts. It samples how each instruction depends on the one before.
func coverInstructions(w *bench.Watcher) func(axi.Transaction) {
	stated := func(name string) int { return bench.Stated(w.Sim, name) }
	p := bench.Must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) {
		l.Degree, l.GLWEDim, l.LWEDim, l.Messages = stated("N"), stated("K"), stated("LweDim"), 2
		l.Modulus = w.Modulus()
		l.BaseLog, l.Levels, l.SwitchBaseLog, l.SwitchLevels = stated("BaseLog"), stated("Levels"), stated("SwitchBaseLog"), stated("SwitchLevels")
	}))
	ops := coverage.Enum("PBS", "KS", "MULADD")
	pairs := w.Cross("hazards", w.Point("first", ops...), w.Point("second", ops...),
		w.Point("hazard", coverage.Enum("none", "read after write", "write after read", "write after write")...))
	own := w.Cases("output", "over its own operand", "over an earlier key")
	outputs := w.Point("outputs of a PBS", coverage.Value("1", 1), coverage.Range("several", 2, 7), coverage.Value("8", program.MaxOutputs))
	sizes := sizesOf(p)
	shares := func(a operand, others ...operand) (shared bool) {
		for _, b := range others {
			shared = shared || *a.address-*b.address < b.words || *b.address-*a.address < a.words
		}
		return shared
	}
	var (
		words []uint64
		next  uint64 // the address that continues them
		last  *program.Instruction
	)
	return func(t axi.Transaction) {
		if t.Addr != next {
			words, last = nil, nil
		}
		next = t.Addr + uint64(len(t.Data))
		for data := t.Data; len(data) > 0; data = data[8:] {
			if words = append(words, binary.LittleEndian.Uint64(data)); len(words) < program.InstructionWords {
				continue
			}
			in, err := program.Decode(p, [program.InstructionWords]uint64(words))
			if words = nil; err != nil {
				continue
			}
			if in.Op == program.PBS {
				outputs.Sample(uint64(1 + in.Further))
			}
			if now := sizes.operands(&in); last != nil {
				before := sizes.operands(last)
				raw, war, waw := shares(before[0], now[1:]...), shares(now[0], before[1:]...), shares(now[0], before[0])
				for hazard, holds := range []bool{!raw && !war && !waw, raw, war, waw} {
					if holds {
						pairs.Sample(uint64(last.Op-program.PBS), uint64(in.Op-program.PBS), uint64(hazard))
					}
				}
				own(shares(now[0], now[1:]...), last.Op != program.MulAdd && shares(now[0], before[len(before)-1]))
			}
			last = &in
		}
	}
}
