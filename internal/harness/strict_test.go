package harness

import (
	"testing"

	"github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/results"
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
