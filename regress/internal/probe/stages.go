package probe

import (
	"fmt"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
)

type loopTaps struct {
	acc, mask, rotated, difference, key, sums, product, sum, out *tap
	digits, slots                                                []*tap // by level
}

type outerTaps struct{ mask, body, table, sample *tap }

// attach finds the signals, which [bench.Config.Design] makes visible.
func (p *Probe) attach() {
	c, scope, l := p.config, "", &p.loop
	find := func(path string) *tb.Signal {
		g, ok := p.sim.Find(scope + path)
		if !ok {
			p.done = true
			p.report("the stages could not be probed: the design has no signal " + scope + path)
		}
		return g
	}
	add := func(unit, element string, order bench.Order, data string, valid ...string) *tap {
		t := &tap{unit: unit, element: element, order: order, degree: c.Degree(), data: find(data)}
		for _, name := range valid {
			t.valid = append(t.valid, find(name))
		}
		p.taps = append(p.taps, t)
		return t
	}
	coefficients := func(unit, data string, valid ...string) *tap {
		return add(unit, "coefficient", c.Strided(), data, valid...)
	}
	natural := bench.Order{}
	if _, isPBS := p.sim.Find("cmd_valid_i"); isPBS {
		p.outer = &outerTaps{
			mask:   add("modswitch", "", natural, "mask_word", "mask_word_valid"),
			body:   add("modswitch", "", natural, "body", "table_word_valid"),
			table:  add("pbs_loader", "coefficient", natural, "table_word", "table_word_valid"),
			sample: add("sample_extract", "coefficient", natural, "write_req_data_o", "write_req_valid_o", "write_req_ready_i"),
		}
		scope = "i_rotate."
	}
	p.issue, p.stepDone = find("issue"), find("step_done")
	l.acc, l.mask = coefficients("blind_rotate", "acc", "issue"), add("blind_rotate", "", natural, "mask_data_i", "issue")
	if p.outer != nil {
		l.acc.firstUnit, l.mask.unit = "table_buffer", "mask_buffer"
	}
	rotate := "gen_rotate_last.i_rotate."
	if c.Order() == refmodel.RotateFirst {
		rotate = "gen_rotate_first.i_rotate."
	}
	l.rotated = coefficients("poly_rotate", rotate+"rotated", rotate+"rotated_valid")
	l.difference = coefficients("modsub (in rotate_diff)", rotate+"out_data_o", rotate+"out_valid_o")
	for level := range c.Gadget().Levels() {
		ntt, which := fmt.Sprintf("i_product.gen_level[%d].i_ntt.", level), fmt.Sprintf(" (level %d)", level)
		l.digits = append(l.digits, coefficients("decompose"+which, ntt+"in_data_i", ntt+"in_valid_i"))
		l.slots = append(l.slots, add("ntt"+which, "coefficient", natural, ntt+"out_data_o", ntt+"out_valid_o"))
	}
	l.key = add("key_buffer", "word", natural, "key", "i_product.key_valid_q")
	l.sums = add("dot_product", "coefficient", natural, "i_product.sums", "i_product.sum_valid")
	l.product = coefficients("intt", "product", "product_valid")
	if c.Modulus() == refmodel.Native {
		l.product.unit = "intt or field_to_word"
	}
	l.sum = coefficients("modadd (the accumulation)", "new_acc", "new_valid")
	l.out = coefficients("blind_rotate (its output)", "out_data_o", "out_valid_o", "out_ready_i")
}

// expectStep works out every stage of a job's next step.
func (p *Probe) expectStep(j *job) {
	c, l, step, rotation := p.config, &p.loop, p.step, j.mask[p.step]
	ring, entry, evaluator := c.Ring(), bench.Must(j.key.Entry(step)), c.Evaluator()
	rotateDiff := func(f refmodel.GLWE) refmodel.GLWE {
		rotated := c.Modulus().Rotate(f, rotation)
		difference := each(f, func(row, i int) refmodel.Element { return c.Modulus().Sub(rotated[row][i], f[row][i]) })
		l.rotated.expect(j, step, rotated.Words())
		l.difference.expect(j, step, difference.Words())
		return difference
	}
	transform := func(f refmodel.GLWE) (words []uint64) {
		for _, row := range f {
			words = append(words, bench.Must(ring.NTT(row)).Words()...)
		}
		return words
	}
	l.acc.expect(j, step, j.acc.Words())
	l.mask.expectEach(j, step, "the rotation", rotation, c.Beats())
	factor := j.acc
	if c.Order() == refmodel.RotateFirst {
		factor = rotateDiff(factor)
	}
	key, size := entry.Words(), len(factor)*c.Degree()
	sums := make(refmodel.Poly, size)
	for level := range l.digits {
		digits := each(factor, func(row, i int) refmodel.Element {
			return refmodel.ReduceInt(c.Gadget().Decompose(factor[row][i])[level])
		})
		slots := transform(digits)
		l.digits[level].expect(j, step, digits.Words())
		l.slots[level].expect(j, step, slots)
		for i, word := range key[level*len(factor)*size:][:len(factor)*size] { // [row][column][slot]
			sums[i%size] = sums[i%size].Add(refmodel.Reduce(word).Mul(refmodel.Reduce(slots[i/size*c.Degree()+i%c.Degree()])))
		}
	}
	product := bench.Must(evaluator.ExternalProduct(factor, entry))
	l.key.expect(j, step, bench.KeyLayout(c.Params, key))
	l.sums.expect(j, step, sums.Words())
	l.product.expect(j, step, product.Words())
	if c.Order() != refmodel.RotateFirst {
		rotateDiff(product)
	}
	j.acc = bench.Must(evaluator.BlindRotateStep(j.acc, rotation, entry))
	l.sum.expect(j, step, j.acc.Words())
	if step == c.LWEDim()-1 {
		if l.out.expect(j, step, j.acc.Words()); p.outer != nil {
			p.outer.sample.expect(j, step, bench.Samples(c.Params, j.acc, j.index, j.further, j.stride))
		}
	}
}

// each returns a ciphertext of the same shape, with the given coefficients.
func each(shape refmodel.GLWE, coefficient func(row, i int) refmodel.Element) refmodel.GLWE {
	c := make(refmodel.GLWE, len(shape))
	for row := range c {
		for i := range shape[row] {
			c[row] = append(c[row], coefficient(row, i))
		}
	}
	return c
}
