package circuit

import (
	"cmp"
	"slices"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/program/circuit/internal/lutmap"
)

// batch is the number of bootstraps that the processor does in the time of one, at T = 2 and T = 4.
const batch = 3

// group is how many bootstraps stand together after their key switches. Their
// instructions fit in the processor's window, and the next group's key switches overlap them.
const group = 2 * batch

// value is a ciphertext: from 1 an input and then a step's result, and otherwise the constant −value.
type value int

func constant(message int) value { return value(-message) }

// step is an instruction.
type step struct {
	op     program.Op
	factor int
	x, y   value
	table  string // As [lutmap.Gate.Digits].
}

// code is a program whose values have no names yet.
type code struct {
	inputs  int
	steps   []step
	levels  []int // Where each level's steps start.
	outputs []value

	done    map[step]value
	results []value // By signal: an input, or a bootstrap's result in dimension kN.
	time    int     // A guess, in the time between two bootstraps.
}

// lower turns gates into instructions.
func lower(c *lutmap.Circuit) *code {
	p := &code{inputs: c.Inputs, done: map[step]value{}, outputs: make([]value, len(c.Outputs))}
	for signal := range c.Inputs + 1 {
		p.results = append(p.results, value(signal))
	}
	finished := 0 // The signals below it have given their outputs.
	finish := func(ready int) {
		for i, output := range c.Outputs {
			if finished <= output.Signal && output.Signal < ready {
				p.outputs[i] = p.output(output)
			}
		}
		finished = ready
	}
	for gates := c.Gates; len(gates) > 0; {
		width, _ := slices.BinarySearchFunc(gates, gates[0].Level+1, func(g lutmap.Gate, level int) int { return g.Level - level })
		p.levels, p.time = append(p.levels, len(p.steps)), p.time+max(width, batch)+1
		ready := len(p.results)
		for some := range slices.Chunk(gates[:width], group) {
			p.bootstrap(some)
		}
		finish(ready) // The last level's outputs wait until this one is under way.
		gates = gates[width:]
	}
	finish(len(p.results))
	return p
}

// do adds a step, unless an earlier one has its result.
func (p *code) do(s step) value {
	if _, known := p.done[s]; !known {
		p.steps = append(p.steps, s)
		p.done[s] = value(p.inputs + len(p.steps))
	}
	return p.done[s]
}

func (p *code) bootstrap(gates []lutmap.Gate) {
	sums := make([]value, len(gates))
	for i, g := range gates {
		sums[i] = p.sum(g)
	}
	for i, g := range gates {
		p.results = append(p.results, p.do(step{op: program.PBS, x: sums[i], table: g.Digits()}))
	}
}

type term struct {
	weight int
	x      value
}

// sum returns what a gate looks up. Results of bootstraps are added before their one key
// switch, which saves both time and noise, and come last, since they are ready last.
func (p *code) sum(g lutmap.Gate) value {
	var inputs, results []term
	for i, signal := range g.In {
		if t := (term{g.Weights[i], p.results[signal]}); signal <= p.inputs {
			inputs = append(inputs, t)
		} else {
			results = append(results, t)
		}
	}
	sum := p.add(constant(g.Offset()), inputs)
	if len(results) == 0 {
		return sum
	}
	// With any common factor outside, more gates would share a key switch, but it would scale that one's noise.
	sortTerms(results)
	sign := cmp.Compare(results[0].weight, 0)
	for i := range results {
		results[i].weight *= sign
	}
	return p.add(sum, []term{{sign, p.do(step{op: program.KS, x: p.add(constant(0), results)})}})
}

// sortTerms puts small weights first, so that the sums of a slice of an adder start alike.
func sortTerms(terms []term) {
	slices.SortFunc(terms, func(a, b term) int {
		return cmp.Or(cmp.Compare(a.weight*a.weight, b.weight*b.weight), cmp.Compare(a.x, b.x))
	})
}

func (p *code) add(sum value, terms []term) value {
	sortTerms(terms)
	for _, t := range terms {
		if sum == constant(0) && t.weight == 1 {
			sum = t.x
		} else {
			sum = p.do(step{op: program.MulAdd, factor: t.weight, x: t.x, y: sum})
		}
	}
	return sum
}

func (p *code) output(l lutmap.Literal) value {
	x := p.results[l.Signal]
	if l.Signal > p.inputs {
		x = p.do(step{op: program.KS, x: x})
	}
	switch {
	case !l.Inverted:
		return x
	case l.Signal == 0:
		return constant(1)
	}
	return p.add(constant(1), []term{{-1, x}})
}

func (p *code) count(op program.Op) (n int) {
	for _, s := range p.steps {
		if s.op == op {
			n++
		}
	}
	return n
}

// faster orders programs by their likely time on the processor.
func faster(a, b *code) int {
	return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.count(program.PBS), b.count(program.PBS)),
		cmp.Compare(a.count(program.KS), b.count(program.KS)), cmp.Compare(len(a.steps), len(b.steps)))
}
