package keyswitch

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/scoreboards/noise"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// The spec never asks the model for an output.
var _ = Describe("keyswitch", func() {
	for _, c := range []bench.Config{bench.Toy(), bench.Toy().Native(false)} {
		noiseSpec(c)
	}
})

func noiseSpec(c bench.Config) {
	c.Describe(func() {
		spec.It("adds the predicted noise", design(c), func(s *tb.Sim) {
			r := start(s, c)
			secret, random := bench.Secret(c.Params, r.Rand)
			k := r.store(bench.Must(secret.GenerateSwitchKey(random)))
			board := noise.NewKeySwitch(s, secret, k.SwitchKey, noise.Options{})
			for !board.Enough() {
				inputs, first := make([]refmodel.LWE, 8*r.Batch), len(r.Outputs)
				for i := range inputs {
					inputs[i] = bench.Must(secret.EncryptLWE(bench.Must(c.Encode(i%c.Messages())), c.ExtractedDim(), random))
					queued := command{x: r.operand(inputs[i]), key: k.address, output: r.output(0, 0, false)}
					r.SubmitUncompared(queued, queued.output, r.words(false))
				}
				r.allowTime()
				r.Board.Drain()
				for i, input := range inputs {
					board.Check(input, bench.Must(c.LWEFromWords(r.Outputs[first+i])))
				}
			}
		}, spec.On(vpi.Verilator))
	})
}
