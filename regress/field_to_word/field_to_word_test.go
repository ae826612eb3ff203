package fieldtoword

import (
	"testing"

	"github.com/toroid-hdl/toroid/tb/spec"
)

func TestSuite(t *testing.T) { spec.Run(t, "field_to_word") }
