package regress

import (
	"embed"
	"io/fs"
)

//go:embed */plan.toml
var plans embed.FS

// Units returns the names of the built-in units, sorted.
func Units() (names []string) {
	folders, _ := fs.ReadDir(plans, ".") // an embedded root is always there
	for _, folder := range folders {
		names = append(names, folder.Name())
	}
	return names
}
