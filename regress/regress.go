// Package regress links the built-in suites, one for each RTL unit, into a
// program that imports it. Each suite also runs alone under "go test".
package regress

import (
	_ "github.com/toroid-hdl/toroid/regress/blind_rotate"
	_ "github.com/toroid-hdl/toroid/regress/butterfly"
	_ "github.com/toroid-hdl/toroid/regress/centred_switch"
	_ "github.com/toroid-hdl/toroid/regress/decompose"
	_ "github.com/toroid-hdl/toroid/regress/external_product"
	_ "github.com/toroid-hdl/toroid/regress/field_to_word"
	_ "github.com/toroid-hdl/toroid/regress/intt"
	_ "github.com/toroid-hdl/toroid/regress/karatsuba"
	_ "github.com/toroid-hdl/toroid/regress/keyswitch"
	_ "github.com/toroid-hdl/toroid/regress/modadd"
	_ "github.com/toroid-hdl/toroid/regress/modmul"
	_ "github.com/toroid-hdl/toroid/regress/modred"
	_ "github.com/toroid-hdl/toroid/regress/modshift"
	_ "github.com/toroid-hdl/toroid/regress/modsub"
	_ "github.com/toroid-hdl/toroid/regress/modswitch"
	_ "github.com/toroid-hdl/toroid/regress/ntt"
	_ "github.com/toroid-hdl/toroid/regress/pbs"
	_ "github.com/toroid-hdl/toroid/regress/poly_rotate"
	_ "github.com/toroid-hdl/toroid/regress/processor"
	_ "github.com/toroid-hdl/toroid/regress/sample_extract"
)
