package noise

import (
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
)

// KeySwitch is the scoreboard of a key switch. The inputs must have uniform
// masks, as real encryptions do. Their own noise does not count.
type KeySwitch struct {
	board
	predicted prediction
}

// NewKeySwitch returns an empty scoreboard for outputs that were switched with
// key. It makes its last checks when the test ends.
func NewKeySwitch(s *tb.Sim, secret refmodel.SecretKey, key refmodel.SwitchKey, options Options) *KeySwitch {
	return newKeySwitch(s, secret, key, options)
}

func newKeySwitch(t test, secret refmodel.SecretKey, key refmodel.SwitchKey, options Options) *KeySwitch {
	b, p := &KeySwitch{}, secret.Params()
	b.init(t, secret, options, "key switch")
	var err error
	if b.predicted, err = predictSwitch(secret, key); err != nil {
		t.Failf("the noise scoreboard of the %s: %v", b.options.Name, err)
	}
	b.others = p.BlindRotateVariance() + p.ModSwitchVariance()
	return b
}

// Check takes an input of dimension k·N, and its output of dimension n.
func (b *KeySwitch) Check(input, output refmodel.LWE) {
	p := b.secret.Params()
	want, got := b.phase("input", input, p.ExtractedDim()), b.phase("output", output, p.LWEDim())
	b.measure([]refmodel.Element{want}, []refmodel.Element{got}, b.fingerprint(input[:input.Dim()]), b.predicted)
}
