package harness

import (
	"sync"
	"testing"

	"github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/tb"
)

func TestChecksThatCannotFailAreRefused(t *testing.T) {
	never := func() bool { return false }
	for want, body := range map[string]func(){
		"Expect is given no matcher":           func() { _ = gomega.Expect(false) },
		"a uint64 never Equals a int":          func() { gomega.Expect(uint64(0)).NotTo(gomega.Equal(0)) },               //nolint:ginkgolinter // The mistake under test.
		"a tb.Logic never Equals a string":     func() { gomega.Ω(tb.Logic("0")).Should(gomega.Not(gomega.Equal("0"))) }, //nolint:ginkgolinter // The mistake under test.
		"Consistently polls by the wall clock": func() { gomega.Consistently(never).Should(gomega.BeFalse()) },
		"Eventually polls by the wall clock":   func() { gomega.Eventually(never).Should(gomega.BeFalse()) },
		"not to equal":                         func() { gomega.Expect(1).WithOffset(0).NotTo(gomega.Equal(1)) },
	} {
		r := execute(t.Context(), Once(func(*tb.Sim) { body() }))
		wantFailure(t, r, results.Check, "(?s)"+want+`.*source: \S*strict_test\.go:\d+`)
	}
}

func TestSoundNegationsCount(t *testing.T) {
	r := execute(t.Context(), Once(func(*tb.Sim) {
		gomega.Expect(uint64(1)).NotTo(gomega.Equal(uint64(2)))
		gomega.Expect(func() (int, error) { return 1, nil }()).Error().NotTo(gomega.HaveOccurred())
	}))
	if r.State != results.Passed || r.Checks != 2 {
		t.Errorf("got %+v", r)
	}
}

// The simulations meet twice, so each one's Expect comes while all are running.
func TestEachOfSeveralSimulationsAnswersForItsOwnAssertions(t *testing.T) {
	bodies := map[string]func(*tb.Sim){
		"":                   func(*tb.Sim) { gomega.Expect(1).To(gomega.Equal(1)) },
		"no matcher":         func(*tb.Sim) { _ = gomega.Expect(false) },
		"given no matcher":   func(s *tb.Sim) { s.Start("child", func() { _ = gomega.Expect(false) }) },
		"is given no":        func(s *tb.Sim) { s.Repeat(tb.Settled(), func() bool { _ = gomega.Expect(false); return false }) },
		"to be true":         func(*tb.Sim) { defer func() { _ = recover() }(); gomega.Expect(false).To(gomega.BeTrue()) },
		"so it checks nothi": func(*tb.Sim) { var g sync.WaitGroup; g.Go(func() { _ = gomega.Expect(false) }); g.Wait() },
	}
	var started, asserted, ended sync.WaitGroup
	started.Add(len(bodies))
	asserted.Add(len(bodies))
	for want, body := range bodies {
		ended.Go(func() {
			start, assert := sync.OnceFunc(started.Done), sync.OnceFunc(asserted.Done)
			defer start()
			defer assert()
			r := execute(t.Context(), Once(func(s *tb.Sim) {
				start()
				started.Wait()
				body(s)
				assert()
				asserted.Wait()
			}))
			if want != "" {
				wantFailure(t, r, results.Check, want)
			} else if r.State != results.Passed || r.Checks != 1 {
				t.Errorf("the sound one gave %+v", r)
			}
		})
	}
	ended.Wait()
}

func TestAnExpectWithNoMatcherFailsAtAnyStageOfTheEnd(t *testing.T) {
	idle := func() { _ = gomega.Expect(false) }
	for _, body := range []func(*tb.Sim){
		func(s *tb.Sim) { s.AtEnd(idle) },
		func(s *tb.Sim) { s.AtVerdict(idle) },
		func(s *tb.Sim) { s.Start("monitor", func() { defer idle(); s.Wait(tb.After(tb.US)) }) },
	} {
		wantFailure(t, execute(t.Context(), Once(body)), results.Check, `(?s)no matcher.*source: \S*strict_test\.go`)
	}
}
