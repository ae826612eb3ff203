package tb

import (
	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/vpi"
)

// Cover returns a new group of functional coverage. Its illegal bins fail the
// test whether or not coverage is being measured.
func (s *Sim) Cover(name string) *coverage.Group {
	g := coverage.NewGroup(name, s.Failf)
	s.groups = append(s.groups, g)
	return g
}

// Covering reports whether coverage is being measured, so that a test can spare
// itself a costly watcher.
func (s *Sim) Covering() bool { return s.config.Coverage != coverage.Off }

func (c Config) coverOptions() vpi.CoverOptions {
	return vpi.CoverOptions{
		Covers: c.Coverage >= coverage.Functional, Lines: c.Coverage >= coverage.Lines, Toggles: c.Coverage >= coverage.Toggles, LeaveOut: c.CoverLeaveOut,
	}
}

func (s *Sim) recordCoverage() {
	counters, err := s.native.Counters()
	s.stopFor(err)
	s.result.Coverage = &coverage.Record{Groups: s.groups, Code: counters, Toggles: s.config.StartAtZero}
}
