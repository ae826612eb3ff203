package ntt

import (
	"math/bits"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

// Only the greatest N uses the odd powers of the RTL's root, and its whole transform is too slow for this tier.
var _ = Describe("ntt", func() {
	bench.PartSpec("ntt", "twiddle_rom", "holds the powers of the reference model's root", func(p bench.Part) {
		x := make(refmodel.Poly, p.Shape["N"])
		x[1] = refmodel.Reduce(1)
		psi := bench.Must(bench.Must(refmodel.NewRing(len(x))).NTT(x))[0] // Slot 0 is f(psi).
		for address := range uint64(1) << p.Shape["AddrBits"] {
			p.Signal("addr_i").Set(address)
			p.Domain.Cycles(3)
			exponent := p.Shape["First"] + p.Shape["Stride"]*int(bits.Reverse64(address)>>(64-p.Shape["AddrBits"]))
			p.Expect("twiddle_o", psi.Pow(uint64(exponent)%uint64(2*len(x))).Uint64())
		}
	}, bench.Shape{"N": 16384, "AddrBits": 4, "First": -1, "Stride": 2731})
})
