package budgets

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"text/tabwriter"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/printable"
	"github.com/toroid-hdl/toroid/internal/sys/tomlfile"
)

const (
	fileFormat   = 1
	maxFileBytes = 1 << 20
)

// A File is a file of figures: budgets that a run can measure again.
type File struct {
	Budgets []Budget
	text    string
}

// Parse reads the text of a file of figures.
func Parse(text string) (*File, error) {
	var stored struct {
		Format  int      `toml:"format"`
		Budgets []Budget `toml:"budget"`
	}
	if _, err := tomlfile.DecodeStrictly(text, fileFormat, &stored); err != nil {
		return nil, err
	}
	if len(stored.Budgets) == 0 {
		return nil, errors.New("it has no budget")
	}
	return &File{stored.Budgets, text}, Validate(stored.Budgets)
}

// Read loads a file of figures.
func Read(path string) (*File, error) {
	text, err := tomlfile.ReadText(path, maxFileBytes)
	if err != nil {
		return nil, err
	}
	f, err := Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

// Update gives the budgets in the file at path the figures that a passing run has measured, and prints
// old beside new. It leaves the rest of the text as it is, and on any error the whole file.
func Update(path string, run *results.Run, w io.Writer) error {
	if run.Verdict != results.RunPassed {
		return fmt.Errorf("%s is left as it was, since the run did not pass", path)
	}
	f, err := Read(path) // as it is now, since a run is long
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(printable.Writer(w), 0, 0, 2, ' ', 0)
	rows, figures, changed, unmeasured := "\nold\tnew\tbudget\n", make([]float64, len(f.Budgets)), 0, 0
	for i, b := range f.Budgets {
		switch figures[i], err = b.measure(run.Specs); {
		case errors.Is(err, errUnmeasured):
			figures[i], unmeasured = b.Figure(), unmeasured+1
		case err != nil:
			return fmt.Errorf("%s is left as it was: %w", path, err)
		case figures[i] != b.Figure():
			rows, changed = rows+fmt.Sprintf("%s\t%s\t%s\n", Format(b.Figure()), Format(figures[i]), printable.Line(b.String())), changed+1
		}
	}
	if unmeasured == len(figures) {
		return fmt.Errorf("the run measured none of the figures in %s: check --tier, --unit and --focus", path)
	}
	if changed > 0 {
		if err := f.write(path, figures); err != nil {
			return fmt.Errorf("%s is left as it was: %w", path, err)
		}
		fmt.Fprint(table, rows)
		_ = table.Flush()
	}
	fmt.Fprintf(printable.Writer(w), "\n%s: %d changed, %d unchanged, %d not measured by this run\n", path, changed, len(figures)-changed-unmeasured, unmeasured)
	return nil
}

// figureText matches a figure's key, with its number in the group, or else a comment or a string, which may look like one.
var figureText = regexp.MustCompile(`\b(?:max|exact)[ \t]*=[ \t]*([-+.\w]+)|#.*|(?s:'''.*?'''|"""(?:\\.|[^\\])*?""")|'[^'\n]*'|"(?:\\.|[^"\\\n])*"`)

// write changes the numbers in place, so that comments and layout stay. It reads the result back before it trusts it.
func (f *File) write(path string, figures []float64) error {
	places := slices.DeleteFunc(figureText.FindAllStringSubmatchIndex(f.text, -1), func(m []int) bool { return m[2] < 0 })
	text := f.text
	for i := min(len(places), len(figures)) - 1; i >= 0; i-- {
		if number := Format(figures[i]); figures[i] != f.Budgets[i].Figure() {
			if math.Abs(figures[i]) >= 1<<53 { // as an integer of TOML's it would not be a float64
				number = strconv.FormatFloat(figures[i], 'e', -1, 64)
			}
			text = text[:places[i][2]] + number + text[places[i][3]:]
		}
	}
	again, err := Parse(text)
	if err != nil || !slices.EqualFunc(again.Budgets, figures, func(b Budget, figure float64) bool { return b.Figure() == figure }) {
		return errors.New("its figures cannot be found in its text: write each as max = 12 or exact = 12, with no quotes")
	}
	if path, err = filepath.EvalSymlinks(path); err != nil {
		return err
	}
	return renameio.WriteFile(path, []byte(text), 0o666)
}
