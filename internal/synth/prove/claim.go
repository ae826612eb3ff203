package prove

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/big"
	"os"
	"path/filepath"
	"slices"

	"github.com/toroid-hdl/toroid/internal/sim/source"
	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/vpi"
)

const (
	maxLatency = 1024
	maxDepth   = 1 << 16
	maxNesting = 32 // of lemmas
)

// Validate finds the mistakes that show in a claim alone.
func Validate(claim proof.Claim) error {
	switch c := claim.(type) {
	case proof.Equals:
		if c.Module != "" {
			return fmt.Errorf("its Module is %s, but only a lemma has one: make that the design's Top", c.Module)
		}
		return validateEquals(c, 0)
	case proof.Assertions:
		if c.Depth < 0 || c.Depth > maxDepth {
			return fmt.Errorf("its Depth of %d is not from 0 to %d", c.Depth, maxDepth)
		}
		return harnessOf(c).validate()
	}
	return fmt.Errorf("its claim is a %T, and not a proof.Equals or a proof.Assertions", claim)
}

func validateEquals(c proof.Equals, depth int) error {
	inner := depth > 0 && c.Module == ""
	switch {
	case depth > maxNesting:
		return fmt.Errorf("its lemmas are nested deeper than the limit of %d", maxNesting)
	case c.Reference == "":
		return errors.New("it names no Reference")
	case inner && (c.Reset != "" || c.ActiveLow || c.InValid != "" || c.OutValid != "" || len(c.Held) > 0):
		return fmt.Errorf("the lemma %s has no Module, so its Reset, valid ports and Held are its parent's", c.Reference)
	case c.OutValid != "" && c.InValid == "":
		return fmt.Errorf("the claim of %s has an OutValid, and no InValid", c.Reference)
	}
	for _, lemma := range c.Lemmas {
		if err := validateEquals(lemma, depth+1); err != nil {
			return err
		}
	}
	return harnessOf(c).validate()
}

// Prepare returns the design as its proof sees it: with the claim's files and, for assertions, FORMAL defined and each bind statement carried out.
func Prepare(d vpi.Design, claim proof.Claim) (vpi.Design, error) {
	d.Sources = slices.Clone(d.Sources)
	d.Overlay, d.Defines = withEntries(d.Overlay), withEntries(d.Defines)
	_, assertions := claim.(proof.Assertions)
	if _, defined := d.Defines["FORMAL"]; assertions && !defined {
		d.Defines["FORMAL"] = "1"
	}
	for _, own := range OwnFiles(claim) {
		if err := own.addTo(&d); err != nil {
			return d, fmt.Errorf("the proof's sources: %w", err)
		}
	}
	if !assertions {
		return d, nil
	}
	t, err := textsOf(d)
	if err != nil {
		return d, err
	}
	for _, own := range OwnFiles(claim) {
		if !source.IsFileList(own.Path) && !slices.ContainsFunc(t.files, func(f *text) bool { return f.Path == own.Path }) {
			return d, fmt.Errorf("%s uses nothing in %s, whose statements would go unproved: attach it with a bind outside any module", d.Top, own.Path)
		}
	}
	err = t.carryOutBinds()
	return t.edited(), err
}

func withEntries(m map[string]string) map[string]string {
	c := map[string]string{}
	maps.Copy(c, m)
	return c
}

// OwnFile is a source of a claim's.
type OwnFile struct {
	// Path is absolute, unless the file is in an FS.
	Path string
	FS   fs.FS
}

// OwnFiles returns the sources of a claim and its lemmas, the lemmas' first.
func OwnFiles(claim proof.Claim) (files []OwnFile) {
	var (
		sources []string
		fsys    fs.FS
	)
	switch c := claim.(type) {
	case proof.Equals:
		sources, fsys = c.Sources, c.FS
		for _, lemma := range c.Lemmas {
			files = append(files, OwnFiles(lemma)...)
		}
	case proof.Assertions:
		sources, fsys = c.Sources, c.FS
	}
	for _, path := range sources {
		if absolute, err := filepath.Abs(path); fsys == nil && err == nil {
			path = absolute
		}
		files = append(files, OwnFile{path, fsys})
	}
	return files
}

// addTo leaves a file on the disk to be read like the design's, with what it includes, if that is on the disk too.
func (f OwnFile) addTo(d *vpi.Design) error {
	listed := slices.Contains(d.Sources, f.Path)
	if !listed {
		d.Sources = append(d.Sources, f.Path)
	}
	if f.FS == nil && d.FS == nil {
		return nil
	}
	fsys, name := f.FS, f.Path
	if fsys == nil {
		fsys, name = os.DirFS(filepath.Dir(f.Path)), filepath.Base(f.Path)
	}
	text, err := fs.ReadFile(fsys, name)
	if earlier, supplied := d.Overlay[f.Path]; err == nil && listed && (!supplied || earlier != string(text)) {
		return fmt.Errorf("two files have the name %s", f.Path)
	}
	d.Overlay[f.Path] = string(text)
	return err
}

// harness is what a claim does to the ports.
type harness struct {
	reset     string
	activeLow bool
	held      map[string]uint64
}

func harnessOf(claim proof.Claim) harness {
	if c, ok := claim.(proof.Equals); ok {
		return harness{c.Reset, c.ActiveLow, c.Held}
	}
	c := claim.(proof.Assertions)
	return harness{c.Reset, c.ActiveLow, c.Held}
}

func (h harness) validate() error {
	if _, held := h.held[h.reset]; held {
		return fmt.Errorf("%s is both the Reset and Held", h.reset)
	}
	if h.activeLow && h.reset == "" {
		return errors.New("it is ActiveLow, and names no Reset")
	}
	return nil
}

// resetLevel returns the value of the reset port in a reset, or outside one.
func (h harness) resetLevel(active bool) int64 {
	if active != h.activeLow {
		return 1
	}
	return 0
}

// fit checks that a circuit has the ports.
func (h harness) fit(c *circuit.Circuit) error {
	if err := needBit(c, "Reset", h.reset, "input"); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(h.held)) {
		port, found := c.Port(name)
		switch {
		case !found || port.Direction != "input" || name == c.Clock:
			return fmt.Errorf("%s is Held, but %s has no such input besides its clock", name, c.Module)
		case new(big.Int).SetUint64(h.held[name]).BitLen() > len(port.Bits):
			return fmt.Errorf("%s is Held at %d, which does not fit its %d bits", name, h.held[name], len(port.Bits))
		}
	}
	return nil
}

// assumptions says in words what the harness takes for granted.
func (h harness) assumptions() (lines []string) {
	if h.reset != "" {
		lines = append(lines, fmt.Sprintf("%s is %d in the first cycle", h.reset, h.resetLevel(true)))
	}
	for _, name := range slices.Sorted(maps.Keys(h.held)) {
		lines = append(lines, fmt.Sprintf("%s is held at %d", name, h.held[name]))
	}
	return lines
}

// needBit checks the port that a field of a claim names, if it names one.
func needBit(c *circuit.Circuit, field, name, direction string) error {
	if port, _ := c.Port(name); name != "" && (port.Direction != direction || len(port.Bits) != 1 || name == c.Clock) {
		return fmt.Errorf("the %s is %s, but %s has no such %s of one bit besides its clock", field, name, c.Module, direction)
	}
	return nil
}
