package ci

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/internal/sys/tomlfile"
)

const (
	baselineFormat   = 1
	maxBaselineBytes = 16 << 20
	baselineHeader   = "# The lint warnings and coverage holes that the gate lets pass, since the project had them already.\n" +
		"# \"toroid gate --accept\" writes this file. Each is known by the text of its line, so it lapses when that is edited.\n"
)

// baselineFile is the path of a policy's baseline: ci/gate-baseline.toml for ci/gate.toml.
func baselineFile(policy string) string {
	return strings.TrimSuffix(policy, filepath.Ext(policy)) + "-baseline.toml"
}

// flaw is a lint warning or a coverage hole. It has no line number, so that edits elsewhere leave it the same.
type flaw struct {
	Check string `toml:"check"`          // "lint", or a kind of coverage
	File  string `toml:"file,omitempty"` // from the project's folder; a group's bin has none
	Name  string `toml:"name"`           // of the warning, the kind of branch, the signal or the bin
	Text  string `toml:"text,omitempty"` // of its line
}

func newFlaw(check, file, name, line string) flaw {
	plain := func(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }
	return flaw{check, plain(file), plain(name), plain(strings.Join(strings.Fields(line), " "))}
}

// baseline counts flaws: warnings, branches, bits or bins.
type baseline map[flaw]int

type storedBaseline struct {
	Format int          `toml:"format"`
	Known  []storedFlaw `toml:"known"`
}

type storedFlaw struct {
	flaw
	Count int `toml:"count"`
}

// loadBaseline returns an empty baseline if there is no file.
func loadBaseline(path string) (baseline, error) {
	var stored storedBaseline
	if _, err := tomlfile.Read(path, baselineFormat, maxBaselineBytes, &stored); errors.Is(err, fs.ErrNotExist) {
		return baseline{}, nil
	} else if err != nil {
		return nil, err
	}
	b := baseline{}
	for i, k := range stored.Known {
		if !slices.Contains([]string{"lint", "line", "toggle", "functional"}, k.Check) || k.Name == "" || k.Count < 1 {
			return nil, fmt.Errorf("%s: entry %d needs a check (lint, line, toggle or functional), a name and a count of 1 or more", path, i+1)
		}
		b[newFlaw(k.Check, k.File, k.Name, k.Text)] += k.Count
	}
	return b, nil
}

func (b baseline) write(path string) error {
	stored := storedBaseline{Format: baselineFormat}
	for _, f := range slices.SortedFunc(maps.Keys(b), func(x, y flaw) int {
		return cmp.Or(cmp.Compare(x.Check, y.Check), cmp.Compare(x.File, y.File), cmp.Compare(x.Name, y.Name), cmp.Compare(x.Text, y.Text))
	}) {
		stored.Known = append(stored.Known, storedFlaw{f, b[f]})
	}
	text := bytes.NewBufferString(baselineHeader)
	encoder := toml.NewEncoder(text)
	encoder.Indent = ""
	if err := encoder.Encode(stored); err != nil {
		return err
	}
	if text.Len() > maxBaselineBytes {
		return fmt.Errorf("it would be larger than the limit of %d MiB", maxBaselineBytes>>20)
	}
	return renameio.WriteFile(path, text.Bytes(), 0o666)
}

// total counts the flaws of one check.
func (b baseline) total(check string) (n int) {
	for f, count := range b {
		if f.Check == check {
			n += count
		}
	}
	return n
}

// excuse returns how many of n more flaws the baseline lets pass, and adds those to used. With --accept, all pass.
func (g *gate) excuse(used baseline, f flaw, n int) int {
	if !g.Accept {
		n = min(n, g.baseline[f]-used[f])
	}
	if n > 0 {
		used[f] += n
	}
	return n
}

// noteBaseline says in a check what the baseline did for it. Only a run of everything can tell what is mended.
func (g *gate) noteBaseline(c *check, used baseline, kinds ...string) {
	c.excused = used
	known, needed := 0, 0
	for _, kind := range kinds {
		known, needed = known+g.baseline.total(kind), needed+used.total(kind)
	}
	if needed > 0 {
		c.Summary += fmt.Sprintf("; %d known in the baseline", needed)
	}
	if g.base == "" && !g.Accept && known > needed {
		c.Summary += fmt.Sprintf("; %d of the baseline's are gone, and toroid gate --accept drops them", known-needed)
	}
}

// accept writes the baseline that the checks have gathered, unless one of them failed even so.
func (g *gate) accept() error {
	path, all := baselineFile(g.Policy), baseline{}
	for _, c := range g.checks {
		if maps.Copy(all, c.excused); c.failed() {
			g.explain(path + " is left as it was, since a baseline holds only lint warnings and coverage holes")
			return nil
		}
	}
	if err := all.write(path); err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	g.explain("wrote " + path + ": commit it with the policy")
	return nil
}
