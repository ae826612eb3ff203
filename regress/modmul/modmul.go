// Package modmul is the suite of the modular multiplier.
package modmul

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

var _ = Describe("modmul", func() { bench.Binary("modmul", refmodel.Element.Mul).Specs() })
