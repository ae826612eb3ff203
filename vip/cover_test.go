package vip

import (
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	engine "github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// A test in cmd/toroid/e2e does the same for the other suites, on examples/accelerator.
func TestTheCornersReachEveryClassOfValues(t *testing.T) {
	tiers.Nightly(t, "it builds two more designs")
	p := tiny(4, 2, 10, 2)
	x := ExternalProduct{Wiring: cipher(product, p, 0, 0), Params: p, Key: held[refmodel.GGSW]("key")}
	reaches(t, 25, x.keyed(), x.model, x.corners())
	b := PBS{Wiring: indexed(cipher(bootstrapping, p, 0, 8)), Params: p, Key: held[refmodel.BootstrapKey]("key")}
	reaches(t, 11, b.keyed(), b.model, b.corners())
}

func reaches[T any](t *testing.T, bins int, k *keyed, m func(*keyed, *engine.Watcher) func(T) item, inputs []T) {
	h := harness(k.suite, "values", func(w *engine.Watcher) func(T) item { return m(k, w) })
	result, err := tb.Run(t.Context(), k.Design, tb.Config{Simulator: vpi.Icarus, Coverage: coverage.Functional}, func(s *tb.Sim) { h.Start(s).Check(inputs...) })
	if err != nil {
		t.Fatal(err)
	}
	for _, bin := range must(result.Coverage.Data()).Report().Items {
		if strings.HasSuffix(bin.Path, " values") {
			if bins--; bin.Hits == 0 {
				t.Error(bin)
			}
		}
	}
	if bins != 0 {
		t.Errorf("%s has %+d bins against those wanted", k.kind, -bins)
	}
}
