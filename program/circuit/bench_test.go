package circuit

import (
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
)

func BenchmarkCompileMultiplier(b *testing.B) {
	design := designOf("module top(input [7:0] a, b, output [15:0] y); assign y = a * b; endmodule")
	for _, params := range []refmodel.Params{refmodel.Paper(), refmodel.Std128()} {
		b.Run(params.Name(), func(b *testing.B) {
			for b.Loop() {
				r, err := Compile(b.Context(), design, params)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(r.Depth), "levels")
			}
		})
	}
}
