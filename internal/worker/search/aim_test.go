package search

import (
	"math/rand/v2"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/tb/draw"
)

// By chance alone, such a bin takes a hundred million trials or more.
func TestAimingFillsABinOfOneValue(t *testing.T) {
	const rare, trials = 0x1dead_beec0, 3000
	for name, g := range map[string]gopter.Gen{
		"a range":  draw.Gen(func(d *draw.Source) uint64 { d.Bool(); return d.Range(5, 1<<40) }),
		"aligned":  draw.Gen(func(d *draw.Source) uint64 { return d.Aligned(0, 1<<40, 64) }),
		"gopter's": gen.UInt64(),
	} {
		for _, aiming := range []bool{true, false} {
			s, hit := New(g, rand.New(rand.NewPCG(1, 2))), false
			for i := 0; i < trials && !hit; i++ {
				in, generated, err := s.Next()
				if err != nil {
					t.Fatal(err)
				}
				group := coverage.NewGroup("g", t.Fatalf)
				group.Point("p", coverage.Value("rare", rare)).Sample(generated.Result.(uint64))
				record := &coverage.Record{Groups: []*coverage.Group{group}}
				if s.Report(in, record.Hits()); aiming {
					s.Aim(in, record.Misses())
				}
				hit = s.Points() == 1
			}
			if hit != aiming {
				t.Errorf("%s: with aiming %t, hit is %t", name, aiming, hit)
			}
		}
	}
}
