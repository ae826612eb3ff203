package harness

import (
	"path/filepath"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/tb"
)

// A Variant is one of the specs that a declaration stands for in this run: itself, or one of its saved cases.
type Variant struct {
	Suffix string // what a saved case adds to the name, after the separator
	Cases  []Case
	Test   Test // nil unless the spec is a property or a proof
}

// Variants returns what this run makes of a spec, whose property is nil unless it is one.
// The separator is " " for Ginkgo, and "/" for a Go test, whose names have no spaces.
func Variants(name, separator string, p *Property, design tb.Design, traits Traits, s settings.Settings) []Variant {
	job := wire.Assigned()
	fuzzing := job != nil && job.Fuzz != nil
	switch {
	case p == nil && fuzzing:
		if traits.Claim != nil {
			claim(name)
		}
		return nil
	case traits.Claim != nil:
		return proofVariants(name, separator, design, traits, s)
	case p == nil:
		return []Variant{{Cases: Cases(name, design, traits, s)}}
	}
	own := Variant{Cases: Cases(name, design, traits, s), Test: p.sample}
	if fuzzing {
		claim(name)
		return p.target(own.Cases, *job.Fuzz, separator == " ")
	}
	return append([]Variant{own}, savedVariants(name, separator, design, traits, s, p.replay)...)
}

func savedVariants(name, separator string, design tb.Design, traits Traits, s settings.Settings, replay func(savedcase.Case) Test) (variants []Variant) {
	traits.Tier = settings.Smoke // every regression replays them
	for _, c := range claim(name) {
		suffix := strings.TrimSpace(savedcase.Marker + filepath.Base(c.Path))
		if separator == "/" {
			suffix = strings.Join(strings.Fields(suffix), "_")
		}
		variants = append(variants, Variant{suffix, Cases(name+separator+suffix, design, traits, s), replay(c)})
	}
	return variants
}

// target offers a property to the fuzzer on its first simulator, or returns it if it is this worker's.
func (p *Property) target(cases []Case, job wire.Fuzz, ginkgo bool) []Variant {
	if len(cases) == 0 {
		return nil
	}
	record := cases[0].Traits.Record(cases[0].Name, cases[0].Simulator)
	if job.Title == "" {
		wire.Send(wire.Event{Target: &record})
	}
	if listing := job.Title == "" && ginkgo; !listing && job.Title != record.Title() { // Ginkgo only lists its specs then
		return nil
	}
	return []Variant{{Cases: cases[:1], Test: func(e *Execution) error {
		if job.Replay == "" {
			return p.fuzz(e, job)
		}
		c, err := savedcase.Read(job.Replay)
		if err != nil {
			return err
		}
		return p.replay(c)(e)
	}}}
}
