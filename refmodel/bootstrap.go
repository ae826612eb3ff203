package refmodel

import (
	"cmp"
	"fmt"
)

// PBS is the programmable bootstrap: [Evaluator.BlindRotate], then
// [GLWE.Extract] at index h. With a [Params.Table] of f and h = 0, it takes a
// ciphertext of m at dimension n to one of f(m) at dimension k·N.
func (e *Evaluator) PBS(c LWE, table GLWE, key NTTBootstrapKey, h int) (LWE, error) {
	if err := cmp.Or(e.checkBlindRotate(c, table, key), checkExtractionIndex(h, e.params.Degree())); err != nil {
		return nil, fmt.Errorf("PBS: %w", err)
	}
	return e.params.Modulus().Extract(e.blindRotate(c, table, key), h)
}

// BlindRotate multiplies table, which may be any GLWE ciphertext, by
// X^−(b̃ − Σ ã_i·s_i), where ã_i and b̃ are [Params.ModSwitch] of c.
// It takes one [Evaluator.BlindRotateStep] for each ã_i, with entry i of the key.
// It rotates by −b̃ before those modulo Q, and after them modulo 2^64. That
// matters where a decomposition meets a tie.
func (e *Evaluator) BlindRotate(c LWE, table GLWE, key NTTBootstrapKey) (GLWE, error) {
	if err := e.checkBlindRotate(c, table, key); err != nil {
		return nil, fmt.Errorf("blind rotation: %w", err)
	}
	return e.blindRotate(c, table, key), nil
}

// BlindRotateStep returns the accumulator after one step in the parameter
// set's [Order]. The rotation ã is from 0 to 2N − 1.
func (e *Evaluator) BlindRotateStep(acc GLWE, rotation int, entry NTTGGSW) (GLWE, error) {
	if err := cmp.Or(e.checkProduct(acc, entry), checkRange("the rotation", rotation, 0, 2*e.params.Degree()-1)); err != nil {
		return nil, fmt.Errorf("blind-rotation step: %w", err)
	}
	acc = acc.clone()
	e.step(acc, rotation, entry.data)
	return acc, nil
}

func (e *Evaluator) checkBlindRotate(c LWE, table GLWE, key NTTBootstrapKey) error {
	p := e.params
	return cmp.Or(p.checkMadeFor("the bootstrapping key", key.params), c.checkDim("n", p.LWEDim()), p.checkGLWE(table))
}

func (e *Evaluator) blindRotate(c LWE, table GLWE, key NTTBootstrapKey) GLWE {
	p, rotations := e.params, e.params.modSwitch(c)
	before, after := -rotations[c.Dim()], 0
	if p.Modulus() == Native {
		before, after = after, before
	}
	acc := p.Modulus().Rotate(table, before)
	for i, rotation := range rotations[:c.Dim()] {
		e.step(acc, rotation, block(key.data, i, p.ggswSize()))
	}
	return p.Modulus().Rotate(acc, after)
}

// step updates acc in place.
func (e *Evaluator) step(acc GLWE, rotation int, ggsw []Element) {
	var change GLWE
	if e.params.Order() == RotateFirst {
		change = e.externalProduct(e.rotateMinusOne(acc, rotation), ggsw)
	} else {
		change = e.rotateMinusOne(e.externalProduct(acc, ggsw), rotation)
	}
	for i, f := range change {
		e.params.Modulus().addTo(acc[i], f)
	}
}

// rotateMinusOne returns (X^rotation − 1)·c in e.rotated.
func (e *Evaluator) rotateMinusOne(c GLWE, rotation int) GLWE {
	for i, f := range c {
		e.params.Modulus().rotateTo(e.rotated[i], f, rotation)
		e.params.Modulus().subFrom(e.rotated[i], f)
	}
	return e.rotated
}
