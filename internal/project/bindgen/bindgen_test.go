package bindgen

import (
	"fmt"
	"go/token"
	"testing"
)

func TestFieldNames(t *testing.T) {
	for port, want := range map[string]string{
		"data_i": "DataI", "type": "Type", "range": "Range", "lane_0": "Lane_0", "a": "A", "a_i": "AI",
		"A": "X_A", "AI": "X_AI", "dataIn": "X_dataIn", "a_b_c": "X_a_b_c", "_x": "X__x",
		"HADDR": "HADDR", "ARESETn": "ARESETn", "RST_N": "RST_N", "a.b": "X_a_b_1eef715d",
	} {
		if got := Field(port); got != want {
			t.Errorf("Field(%q) = %s, want %s", port, got, want)
		}
	}
}

func TestNoTwoShortNamesShareAField(t *testing.T) {
	owners := map[string]string{}
	var extend func(name string)
	extend = func(name string) {
		for _, c := range `aAxX0_$"` {
			port := name + string(c)
			field := Field(port)
			if other, taken := owners[field]; taken || !token.IsIdentifier(field) || !token.IsExported(field) {
				t.Fatalf("%q gives field %q, which is invalid or also that of %q", port, field, other)
			}
			if owners[field] = port; len(port) < 5 {
				extend(port)
			}
		}
	}
	extend("")
}

func TestParameters(t *testing.T) {
	for text, want := range map[string]string{
		"8": "8", "-3": "-3", "010": "10", "0x10": "16", "8'hFF": "255", "'b1_0": "2", "1.5": "float64(1.5)", "2.0": "float64(2)",
		"fast": `"fast"`, `"12"`: `"12"`, "inf": `"inf"`, "": `""`,
		"64'hFFFFFFFF00000001": `func() *big.Int { n, _ := new(big.Int).SetString("18446744069414584321", 10); return n }()`,
		"8'hXX":                "error", "12abc": "error",
	} {
		value, err := ParseParameter(text)
		got := goLiteral(value)
		if err != nil {
			got = "error"
		}
		if got != want {
			t.Errorf("%s: got %s (%v), want %s", text, got, err, want)
		}
	}
}

func ExampleTypeName() {
	fmt.Println(TypeName("uart_tx"), TypeName("_9$top"), TypeName("AXI"))
	// Output: UartTx M9Top Axi
}
