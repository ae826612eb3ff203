// Package modules runs the processor's modules as tops of their own, each in step with a small model
// that predicts every output in every cycle. They take a fraction of a second on Icarus, and reach the
// high bits of addresses and counters, which a whole program seldom does.
package modules

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// Specs declares the specs, as a part of the unit processor.
func Specs() {
	Describe("module", spec.Unit("processor"), spec.Tier(spec.Merge), spec.On(vpi.Icarus), func() {
		follows("overlap", "", nil, overlap)
		follows("footprint", "", realSizes.parameters(), footprint)
		follows("instruction_check", "", realSizes.parameters(), instructionCheck)
		follows("instruction_fetch", "", smallSizes.parameters(), instructionFetch)
		for _, shape := range []bench.Shape{{"Window": 2, "Batch": 2}, {"Window": 4, "Batch": 3}, {"Window": 16, "Batch": 4}} {
			parameters := smallSizes.parameters()
			parameters["Window"], parameters["Batch"] = shape["Window"], shape["Batch"]
			follows("scheduler", shape.String(), parameters, scheduler)
		}
		follows("axi_reader", "", nil, axiReader)
		follows("axi_writer", "", nil, axiWriter)
		followsAt("gearbox", gearbox, bench.Shape{"InWords": 16, "OutWords": 10}, bench.Shape{"InWords": 1, "OutWords": 7}, bench.Shape{"InWords": 16, "OutWords": 1})
		followsAt("key_reader", keyReader, bench.Shape{"Words": 3, "Beats": 28, "BusWidth": 256}, bench.Shape{"Words": 2, "Beats": 9, "BusWidth": 64})
		follows("axil_subordinate", "", nil, axilSubordinate)
		follows("control_registers", "", description, controlRegisters)
		follows("run_control", "", nil, runControl)

		former := bench.Design("burst_former", nil)
		bench.Limit(former, "Outstanding_must_be_at_least_1", bench.Each("Outstanding", 1), bench.Each("Outstanding", 0))
		bench.Limit(former, "Longest_must_be_a_power_of_two_from_1_to_16", bench.Each("Longest", 1, 16), bench.Each("Longest", 0, 3, 32))
		striped := func(ports, beats, longest int) bench.Parameters {
			return bench.Parameters{"Ports": ports, "BusWidth": 64 * ports, "Words": 1, "Beats": beats, "Longest": longest}
		}
		bench.Limit(bench.Design("key_reader", nil), "A_key_must_fill_whole_beats_of_all_its_ports",
			[]bench.Parameters{striped(1, 1, 1), striped(3, 36, 16), striped(2, 4, 2)},
			[]bench.Parameters{striped(3, 32, 16), striped(3, 38, 16), striped(2, 4, 1)})
		bench.Limit(bench.Design("key_reader", nil), "Ahead_must_exceed_Longest", bench.Each("Ahead", 17), bench.Each("Ahead", 16))
	})
	Describe("module", spec.Unit("processor"), proofs)
}

func proofs() {
	bench.Prove("overlap is exact over all addresses", "overlap", nil, claims.Overlap)
	bench.Prove("burst_former keeps AXI's rules", "burst_former", nil, claims.BurstFormer)
	bench.Prove("axi_reader keeps its contracts and does not jam", "axi_reader", nil, claims.AxiReader)
	bench.Prove("key_reader keeps its contracts and does not jam", "key_reader", nil, claims.KeyReader)
	bench.Prove("scheduler lets nothing overtake", "scheduler", bench.Parameters{"Window": 2}, claims.Scheduler(32))
	bench.Prove("scheduler lets nothing overtake", "scheduler", bench.Parameters{"Window": 4}, claims.Scheduler(38), spec.Tier(spec.Nightly))
}

func follows(top, variant string, parameters bench.Parameters, body func(*dut)) {
	design := bench.Design(top, parameters)
	design.PortsOnly = false // Some specs put a counter near its wrap.
	if variant != "" {
		top += " " + variant
	}
	spec.It(top+" follows its model in every cycle", design, func(s *tb.Sim) {
		d := powerUp(s)
		body(d)
		d.requireEveryOutput()
	}, Offset(1))
}

func followsAt(top string, body func(*dut), shapes ...bench.Shape) {
	for _, shape := range shapes {
		follows(top, shape.String(), shape.Parameters(), body)
	}
}
