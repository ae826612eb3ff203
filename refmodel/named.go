package refmodel

import (
	"fmt"
	"strings"
)

const customName = "custom"

var namedSets = []struct {
	name string
	lit  ParamsLiteral
}{
	{"toy", ParamsLiteral{
		LWEDim: 8, GLWEDim: 1, Degree: 64,
		BaseLog: 10, Levels: 2, SwitchBaseLog: 4, SwitchLevels: 5,
		LWESigma: 0x1p-30, GLWESigma: 0x1p-40, Messages: 4, Order: RotateFirst,
	}},
	{"paper", ParamsLiteral{
		LWEDim: 500, GLWEDim: 1, Degree: 1024,
		BaseLog: 10, Levels: 2, SwitchBaseLog: 2, SwitchLevels: 8,
		LWESigma: 2.44e-5, GLWESigma: 7.18e-9, Messages: 4, Order: RotateLast,
	}},
	{"std128", ParamsLiteral{
		LWEDim: 866, GLWEDim: 1, Degree: 2048,
		BaseLog: 23, Levels: 1, SwitchBaseLog: 3, SwitchLevels: 5,
		LWESigma: 2.046151696979124e-6, GLWESigma: 2.845267479601915e-15, Messages: 16, Order: RotateFirst,
	}},
	{"large", ParamsLiteral{
		LWEDim: 800, GLWEDim: 1, Degree: 16384,
		BaseLog: 6, Levels: 5, SwitchBaseLog: 2, SwitchLevels: 8,
		LWESigma: 7e-6, GLWESigma: 0x1p-62, Messages: 8, Order: RotateLast,
	}},
	{"tfhers", ParamsLiteral{
		LWEDim: 918, GLWEDim: 1, Degree: 2048,
		BaseLog: 23, Levels: 1, SwitchBaseLog: 4, SwitchLevels: 4,
		LWETUniform: 45, GLWETUniform: 17, Messages: 16, Order: RotateFirst, Modulus: Native, CentredSwitch: true,
	}},
}

// Toy returns the set "toy": n = 8, N = 64, for quick simulations. It has no
// security.
func Toy() Params { return mustBeNamed("toy") }

// Paper returns the set "paper": n = 500, N = 1024, with about 80 bits of
// security.
func Paper() Params { return mustBeNamed("paper") }

// Std128 returns the set "std128": n = 866, N = 2048, which tfhe-rs rates at
// 128 bits of security for the modulus 2^64.
func Std128() Params { return mustBeNamed("std128") }

// Large returns the set "large": n = 800, N = 16384. Its keys take 2.1 GB and
// 0.8 GB, and its security has not been estimated.
func Large() Params { return mustBeNamed("large") }

// TFHERS returns the set "tfhers": n = 918, N = 2048, modulo 2^64. It is the
// default of tfhe-rs 1.7, which rates it at 128 bits of security.
func TFHERS() Params { return mustBeNamed("tfhers") }

// NamedParams returns the set called toy, paper, std128, large or tfhers.
func NamedParams(name string) (Params, error) {
	var names []string
	for _, set := range namedSets {
		if set.name == name {
			return NewParams(set.lit)
		}
		names = append(names, set.name)
	}
	return Params{}, fmt.Errorf("unknown parameter set %.40q: want one of %s", name, strings.Join(names, ", "))
}

func mustBeNamed(name string) Params {
	p, err := NamedParams(name)
	if err != nil {
		panic(err)
	}
	return p
}

// Name returns the name of the set that equals p in every value, the order
// included, or "custom".
func (p Params) Name() string {
	for _, set := range namedSets {
		if set.lit == p.lit {
			return set.name
		}
	}
	return customName
}
