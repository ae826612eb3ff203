package prove

import (
	"errors"

	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/vpi"
)

func (s *session) proveAssertions(vpi.Design, proof.Assertions) error {
	return errors.New("assertions have no engine")
}
