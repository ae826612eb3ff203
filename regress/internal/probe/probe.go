// Package probe names the first stage of a bootstrap that diverges from the
// model. It watches inner signals, and only in the second run of a failed spec.
package probe

import (
	"fmt"

	"github.com/toroid-hdl/toroid/internal/worker/harness"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
)

// A Probe follows jobs through blind_rotate, and through pbs around it. A nil Probe does nothing.
type Probe struct {
	sim    *tb.Sim
	config bench.Config
	report func(string)
	done   bool // it has reported

	taps            []*tap // in the order of the pipeline
	loop            loopTaps
	outer           *outerTaps // nil unless the top is pbs
	issue, stepDone *tb.Signal

	jobs int // ever
	place
}

// place is where the loop stands. A reset clears it.
type place struct {
	waiting, batch     []*job
	step, member, beat int
}

type job struct {
	number                 int
	acc                    refmodel.GLWE
	mask                   []int
	key                    refmodel.NTTBootstrapKey
	index, further, stride int // of its samples
}

// Start returns a probe in the second run of a failed spec, and otherwise nil.
func Start(s *tb.Sim, domain tb.Domain, c bench.Config) *Probe {
	report := harness.Diagnose(s)
	if report == nil {
		return nil
	}
	p := &Probe{sim: s, config: c, report: report}
	p.attach()
	s.Start("probe", func() {
		for !p.done {
			domain.Cycles(1)
			p.cycle(domain.InReset())
		}
	})
	return p
}

// Rotation tells the probe of the next accumulator for blind_rotate.
func (p *Probe) Rotation(acc refmodel.GLWE, mask []int, key refmodel.NTTBootstrapKey) {
	if p != nil {
		p.add(&job{acc: acc, mask: mask, key: key})
	}
}

// Bootstrap tells the probe of the next command for pbs.
func (p *Probe) Bootstrap(input refmodel.LWE, table refmodel.GLWE, key refmodel.NTTBootstrapKey, index, further, stride int) {
	if p == nil || p.done {
		return
	}
	rotations := bench.Must(p.config.ModSwitch(input))
	body := rotations[input.Dim()]
	j := p.add(&job{acc: table, mask: rotations[:input.Dim()], key: key, index: index + body, further: further, stride: stride})
	if p.config.Modulus() == refmodel.Prime {
		j.acc, j.index = table.Rotate(-body), index
	}
	for step := range j.mask {
		p.outer.mask.expectEach(j, step, "the rotation", j.mask[step], 1)
	}
	p.outer.body.expectEach(j, -1, "the body", body, len(table.Words()))
	p.outer.table.expect(j, -1, table.Words())
}

func (p *Probe) add(j *job) *job {
	j.number, p.jobs, p.waiting = p.jobs, p.jobs+1, append(p.waiting, j)
	return j
}

func (p *Probe) cycle(reset bool) {
	if reset {
		p.place = place{}
		for _, t := range p.taps {
			t.queue = nil
		}
		return
	}
	if high(p.issue) {
		p.follow()
	}
	for _, t := range p.taps {
		if finding := t.check(); finding != "" {
			p.conclude(finding)
		}
	}
}

func (p *Probe) conclude(finding string) {
	p.done = true
	p.report(fmt.Sprintf("first divergence (cycle %d): %s", p.sim.Cycle(), finding))
}

// follow takes a beat into the loop. Only the design knows where it has closed a batch.
func (p *Probe) follow() {
	if p.beat == 0 {
		if p.step == 0 && len(p.waiting) > 0 {
			p.batch, p.waiting = append(p.batch, p.waiting[0]), p.waiting[1:]
		}
		if p.member >= len(p.batch) {
			p.conclude(fmt.Sprintf("iteration %d, unit blind_rotate: it began a ciphertext that its batch does not have", p.step))
			return
		}
		p.expectStep(p.batch[p.member])
	}
	if p.beat++; p.beat == p.config.Beats() {
		p.beat, p.member = 0, p.member+1
	}
	if high(p.stepDone) {
		if p.step, p.member = p.step+1, 0; p.step == p.config.LWEDim() {
			p.step, p.batch = 0, nil
		}
	}
}
