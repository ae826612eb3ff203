// Package claims holds what is proved of the built-in RTL. The suites share it, since one unit's claim is a lemma in the next.
package claims

import (
	"embed"

	"github.com/toroid-hdl/toroid/proof"
)

//go:embed *.sv
var files embed.FS

// The claims of the arithmetic units, each with the lemmas that it rests on.
var (
	ModAdd      = pipeline("modadd")
	ModSub      = pipeline("modsub")
	ModNeg      = plain("modneg")
	ModRed      = pipeline("modred")
	ModShift    = pipeline("modshift", of("modfold", withoutValid("modfold")))
	ModSwitch   = pipeline("modswitch")
	FieldToWord = pipeline("field_to_word")
	Decompose   = pipeline("decompose", delayLine())

	Karatsuba32 = withoutValid("karatsuba32")
	Karatsuba   = pipeline("karatsuba", of("karatsuba32", Karatsuba32))
	ModMul      = pipeline("modmul", of("karatsuba", Karatsuba), of("modred", ModRed))
	Butterfly   = pipeline("butterfly", of("modmul", ModMul), of("modadd", ModAdd), of("modsub", ModSub), delayLine())
)

func plain(module string) proof.Equals {
	return proof.Equals{Reference: module + "_reference", Sources: []string{"arithmetic.sv"}, FS: files}
}

// pipeline is the claim of a unit with the usual ports, at the latency that it states.
func pipeline(module string, lemmas ...proof.Equals) proof.Equals {
	claim := plain(module)
	claim.LatencyParameter, claim.InValid, claim.OutValid = "Latency", "in_valid_i", "out_valid_o"
	claim.Reset, claim.ActiveLow, claim.Lemmas = "rst_ni", true, lemmas
	return claim
}

func withoutValid(module string) proof.Equals {
	claim := plain(module)
	claim.LatencyParameter = "Latency"
	return claim
}

func delayLine() proof.Equals {
	claim := plain("delay_line")
	claim.LatencyParameter, claim.Reset, claim.ActiveLow = "Cycles", "rst_ni", true
	return of("delay_line", claim)
}

// of makes a claim a lemma about each instance of a module.
func of(module string, claim proof.Equals) proof.Equals {
	claim.Module = module
	return claim
}
