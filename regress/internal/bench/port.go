package bench

import (
	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// A Port is a stream with the usual names, which carries items of many words, a beat at a time.
type Port struct {
	Prefix string   // of its valid and its ready, if it has one
	Data   []string // the signals that a beat's words fill in turn; default PREFIX_data_i or _o
	Order  Order
	Side   string // an input that is read with an item's last beat, or an output that is 0 on its other beats
}

func (p Port) data(prefix, suffix string) []string {
	if p.Data == nil {
		return []string{prefix + "_data" + suffix}
	}
	return p.Data
}

func (p Port) bind(s *tb.Sim, domain tb.Domain, suffix string) unit.Port {
	bound := unit.Port{Stream: stream.Bind(s, domain, p.Prefix), Order: p.Order.index()}
	for _, name := range p.data(p.Prefix, suffix) {
		bound.Data = append(bound.Data, s.Signal(name))
	}
	if p.Side != "" {
		bound.Side = s.Signal(p.Side)
	}
	return bound
}

// Source starts driving an input port.
func (p Port) Source(s *tb.Sim, domain tb.Domain) *unit.Source {
	return p.bind(s, domain, "_i").Source(s)
}

// Collector starts watching an output port. Failures call an item's words by the name element.
func (p Port) Collector(s *tb.Sim, domain tb.Domain, element string) *unit.Collector {
	return p.bind(s, domain, "_o").Collector(s, element, unit.Patience(Stated(s, "Latency")))
}
