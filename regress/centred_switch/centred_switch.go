// Package centredswitch is the suite of the centred modulus switch.
package centredswitch

import (
	"slices"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
	"github.com/toroid-hdl/toroid/tb/spec"
)

var _ = Describe("centred_switch", func() {
	toy := bench.Toy().Native(true)
	Describe("toy", spec.Params("toy"), unit(toy).Specs)
	Describe("tfhers", spec.Params("tfhers"), spec.Tier(spec.Merge), func() { unit(bench.Named("tfhers", 2, spec.Merge)).Brief() })
	bench.Space{
		Values: map[string][]int{"N": {4, 16384}, "LweDim": {1, 3, 7, 40}, "Native": {2}},
		More:   map[string][]int{"N": {16, 512}, "LweDim": {2, 15, 31, 255}},
	}.Describe(4, func(c bench.Config) { unit(c).Brief() })
	bench.Limit(unit(toy).Design, "LweDim_must_be_at_least_1", bench.Each("LweDim", 1), bench.Each("LweDim", 0))
	bench.Prove("follows its definition", "centred_switch", bench.Parameters{"N": 2048, "LweDim": 3}, claims.CentredSwitch, spec.Unit("centred_switch"))
})

func unit(c bench.Config) bench.Unit[refmodel.LWE] {
	return bench.Unit[refmodel.LWE]{
		Design:   c.Design("centred_switch", "N", "LweDim"),
		Patience: 1000 + 40*c.LWEDim(),
		Model: func(input refmodel.LWE) bench.Case {
			result := bench.Case{In: input.Words()}
			for _, amount := range bench.Must(c.ModSwitch(input)) {
				result.Want = append(result.Want, uint64(amount))
			}
			return result
		},
		Corners: func() []refmodel.LWE {
			words := append(gens.EdgesOf(refmodel.Native), corners.Steps(refmodel.Native, c.Degree(), c.Lanes)...)
			size := c.LWEDim() + 1
			whole := slices.Repeat(refmodel.LWE(words), size)[:(len(words)+size-1)/size*size]
			return slices.AppendSeq(corners.CentredLWEs(c.Params), slices.Chunk(whole, size))
		},
		Gen: gens.LWE(c.Params),
	}
}
