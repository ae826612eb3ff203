package runner

import (
	"os"
	"slices"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
)

// noteSaved reads the saved cases of a user's package.
func (r *run) noteSaved(dir string) error {
	cases, err := savedcase.ReadAll(os.DirFS(dir), dir, savedcase.Dir)
	r.saved = append(r.saved, cases...)
	return err
}

// checkClaims faults each saved case that no worker has claimed. A Go test
// makes its claims as it runs, so no one worker can tell.
func (r *run) checkClaims() {
	if slices.ContainsFunc(r.record.Specs, func(s results.Spec) bool { return s.State == results.Failed }) {
		return // that test may have ended before its claims
	}
	for _, c := range r.saved {
		if !slices.ContainsFunc(r.claimed, func(path string) bool { return path == c.Path || sameFile(path, c.Path) }) {
			r.fault(c.Unclaimed().Error())
		}
	}
}
