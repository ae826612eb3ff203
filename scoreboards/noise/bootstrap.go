package noise

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
)

// Bootstrap is the scoreboard of a bootstrap or a blind rotation. The inputs
// must have uniform masks, as real encryptions do.
type Bootstrap struct {
	board
	model  rotationModel
	tables map[uint64]bool // the fingerprints of their masks
}

// NewBootstrap returns an empty scoreboard, which makes its last checks when
// the test ends. The secret key's parameter set gives the order of rotation.
func NewBootstrap(s *tb.Sim, secret refmodel.SecretKey, options Options) *Bootstrap {
	return newBootstrap(s, secret, options)
}

func newBootstrap(t test, secret refmodel.SecretKey, options Options) *Bootstrap {
	b, p := &Bootstrap{tables: map[uint64]bool{}}, secret.Params()
	b.init(t, secret, options, "blind rotation")
	b.model, b.others = newRotationModel(secret), p.KeySwitchVariance()+p.ModSwitchVariance()
	return b
}

// Operands returns the stimulus that tells most: a new input, and a newly
// encrypted table with a random message in each coefficient. With such a table,
// a modulus switch that is off by one decrypts wrongly. No word of the input is
// near a step of that switch, so every way to round to the nearest agrees.
func (b *Bootstrap) Operands(rng *rand.Rand) (input refmodel.LWE, table refmodel.GLWE) {
	p, random := b.secret.Params(), refmodel.Seeded(rng.Uint64())
	messages := make(refmodel.Poly, p.Degree())
	for i := range messages {
		messages[i] = p.Modulus().Mul(p.Delta(), refmodel.Reduce(rng.Uint64N(uint64(p.Messages()))))
	}
	table, err := b.secret.EncryptGLWE(messages, random)
	b.require(err)
	for input == nil || p.Modulus() == refmodel.Prime && slices.ContainsFunc(input, b.nearStep) {
		input, err = b.secret.Encrypt(rng.IntN(p.Messages()), random)
		b.require(err)
	}
	return input, table
}

// nearStep holds for every x that rounds differently as a fraction of q and of 2^64.
func (b *Bootstrap) nearStep(x refmodel.Element) bool {
	ring, reach := b.secret.Params().Ring(), refmodel.Reduce(1<<32)
	return ring.ModSwitch(x.Sub(reach)) != ring.ModSwitch(x.Add(reach))
}

// Check takes the output of a bootstrap that extracted the coefficient index,
// before any key switch.
func (b *Bootstrap) Check(input refmodel.LWE, table refmodel.GLWE, index int, output refmodel.LWE) {
	p := b.secret.Params()
	if index < 0 || index >= p.Degree() {
		b.require(fmt.Errorf("the extraction index is %d, want 0 to %d", index, p.Degree()-1))
	}
	want, source, predicted := b.expect(input, table)
	predicted.shape = alone
	b.measure(want[index:index+1], []refmodel.Element{b.phase("output", output, p.ExtractedDim())}, source, predicted)
}

// CheckAccumulator takes the whole output of a blind rotation. Each coefficient
// is a sample, and the tests allow for their correlation.
func (b *Bootstrap) CheckAccumulator(input refmodel.LWE, table, output refmodel.GLWE) {
	want, source, predicted := b.expect(input, table)
	got, err := b.secret.PhaseGLWE(output)
	b.require(err)
	b.measure(want, got, source, predicted)
}

// expect returns the phase of an exact blind rotation, and what its error should be.
func (b *Bootstrap) expect(input refmodel.LWE, table refmodel.GLWE) (want refmodel.Poly, source uint64, _ prediction) {
	p := b.secret.Params()
	b.phase("input", input, p.LWEDim())
	want, err := b.secret.PhaseGLWE(table)
	if err != nil {
		b.require(fmt.Errorf("the table: %w", err))
	}
	rotations, err := p.ModSwitch(input)
	b.require(err)
	turn := -rotations[p.LWEDim()]
	rotations = rotations[:p.LWEDim()]
	for i := range rotations {
		turn += rotations[i] * int(b.model.bits[i])
		source = source*1_000_003 + uint64(rotations[i])
	}
	mask, kind := b.fingerprint(slices.Concat(table[:p.GLWEDim()]...)), newTable
	if mask == 0 {
		kind = plainTable
	} else if b.tables[mask] {
		kind = usedTable
	}
	b.tables[mask] = true
	return p.Modulus().Rotate(refmodel.GLWE{want}, turn)[0], source, b.model.predict(rotations, kind)
}
