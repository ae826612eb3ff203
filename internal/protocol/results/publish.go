package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/google/renameio/v2"
)

// Report is one of the forms in which a run is told.
type Report struct {
	// Path is the file that must go if it gives a verdict that no longer holds, or "".
	Path string
	// Write puts the run's present state there, wholly or not at all.
	Write func() error
}

// Publish writes the reports in order. If one cannot be written, the run has no verdict:
// spoil must record that, and each report is then written again to say so, or else removed.
func Publish(spoil func(message string), reports ...Report) error {
	for failed, report := range reports {
		err := report.Write()
		if err == nil {
			continue
		}
		spoil("writing the reports: " + err.Error())
		for i, again := range reports {
			if again.Write() != nil && i < failed && again.Path != "" {
				err = errors.Join(err, os.Remove(again.Path))
			}
		}
		return err
	}
	return nil
}

// Spoil takes a concluded run's verdict away, for an error.
func (r *Run) Spoil(message string) { r.Errors, r.Verdict = append(r.Errors, message), RunBroken }

// Reports returns those that a concluded run puts in dir. The last is results.json.
func (r *Run) Reports(dir string) []Report {
	file := func(name string, render func() ([]byte, error)) Report {
		path := filepath.Join(dir, name)
		return Report{path, func() error {
			data, err := render()
			if err != nil {
				return err
			}
			return renameio.WriteFile(path, data, 0o666)
		}}
	}
	reports := []Report{file(JUnitFile, r.junit), file(JSONFile, func() ([]byte, error) { return r.sealed(dir) })}
	if r.Coverage == nil {
		return reports
	}
	return append([]Report{{Write: func() error { return WriteCoverage(dir, r.Coverage) }}}, reports...)
}

// sealed renders results.json. A shard's seal covers the coverage file in dir.
func (r *Run) sealed(dir string) (data []byte, err error) {
	if r.Shard != nil {
		if r.Shard.Seal, err = r.seal(dir); err != nil {
			return nil, err
		}
	}
	data, err = json.MarshalIndent(r, "", "  ")
	return append(data, '\n'), err
}

// Write publishes the run's own reports in dir.
func (r *Run) Write(dir string) error { return Publish(r.Spoil, r.Reports(dir)...) }

// Clear removes an earlier run's reports from dir, so that a run which dies leaves none.
// One that cannot be removed spares no other.
func Clear(dir string, more ...string) (failures error) {
	for _, name := range append([]string{JSONFile, JUnitFile, "index.html", CoverageFile, LCOVFile, CoberturaFile}, more...) {
		if err := os.Remove(filepath.Join(dir, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			failures = errors.Join(failures, fmt.Errorf("clearing the last run's report: %w", err))
		}
	}
	return failures
}
