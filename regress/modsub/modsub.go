// Package modsub is the suite of the modular subtractor.
package modsub

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

var _ = Describe("modsub", func() { bench.Binary("modsub", refmodel.Element.Sub).Specs() })
