package vip_test

import (
	"fmt"
	"testing"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/sys/gotest"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vip"
	"github.com/toroid-hdl/toroid/vpi"
)

// The design has a root of its own, and gives signed results of 100 bits in bit-reversed order.
func Example() {
	Describe("gl_ntt8", spec.On(vpi.Icarus), vip.NTT{
		Degree: 8, Root: 1 << 36, Results: vip.Signed,
		Wiring: vip.Wiring{
			Design: vip.Design{Top: "gl_ntt8", Sources: []string{"../examples/accelerator/gl_ntt8.sv"}},
			Clock:  "aclk", Reset: "aresetn", ActiveLow: true, Latency: 3, FullRate: true,
			In:  vip.Port{Valid: "s_tvalid", Ready: "s_tready", Data: []string{"s_poly"}},
			Out: vip.Port{Valid: "m_tvalid", Ready: "m_tready", Data: []string{"m_slots"}, Width: 100, Order: vip.BitReversed(8)},
		},
	}.Specs)

	// In a suite this is: func TestAccelerator(t *testing.T)
	gotest.Run(func(t *testing.T) { spec.Run(t, "accelerator") })
	// Output: PASS
}

// The slots of the polynomial X are the odd powers of the root.
func ExampleNTT_Transform() {
	slots, err := vip.NTT{Degree: 2, Root: 1 << 48}.Transform([]uint64{0, 1})
	fmt.Printf("%#x %v\n", slots, err)
	// Output: [0x1000000000000 0xfffeffff00000001] <nil>
}
