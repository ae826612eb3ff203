package proof_test

import (
	"fmt"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/gotest"
)
