// A module of its own, so that users' modules do not inherit its requirements.
module github.com/toroid-hdl/toroid/internal/compat

go 1.26.0

require (
	golang.org/x/exp v0.0.0-20261121134650-e1094eeca1b5
	golang.org/x/tools v0.53.0
)
