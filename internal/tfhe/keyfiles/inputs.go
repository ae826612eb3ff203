package keyfiles

import (
	"cmp"
	"fmt"

	"github.com/toroid-hdl/toroid/refmodel"
)

// Inputs reads files of ciphertexts as one, and returns it with its header.
//
// Their noises count as independent unless a header says otherwise, a ciphertext comes twice, or two of the
// files record a variance, as those that a program wrote do.
func (g *Group) Inputs(paths []string) (all []refmodel.LWE, joined refmodel.FileHeader, _ error) {
	var (
		read     = map[*File][]refmodel.LWE{}
		seen     = map[[2]refmodel.Element]bool{} // by a ciphertext's ends
		computed int
	)
	for i, path := range paths {
		f, err := g.Open(path, refmodel.LWEFile)
		if err != nil {
			return nil, joined, err
		}
		if _, again := read[f]; !again {
			if read[f], err = Load(f, (*refmodel.FileReader).Ciphertexts); err != nil {
				return nil, joined, err
			}
		}
		h := f.Header()
		if all = append(all, read[f]...); len(paths) == 1 {
			return all, h, nil
		}
		if i == 0 {
			joined = refmodel.FileHeader{Kind: h.Kind, Params: h.Params, Shape: []int{0, h.Shape[1]}}
		}
		if h.Shape[1] != joined.Shape[1] {
			return nil, joined, fmt.Errorf("the inputs need one dimension, but %s has %d and %s has %d", paths[0], joined.Shape[1]-1, path, h.Shape[1]-1)
		}
		unrecorded := h.Params.FreshVariance()
		if h.Shape[1] != h.Params.LWEDim()+1 {
			unrecorded = h.Params.BlindRotateVariance()
		}
		if h.Variance != 0 {
			computed++
		}
		joined.Shape[0], joined.Bits, joined.Variance = len(all), joined.Bits+h.Bits, max(joined.Variance, cmp.Or(h.Variance, unrecorded))
		joined.Correlated = joined.Correlated || h.Correlated || computed > 1
		for _, c := range read[f] {
			ends := [2]refmodel.Element{c[0], c[c.Dim()]}
			joined.Correlated, seen[ends] = joined.Correlated || seen[ends] && c[0] != refmodel.Element{}, true
		}
	}
	if len(joined.Bits) != len(all) {
		joined.Bits = ""
	}
	return all, joined, nil
}
