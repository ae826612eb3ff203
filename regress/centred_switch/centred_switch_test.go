package centredswitch

import (
	"testing"

	"github.com/toroid-hdl/toroid/tb/spec"
)

func TestSuite(t *testing.T) { spec.Run(t, "centred_switch") }
