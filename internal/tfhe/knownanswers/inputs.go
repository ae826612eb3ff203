package knownanswers

import "github.com/toroid-hdl/toroid/refmodel"

// The seed of the stream that fills each input.
const (
	seedBootstrapKey = iota + 1
	seedGLWE
	seedLWE
	seedSwitchKey
	seedExtractedLWE
)

// Stream returns the first count outputs of SplitMix64 from seed, each
// modulo q.
func Stream(seed uint64, count int) []uint64 {
	words := make([]uint64, count)
	for i := range words {
		seed += 0x9e3779b97f4a7c15
		z := (seed ^ seed>>30) * 0xbf58476d1ce4e5b9
		z = (z ^ z>>27) * 0x94d049bb133111eb
		words[i] = (z ^ z>>31) % refmodel.Q
	}
	return words
}

// BootstrapKey returns the key of the known bootstraps. Like every input here,
// it is a stream laid out in storage order, not a real encryption.
func BootstrapKey(p refmodel.Params) refmodel.BootstrapKey {
	return must(p.BootstrapKeyFromWords(Stream(seedBootstrapKey, p.LWEDim()*ggswSize(p))))
}

// GGSW returns entry 0 of BootstrapKey, for the known external product.
func GGSW(p refmodel.Params) refmodel.GGSW {
	return must(p.GGSWFromWords(Stream(seedBootstrapKey, ggswSize(p))))
}

// GLWE returns the input of the known external product, which is also the
// table of the known bootstraps.
func GLWE(p refmodel.Params) refmodel.GLWE {
	return must(p.GLWEFromWords(Stream(seedGLWE, glweSize(p))))
}

// Poly returns the first polynomial of GLWE, the input of the known transform.
func Poly(p refmodel.Params) refmodel.Poly { return GLWE(p)[0] }

// LWE returns the input of the known bootstraps, of dimension n.
func LWE(p refmodel.Params) refmodel.LWE {
	return must(p.LWEFromWords(Stream(seedLWE, p.LWEDim()+1)))
}

// SwitchKey returns the key of the known key switch.
func SwitchKey(p refmodel.Params) refmodel.SwitchKey {
	size := p.ExtractedDim() * p.SwitchGadget().Levels() * (p.LWEDim() + 1)
	return must(p.SwitchKeyFromWords(Stream(seedSwitchKey, size)))
}

// ExtractedLWE returns the input of the known key switch, of dimension k·N.
func ExtractedLWE(p refmodel.Params) refmodel.LWE {
	return must(p.LWEFromWords(Stream(seedExtractedLWE, p.ExtractedDim()+1)))
}

func glweSize(p refmodel.Params) int { return (p.GLWEDim() + 1) * p.Degree() }

func ggswSize(p refmodel.Params) int { return p.Gadget().Levels() * (p.GLWEDim() + 1) * glweSize(p) }

// must panics on an error, which here only the zero Params can cause.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
