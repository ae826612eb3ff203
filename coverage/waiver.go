package coverage

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// waiver excuses blocks, bits or bins. It finds its target by text, never by a line's number.
type waiver struct {
	File                  string
	Line, Through, Branch string
	Occurrence            int
	Signal                string
	Bits                  *bitSet
	Bin                   string
	Reason                string
}

func (w waiver) validate() error {
	switch {
	case blank(w.Reason):
		return errors.New("it needs a reason")
	case w.Bin != "" && (w.File+w.Line+w.Signal != "" || w.Occurrence != 0):
		return errors.New("a bin takes no file, line or signal")
	case w.Bin == "" && (blank(w.File) || blank(w.Line+w.Signal)):
		return errors.New("it needs a bin, or a file with a line or a signal")
	case w.Through+w.Branch != "" && (blank(w.Line) || w.Signal != ""):
		return errors.New("through and branch go with a line, and no signal")
	case w.Bits != nil && (w.Signal == "" || len(*w.Bits) == 0):
		return errors.New("bits go with a signal, and must not be empty")
	case w.Occurrence < 0 || w.Occurrence > 0 && blank(w.Line):
		return errors.New("occurrence goes with a line, and counts from 1")
	}
	return nil
}

func (w waiver) String() string {
	switch {
	case w.Bin != "":
		return "the bin " + w.Bin
	case w.Bits != nil:
		return fmt.Sprintf("%s[%v] in %s", w.Signal, w.Bits, w.File)
	case w.Signal != "":
		return w.Signal + " in " + w.File
	}
	return fmt.Sprintf("%q in %s", w.Line, w.File)
}

func (w waiver) kind() Kind {
	switch {
	case w.Bin != "":
		return Function
	case w.Signal != "":
		return Toggle
	}
	return Line
}

// apply marks the holes that the waiver names, and returns why it is stale, if it is.
func (w waiver) apply(r *Report) error {
	names, err := w.selector(r)
	if err != nil {
		return w.unlessOptional(err)
	}
	var found bitSet
	var stale error
	for i := range r.Items {
		item := &r.Items[i]
		if item.Kind != w.kind() || !names(item) {
			continue
		}
		bits := item.bits
		if w.Bits != nil {
			bits = bits.without(bits.without(*w.Bits))
		}
		holes := bits.without(item.covered)
		if found = found.union(bits); len(holes) < len(bits) && stale == nil {
			stale = fmt.Errorf("%s is covered", item.describe(bits.without(holes)))
		}
		if len(holes) > 0 {
			item.waived, item.Reason = item.waived.union(holes), strings.TrimSpace(w.Reason)
		}
	}
	if len(found) == 0 || w.Bits != nil && len(w.Bits.without(found)) > 0 {
		return w.unlessOptional(errGone)
	}
	return stale
}

var (
	errGone       = errors.New("its target is gone")
	errUnmeasured = errors.New("nothing was measured in its file")
	routine       = regexp.MustCompile(`\b(?:end)?(?:package|function|task)\b`)
)

// unlessOptional lets a waiver of a package or of a routine find nothing, since Verilator counts there in some builds only.
func (w waiver) unlessOptional(err error) error {
	if (errors.Is(err, errGone) || errors.Is(err, errUnmeasured)) && w.kind() == Line && routine.MatchString(w.Line+" "+w.Through) {
		return nil
	}
	return err
}

func (w waiver) selector(r *Report) (func(*Item) bool, error) {
	if w.Bin != "" {
		matches := glob(w.Bin)
		return func(item *Item) bool { return matches(item.Name) }, nil
	}
	paths := slices.DeleteFunc(r.Paths(), func(path string) bool { return !strings.HasSuffix("/"+path, "/"+filepath.Clean(w.File)) })
	if len(paths) > 1 {
		return nil, fmt.Errorf("its file may be %s or %s: give more of the path", paths[0], paths[1])
	} else if len(paths) == 0 {
		return nil, errUnmeasured
	}
	first, last, err := w.span(r.lines(paths[0]))
	signal := glob(w.Signal)
	return func(item *Item) bool {
		return item.Path == paths[0] && (w.Line == "" || first <= item.Line && item.Line <= last) &&
			(w.Signal == "" || signal(item.Name)) && (w.Branch == "" || item.Name == w.Branch)
	}, err
}

// span returns the numbers of the first and last lines that the waiver names.
func (w waiver) span(lines []string) (first, last int, err error) {
	if w.Line == "" {
		return 0, 0, nil
	}
	starts := linesWith(lines, w.Line)
	switch {
	case len(starts) < max(w.Occurrence, 1):
		return 0, 0, errors.New("its line is gone")
	case len(starts) > 1 && w.Occurrence == 0:
		return 0, 0, fmt.Errorf("lines %d and %d both hold its text: quote more, or give an occurrence", starts[0], starts[1])
	}
	first = starts[max(w.Occurrence, 1)-1]
	if w.Through == "" {
		return first, first, nil
	}
	ends := linesWith(lines[first-1:], w.Through)
	if len(ends) == 0 {
		return 0, 0, fmt.Errorf("no later line holds %q", w.Through)
	}
	return first, first + ends[0] - 1, nil
}

// linesWith returns the numbers of the lines that hold text, whatever their spacing.
func linesWith(lines []string, text string) (numbers []int) {
	squeeze := func(s string) string { return strings.Join(strings.Fields(s), "") }
	for i, line := range lines {
		if strings.Contains(squeeze(line), squeeze(text)) {
			numbers = append(numbers, i+1)
		}
	}
	return numbers
}
