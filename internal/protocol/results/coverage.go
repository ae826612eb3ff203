package results

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
)

// The files of an output folder, if the run measured coverage.
const (
	CoverageFile  = "coverage.json"
	LCOVFile      = "coverage.lcov"
	CoberturaFile = "cobertura.xml"
)

// gatherCoverage moves the specs' coverage to the run. A spec that did not pass
// has verified nothing, so what it reached does not count.
func (r *Run) gatherCoverage() {
	for i, s := range r.Specs {
		if r.Specs[i].Coverage = nil; s.Coverage == nil {
			continue
		}
		r.Coverage = cmp.Or(r.Coverage, &coverage.Data{})
		if s.State != Passed {
			continue
		}
		if err := r.Coverage.Merge(s.Coverage); err != nil && !slices.Contains(r.Errors, err.Error()) {
			r.Errors = append(r.Errors, err.Error())
		}
	}
	if r.Coverage != nil && r.Proving == settings.AllProofs {
		r.Coverage.RequireProofs()
	}
	for _, s := range r.Specs {
		if r.Coverage != nil && s.Unit != "" {
			r.Coverage.AddSpec(s.Unit, s.Name, s.State == Passed)
		}
	}
}

// WriteCoverage puts the data and its exports in dir, each one atomically. Paths
// below the current folder become relative to it.
func WriteCoverage(dir string, data *coverage.Data) error {
	here, err := os.Getwd()
	if err != nil {
		return err
	}
	if data, err = data.Relative(here); err != nil {
		return err
	}
	report := data.Report()
	export := func(name string, write func(io.Writer) error) error {
		var text bytes.Buffer
		if err := write(&text); err != nil {
			return err
		}
		return renameio.WriteFile(filepath.Join(dir, name), text.Bytes(), 0o666)
	}
	return errors.Join(data.Write(filepath.Join(dir, CoverageFile)),
		export(LCOVFile, report.WriteLCOV), export(CoberturaFile, report.WriteCobertura))
}

func (r *Run) readCoverage(dir string) (err error) {
	if r.Coverage, err = coverage.Read(filepath.Join(dir, CoverageFile)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
