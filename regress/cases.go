package regress

import (
	"embed"

	"github.com/toroid-hdl/toroid/internal/worker/harness"
)

// cases are the suites' saved cases, which an installed binary replays from any folder.
//
//go:embed */testdata/cases
var cases embed.FS

func init() { harness.EmbedCases(cases, "regress") }
