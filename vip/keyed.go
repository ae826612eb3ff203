package vip

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	engine "github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// A Loader gives a design what does not come with its input stream, such as a key. It is called once in each
// simulation, after the first reset, and may wait. It can fill a RAM, or start a model of a memory or a stream.
//
// If it returns nil, every input uses first, which must outlast a reset. Otherwise the function that it returns,
// which may not wait, is given each input's own as that input is queued. A reset abandons the inputs that are queued.
type Loader[T any] func(s *tb.Sim, domain tb.Domain, first T) func(T)

// load calls the loader. It returns what gives each input its value, which is next's unless the design holds the first.
func (l Loader[T]) load(w *engine.Watcher, first T) func(next func() T) T {
	give := l(w.Sim, w.Domain, first)
	return func(next func() T) T {
		if give == nil {
			return first
		}
		value := next()
		give(value)
		return value
	}
}

// same loads a value that every input has, and returns what to call for each.
func (l Loader[T]) same(w *engine.Watcher, value T) func() {
	each := l.load(w, value)
	return func() { each(func() T { return value }) }
}

// A keyed suite is one of a unit that computes on ciphertexts.
type keyed struct {
	suite
	params    refmodel.Params
	byNoise   bool
	allowance float64
	gadget    refmodel.Gadget
	roundings int // how many times the gadget's rounding of each word can add up in an output's error
}

// reach returns the error, as a fraction of q, below which an output passes by noise. It goes beyond that at which
// a message changes since, unlike a real ciphertext's, the words of a corner case can all round the same way.
func (k *keyed) reach() float64 {
	return 1/float64(4*k.params.Messages()) + math.Ldexp(float64(k.roundings*(k.params.ExtractedDim()+1)), -1-k.gadget.BaseLog()*k.gadget.Levels())
}

func (k *keyed) accepts(hasKey bool, own ...error) bool {
	return k.suite.accepts(
		require(k.params != refmodel.Params{}, "it has no Params: take a named set such as refmodel.Toy(), or make one with refmodel.NewParams"),
		require(hasKey, "it has no Key, which gives the design its key"),
		require(k.allowance >= 0 && k.allowance <= 1, "its Allowance is %g, want a fraction of q² from 0 to 1", k.allowance),
		require(k.byNoise || k.allowance == 0, "it has an Allowance, which needs ByNoise"),
		require(!k.byNoise || k.reach() < 0.25, "it cannot be judged ByNoise, as the gadget %v rounds away too much: an error may reach %.2g of q", k.gadget, k.reach()),
		cmp.Or(own...),
	)
}

// A holder has a simulation's secret key, which follows from the spec's seed.
type holder struct {
	refmodel.SecretKey
	rng    *rand.Rand
	random *refmodel.Random
}

func (k *keyed) newHolder(w *engine.Watcher) holder {
	h := holder{rng: w.Rand("keys")}
	h.random = refmodel.Seeded(h.rng.Uint64())
	h.SecretKey = must(refmodel.GenerateSecretKey(k.params, h.random))
	return h
}

// messages returns a plaintext with a random message in each coefficient.
func (h holder) messages() refmodel.Poly {
	p := h.Params()
	f := make(refmodel.Poly, p.Degree())
	for i := range f {
		f[i] = must(p.Encode(h.rng.IntN(p.Messages())))
	}
	return f
}

// near returns an item whose output, of so many results, must have phases near want.
func (k *keyed) near(in []uint64, results int, phases func(got refmodel.Poly) refmodel.Poly, want ...refmodel.Element) item {
	return item{in: in, results: results, judge: func(got []result) error {
		for i, phase := range phases(elements(got)) {
			if off := float64(magnitude(k.modulus, k.modulus.Sub(phase, want[i]))) / float64(refmodel.Q); off >= k.reach() {
				return fmt.Errorf("it decrypts wrongly\nwant phase %d within %.2g q of %v\ngot  %v, which is off by %.2g q", i, k.reach(), want[i], phase, off)
			}
		}
		return nil
	}}
}

// phasesOfLWEs returns what gives the phases of ciphertexts of a dimension that lie back to back.
func (h holder) phasesOfLWEs(dim int) func(refmodel.Poly) refmodel.Poly {
	return func(words refmodel.Poly) (phases refmodel.Poly) {
		for c := range slices.Chunk(refmodel.LWE(words), dim+1) {
			phases = append(phases, must(h.Phase(c)))
		}
		return phases
	}
}

func (h holder) phasesOfGLWE(words refmodel.Poly) refmodel.Poly {
	return must(h.PhaseGLWE(h.glwe(words)))
}

func (h holder) glwe(words refmodel.Poly) refmodel.GLWE {
	return slices.Collect(slices.Chunk(words, h.Params().Degree()))
}

// measured returns an item whose output goes to a scoreboard, which fails the spec itself.
func measured(in []uint64, results int, check func(got refmodel.Poly)) item {
	return item{in: in, results: results, judge: func(got []result) error {
		check(elements(got))
		return nil
	}}
}

// noiseSpec declares a spec that runs items until their scoreboard has enough, some with stalls, if the suite judges by noise.
func (k *keyed) noiseSpec(text string, start func(*engine.Watcher) (enough func() bool, next func() item)) {
	if !k.byNoise {
		return
	}
	spec.It(text, k.Design, func(s *tb.Sim) {
		// A set can be too small to have enough different inputs. The scoreboard then says that it has too few.
		const rounds, batch = 2500, 8
		var enough func() bool
		r := harness(k.suite, "", func(w *engine.Watcher) func(struct{}) item {
			var next func() item
			enough, next = start(w)
			return func(struct{}) item { return next() }
		}).Start(s)
		for round := 0; round < 2 || round < rounds && !enough(); round++ {
			if r.SetPace(nil, nil); round%4 == 1 {
				r.SetPace(stream.Bursts(s.Rand("gaps"), 6, 4), stream.Bursts(s.Rand("backpressure"), 6, 4))
			}
			r.Check(make([]struct{}, batch)...)
		}
	})
}

// spread deals words out to inputs of a size, and starts again to fill the last.
func spread(words []refmodel.Element, size int) (inputs [][]refmodel.Element) {
	count := (len(words) + size - 1) / size
	return slices.Collect(slices.Chunk(slices.Repeat(words, 1+count*size/len(words))[:count*size], size))
}
