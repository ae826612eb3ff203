// Package memory models a memory of 64-bit words behind request and response
// streams: in order, with many requests outstanding, a latency and stalls.
package memory

import (
	"slices"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// outstanding is the most requests that a port takes before it has answered them.
const outstanding = 256

// A Memory is regions of words at consecutive addresses. Any other address fails the spec.
type Memory struct {
	// Latency is the cycles from a request to its response, beyond the streams' own.
	Latency int
	// Place, if not nil, gives the address of a new region for each Append. That region hides any under it.
	Place func(words int) uint64

	sim     *tb.Sim
	domain  tb.Domain
	regions []region
}

type region struct {
	base  uint64
	words []uint64
}

// New returns an empty memory that grows upwards from the address base.
func New(s *tb.Sim, domain tb.Domain, base uint64) *Memory {
	return &Memory{sim: s, domain: domain, regions: []region{{base: base}}}
}

// Append stores words after the last ones, or where Place says, and returns their address.
func (m *Memory) Append(words []uint64) uint64 {
	if m.Place != nil {
		m.regions = append(m.regions, region{base: m.Place(len(words))})
	}
	last := &m.regions[len(m.regions)-1]
	last.words = append(last.words, words...)
	return last.base + uint64(len(last.words)-len(words))
}

// At returns the count words at an address, without copying them.
func (m *Memory) At(address uint64, count int) []uint64 {
	for _, r := range slices.Backward(m.regions) {
		if offset, size := address-r.base, uint64(len(r.words)); offset < size && uint64(count) <= size-offset {
			return r.words[offset:][:count]
		}
	}
	m.sim.Failf("an access to %d words at %#x is outside every operand and key", count, address)
	return nil
}

// A Port serves the streams PREFIX_req and PREFIX_rsp. A reset drops what it has not answered.
type Port struct {
	// Words counts the words asked for.
	Words int
	// RequestPace and ResponsePace stall the two streams. nil never does.
	RequestPace, ResponsePace stream.Pace

	waiting    []request // not yet due
	unanswered int
}

type request struct {
	address, data uint64
	due           uint64
}

// ReadPort starts a port that answers each address with as many words as its data signal holds.
func (m *Memory) ReadPort(prefix string) *Port {
	data := m.sim.Signal(prefix + "_rsp_data_i")
	count := data.Width() / 64
	return m.serve(prefix, count, func() uint64 { return 0 }, func(r request) { data.SetWords(m.At(r.address, count)) })
}

// WritePort starts a port that stores each word only as it acknowledges it.
// It tells check of each address as it is asked for.
func (m *Memory) WritePort(prefix string, check func(address uint64)) *Port {
	data := m.sim.Signal(prefix + "_req_data_o")
	return m.serve(prefix, 1, data.Uint, func(r request) {
		check(r.address)
		m.At(r.address, 1)[0] = r.data
	})
}

func (m *Memory) serve(prefix string, words int, data func() uint64, respond func(request)) *Port {
	s, p := m.sim, &Port{}
	address := s.Signal(prefix + "_req_addr_o")
	requests := stream.NewSink(s, stream.Bind(s, m.domain, prefix+"_req"),
		func() request { return request{address: address.Uint(), data: data()} },
		func(r request) {
			r.due = s.Cycle() + uint64(m.Latency)
			p.waiting = append(p.waiting, r)
			p.unanswered++
			p.Words += words
		})
	requests.SetPace(func() bool { return p.unanswered < outstanding && (p.RequestPace == nil || p.RequestPace()) })

	responses := stream.NewDriver(s, stream.Bind(s, m.domain, prefix+"_rsp"), respond)
	responses.SetPace(func() bool { return p.ResponsePace == nil || p.ResponsePace() })
	responses.OnAccept(func(request) { p.unanswered-- })

	s.Start(prefix+" latency", func() {
		for {
			m.domain.Cycles(1)
			if m.domain.InReset() {
				p.waiting, p.unanswered = nil, 0
			}
			for len(p.waiting) > 0 && p.waiting[0].due <= s.Cycle() {
				responses.Send(p.waiting[0])
				p.waiting = p.waiting[1:]
			}
		}
	})
	return p
}
