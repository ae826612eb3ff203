package channel

import (
	"slices"

	"github.com/toroid-hdl/toroid/tb/internal/handshake"
)

// resetGrace is the clock edges that a design may take to lower VALID in a long
// reset. The protocol gives none, but resets are often pipelined.
const resetGrace = 8

// The rules that AXI4 and AXI4-Stream share.
var (
	validInReset    = &handshake.Rule{Name: "valid-in-reset", Text: "VALID must be low during a reset"}
	validAfterReset = &handshake.Rule{Name: "valid-after-reset", Text: "VALID must be low at the first clock edge after a reset"}
	controlKnown    = &handshake.Rule{Name: "control-known", Text: "a control signal must not be X or Z"}
	dataKnown       = &handshake.Rule{Name: "data-known", Text: "a byte lane in use must not be X or Z"}
	finished        = &handshake.Rule{Name: "finished", Text: "nothing may be under way when the test ends"}
)

// Rules returns those, and a protocol's own.
func Rules(own ...*handshake.Rule) []*handshake.Rule {
	return slices.Concat(handshake.StreamRules, []*handshake.Rule{validInReset, validAfterReset, controlKnown, dataKnown, finished}, own)
}
