package gens_test

import (
	"fmt"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

// A uniform element is q − 1 once in 2^64 draws. The generator finds this wrong claim within a hundred.
func Example() {
	neverWraps := prop.ForAll(func(x refmodel.Element) bool { return x.Add(refmodel.Reduce(1)).Uint64() > x.Uint64() }, gens.Element())
	result := neverWraps.Check(gopter.DefaultTestParametersWithSeed(1))
	fmt.Println(result.Status, result.Args[0].Arg)
	// Output: FAILED 0xffffffff00000000
}
