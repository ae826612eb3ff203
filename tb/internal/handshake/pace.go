package handshake

import (
	"math/rand/v2"
	"reflect"
)

// A pace is a bare function, which has nowhere to carry a flag. The paces that
// make READY wait are therefore method values of the types below, and a
// Receiver knows them by their code.

// Random is a pace that pauses with a probability.
type Random struct {
	Source *rand.Rand
	Pause  float64
}

// Goes is the pace.
func (p *Random) Goes() bool { return p.Source.Float64() >= p.Pause }

// Bursts is a pace that alternates runs with pauses.
type Bursts struct {
	Source           *rand.Rand
	MaxRun, MaxPause int
	run, pause       int
}

// Goes is the pace.
func (p *Bursts) Goes() bool {
	if p.run == 0 && p.pause == 0 {
		p.run, p.pause = 1+p.Source.IntN(p.MaxRun), p.Source.IntN(p.MaxPause+1)
	}
	if p.run == 0 {
		p.pause--
		return false
	}
	p.run--
	return true
}

// AfterValid is another pace, or nil, under which READY always waits.
type AfterValid struct{ Pace func() bool }

// Goes is the pace.
func (p *AfterValid) Goes() bool { return p.Pace == nil || p.Pace() }

// manner is how often READY waits for VALID.
type manner uint8

const (
	never manner = iota
	sometimes
	always
)

func mannerOf(pace func() bool) manner {
	code := func(f func() bool) uintptr { return reflect.ValueOf(f).Pointer() }
	switch code(pace) {
	case code(new(Random).Goes), code(new(Bursts).Goes):
		return sometimes
	case code(new(AfterValid).Goes):
		return always
	}
	return never
}
