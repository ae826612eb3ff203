package refmodel

import (
	cryptorand "crypto/rand"
	"crypto/sha256"
	"fmt"
	"math"
	"math/rand/v2"
)

// Random is the source of keys, masks and noise: the ChaCha8 cryptographic
// generator. Wherever one is taken, nil stands for a generator freshly keyed
// from the operating system, as does the zero value. It is not for concurrent
// use.
type Random struct {
	stream *rand.ChaCha8
	// The polar method makes normal deviates in pairs.
	spare    float64
	hasSpare bool
}

// Seeded returns a generator whose output depends on seed alone, so that a
// test can be replayed. Whoever knows the seed knows the keys.
func Seeded(seed uint64) *Random {
	return &Random{stream: rand.NewChaCha8(sha256.Sum256(fmt.Appendf(nil, "toroid refmodel %d", seed)))}
}

// orSystem returns a generator that is ready for use.
func (r *Random) orSystem() *Random {
	if r == nil {
		r = new(Random)
	}
	if r.stream == nil {
		var key [32]byte
		_, _ = cryptorand.Read(key[:]) // never fails: it ends the program instead
		r.stream = rand.NewChaCha8(key)
	}
	return r
}

// fillUniform draws each entry uniformly below m, by rejection.
func (r *Random) fillUniform(m Modulus, out []Element) {
	for i := range out {
		word := r.stream.Uint64()
		for word > m.word()-1 {
			word = r.stream.Uint64()
		}
		out[i] = Element{word}
	}
}

// noise draws from d. A Gaussian is scaled while still centred on 0, where a
// float64 is finest, and rounded to an integer.
func (r *Random) noise(d distribution) int64 {
	if d.bound != 0 {
		// One of 2^(b+2) values, halved and rounded up, has half the chance of being an end.
		return int64(r.stream.Uint64()>>(62-d.bound)+1)>>1 - 1<<d.bound
	}
	deviation := d.sigma * float64(Q)
	e := int64(math.Round(r.normal() * deviation))
	if deviation > 0x1p44 {
		// A float64 this wide leaves the low bits uneven or zero. A narrow
		// Gaussian fills them, and adds under 2^−40 of the variance.
		e += int64(math.Round(r.normal() * 0x1p24))
	}
	return e
}

// normal returns a standard normal deviate, by Marsaglia's polar method on
// 53-bit uniforms, so its magnitude is below 13. The standard library's
// NormFloat64 has only 32 random bits.
func (r *Random) normal() float64 {
	if r.hasSpare {
		r.hasSpare = false
		return r.spare
	}
	for {
		x := float64(int64(r.stream.Uint64())>>11) * 0x1p-52
		y := float64(int64(r.stream.Uint64())>>11) * 0x1p-52
		if s := x*x + y*y; s > 0 && s < 1 {
			stretch := math.Sqrt(-2 * math.Log(s) / s)
			r.spare, r.hasSpare = y*stretch, true
			return x * stretch
		}
	}
}
