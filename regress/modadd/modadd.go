// Package modadd is the suite of the modular adder.
package modadd

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

var _ = Describe("modadd", func() { bench.Binary("modadd", refmodel.Element.Add).Specs() })
