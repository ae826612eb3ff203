// Package stream drives and watches valid/ready streams, with seeded gaps and
// backpressure. An item moves at each rising clock edge, outside reset, at which
// valid and ready are both 1.
//
// Each model is a child of the task that makes it, and ends with that task.
package stream

import (
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/tb"
)

// Port is the signals of one stream.
type Port struct {
	Domain tb.Domain
	Valid  *tb.Signal
	// Ready is nil for a stream that cannot stall.
	Ready *tb.Signal
	// Data is the payload. An idle [Driver] scrambles it, and a [Monitor] checks
	// that it holds still during a stall.
	Data []*tb.Signal
}

// Bind finds a stream among the top module's ports by its prefix, as [tb.Bundle]
// describes: PREFIX_valid, PREFIX_ready if there is one and, as Data, the other
// ports with that prefix that go the same way as valid. Ports that belong to a
// stream with a longer prefix are left out, and so are an interface's clock and
// reset. The empty prefix finds no Data, and a pattern such as "*_i" only "data".
func Bind(s *tb.Sim, domain tb.Domain, prefix string) Port {
	bundle := s.Bundle(prefix)
	p := Port{Domain: domain, Valid: bundle.Signal("valid")}
	p.Ready, _ = bundle.Find("ready")
	if prefix == "" {
		return p // Every port has this prefix, the reset too.
	}
	if strings.Contains(prefix, "*") { // So may every input.
		if data, ok := bundle.Find("data"); ok {
			p.Data = append(p.Data, data)
		}
		return p
	}
	members := bundle.Signals()
	foreign := []*tb.Signal{p.Valid, p.Ready, domain.Clock, domain.Reset.Signal()}
	for _, g := range members {
		if m := validName.FindStringSubmatch(g.Name()); m != nil && g != p.Valid {
			foreign = append(foreign, s.Bundle(m[1]).Signals()...)
		} else if member, ok := strings.CutPrefix(g.Name(), bundle.Name()+"."); ok && clockOrReset.MatchString(member) {
			foreign = append(foreign, g)
		}
	}
	for _, g := range members {
		if g.Direction() == p.Valid.Direction() && g.Len() == 0 && !g.IsReal() && !slices.Contains(foreign, g) {
			p.Data = append(p.Data, g)
		}
	}
	return p
}

var (
	validName    = regexp.MustCompile(`(?i)^(.+)_valid(_[io])?$`)
	clockOrReset = regexp.MustCompile(`(?i)^a?(clk|clock|rst|reset)_?[nb]?(_?i)?$`)
)

func (p *Port) check(s *tb.Sim) {
	if p.Domain.Clock == nil || p.Valid == nil {
		s.Failf("a stream needs a clock and a valid signal")
	}
}

func (p *Port) ready() bool { return p.Ready == nil || p.Ready.Bool() }
