package results

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// MaxShards is the most parts that a run can have.
const MaxShards = 10_000

// Part says which of a run's shards is meant, counting from 1.
type Part struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// ParsePart reads a part that is written as I/N.
func ParsePart(text string) (Part, error) {
	before, after, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(strings.TrimSpace(before))
	count, countErr := strconv.Atoi(strings.TrimSpace(after))
	if p := (Part{index, count}); indexErr == nil && countErr == nil && p.valid() {
		return p, nil
	}
	return Part{}, fmt.Errorf("%q is not I/N, as in 1/4, with I from 1 to N and N at most %d", text, MaxShards)
}

func (p Part) valid() bool { return 1 <= p.Index && p.Index <= p.Count && p.Count <= MaxShards }

func (p Part) String() string { return fmt.Sprintf("%d/%d", p.Index, p.Count) }

// Shard marks a record as one part of a run.
type Shard struct {
	Part
	Origin
	Complete bool   `json:"complete"` // it reached the end of its share, or its limit of failures
	RTLUsed  bool   `json:"rtl_used"` // one of its suites followed --rtl
	Out      string `json:"out"`      // the folder that its specs' waves were written to
	Seal     Seal   `json:"seal"`
}

// Origin is what the shards of one run have in common, beside their seeds and tier.
type Origin struct {
	Command  string   `json:"command"` // "regress" or "fuzz"
	Packages []string `json:"packages,omitempty"`
	Units    []string `json:"units,omitempty"`
	Focus    string   `json:"focus,omitempty"`
	Sim      string   `json:"sim,omitempty"`
	Coverage string   `json:"coverage,omitempty"`
	Waves    string   `json:"waves,omitempty"`
	For      string   `json:"for,omitempty"`

	// SHA-256 digests.
	Binary  string `json:"binary,omitempty"` // of toroid itself, if it holds the suites
	Suites  string `json:"suites,omitempty"` // of the packages' Go code and testdata
	Sources string `json:"sources"`          // of the selected specs' RTL
	Plan    string `json:"plan,omitempty"`   // of the specs' names, and who runs each
}

// Seal holds digests that show whether a shard's files are still what it wrote.
type Seal struct {
	Specs    string `json:"specs"`
	Coverage string `json:"coverage,omitempty"`
}

// Differs says how one shard shows that it is not of the same run as another, or returns "".
func (r *Run) Differs(other *Run) string {
	traits := func(r *Run) [][2]string {
		s := r.Shard
		return [][2]string{
			{"another command", s.Command},
			{"another number of shards", strconv.Itoa(s.Count)},
			{"another --seed", strconv.FormatUint(r.Seed, 10)},
			{"another --seeds", strconv.Itoa(max(r.Seeds, 1))},
			{"another --tier", r.Tier},
			{"another --sim", s.Sim},
			{"another --proofs", string(r.Proving)},
			{"another --unit", strings.Join(s.Units, ", ")},
			{"another --focus", s.Focus},
			{"another --coverage", s.Coverage},
			{"another --waves", s.Waves},
			{"another --for", s.For},
			{"other packages", strings.Join(s.Packages, ", ")},
			{"another toroid binary", s.Binary},
			{"other Go sources or testdata", s.Suites},
			{"other RTL sources", s.Sources},
			{"another list of specs", s.Plan},
			{"another choice of --rtl", strconv.FormatBool(r.RTL != "")},
		}
	}
	brief := func(value string) string {
		if len(value) == 2*sha256.Size && strings.Trim(value, "0123456789abcdef") == "" {
			return value[:12]
		}
		return cmp.Or(value, "none")
	}
	theirs := traits(other)
	for i, ours := range traits(r) {
		if ours != theirs[i] {
			return fmt.Sprintf("%s (%s against %s)", ours[0], brief(ours[1]), brief(theirs[i][1]))
		}
	}
	return ""
}

// seal digests what decides a shard's verdict, and the coverage file in dir.
// Stored shards depend on exactly this recipe.
func (r *Run) seal(dir string) (Seal, error) {
	h := sha256.New()
	fmt.Fprintln(h, r.Shard.Index, r.Shard.Count, r.Shard.Complete, len(r.Errors))
	for _, s := range r.Specs { // as runes, since JSON replaces each invalid byte as that conversion does
		fmt.Fprintln(h, []rune(s.Package), []rune(s.Unit), []rune(s.Name), s.Sim, *cmp.Or(s.Seed, &r.Seed), s.State, s.Cause)
	}
	seal := Seal{Specs: fmt.Sprintf("%x", h.Sum(nil))}
	data, err := os.ReadFile(filepath.Join(dir, CoverageFile))
	if errors.Is(err, fs.ErrNotExist) {
		return seal, nil
	}
	seal.Coverage = fmt.Sprintf("%x", sha256.Sum256(bytes.TrimSpace(data)))
	return seal, err
}

// Verify checks that a record which was read from dir is whole.
func (r *Run) Verify(dir string) error {
	again := *r
	again.count()
	switch {
	case again.Passed != r.Passed || again.Failed != r.Failed || again.Skipped != r.Skipped || again.Verdict != r.Verdict:
		return fmt.Errorf("%s is truncated or damaged: its counts or its verdict do not follow from its specs", filepath.Join(dir, JSONFile))
	case r.Shard == nil:
		return nil
	}
	switch seal, err := r.seal(dir); {
	case err != nil:
		return err
	case seal.Specs != r.Shard.Seal.Specs || !r.Shard.valid():
		return fmt.Errorf("%s is truncated or damaged: these are not the specs that the shard wrote", filepath.Join(dir, JSONFile))
	case seal.Coverage != r.Shard.Seal.Coverage:
		return fmt.Errorf("%s is missing, or not the one that the shard wrote", filepath.Join(dir, CoverageFile))
	}
	return nil
}
