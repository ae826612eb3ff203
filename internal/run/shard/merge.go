package shard

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

// Stored is a record, and the folder that it came from.
type Stored struct {
	Dir string
	*results.Run
}

// Read loads the record in dir, and checks that its files are whole.
func Read(dir string) (Stored, error) {
	run, err := results.Read(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return Stored{}, fmt.Errorf("a shard is missing, or never ended: %w", err)
	} else if err != nil {
		return Stored{}, err
	}
	return Stored{dir, run}, run.Verify(dir)
}

// Merge returns the concluded run that the shards make up. It fails unless they are all of one run's shards, each once.
func Merge(shards []Stored) (*results.Run, error) {
	run, err := MergeAll(shards)
	if err == nil {
		run.Conclude()
	}
	return run, err
}

// MergeAll is [Merge], for a caller that has more to add before it concludes the run.
func MergeAll(shards []Stored) (*results.Run, error) {
	run, err := MergeSome(shards)
	if err != nil {
		return nil, err
	}
	first, present := shards[0].Shard, map[int]bool{}
	for _, s := range shards {
		present[s.Shard.Index] = true
	}
	var missing []string
	for index := 1; index <= first.Count; index++ {
		if !present[index] {
			missing = append(missing, strconv.Itoa(index))
		}
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("missing shards: %s, of %d", brief(missing), first.Count)
	}
	run.RequireWork(first.Focus != "", slices.ContainsFunc(shards, func(s Stored) bool { return s.Shard.RTLUsed }))
	return run, nil
}

func brief(names []string) string {
	const most = 20
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// MergeSome joins shards of one run, of which some may be missing. Its result is
// not concluded, and the caller must see that it does not pass.
func MergeSome(shards []Stored) (*results.Run, error) {
	if err := checkKinship(shards); err != nil {
		return nil, err
	}
	shards = slices.SortedFunc(slices.Values(shards), func(a, b Stored) int { return cmp.Compare(a.Shard.Index, b.Shard.Index) })
	run := *shards[0].Run
	run.Shard, run.Specs, run.NotRun, run.Coverage, run.Plans = nil, nil, nil, nil, nil
	if origin := shards[0].Shard.Origin; origin.Command != "fuzz" {
		run.Plans = &results.Plans{Units: origin.Units, Narrowed: origin.Sim != "" || origin.Focus != ""}
	}
	places := map[[2]string]int{}
	for _, part := range shards {
		run.Seconds = max(run.Seconds, part.Seconds)
		run.Stopped, run.NotRun = cmp.Or(run.Stopped, part.Stopped), append(run.NotRun, part.NotRun...)
		if part.Coverage != nil {
			run.Coverage = cmp.Or(run.Coverage, &coverage.Data{})
			if err := run.Coverage.Merge(part.Coverage); err != nil {
				return nil, fmt.Errorf("%s: %w", part.Dir, err)
			}
		}
		earlier := len(run.Specs)
		for _, s := range part.Specs {
			s.Waves = part.locate(s.Waves)
			key := [2]string{s.Package, s.Title()}
			switch i, seen := places[key]; {
			case !seen || i >= earlier:
				places[key], run.Specs = len(run.Specs), append(run.Specs, s)
			case part.Shard.Command == "fuzz" || s.State == results.Failed && s.Tier == "": // every shard meets a suite's failed set-up
				run.Specs[i] = results.Join([]results.Spec{run.Specs[i], s})
			default:
				return nil, fmt.Errorf("%s has a duplicate of the spec %q, which another shard ran", part.Dir, s.Title())
			}
		}
	}
	return &run, nil
}

// checkKinship fails unless the records are different, complete shards of one run.
func checkKinship(shards []Stored) error {
	if len(shards) == 0 {
		return errors.New("there is no shard")
	}
	seen := map[int]string{}
	for _, s := range shards {
		if s.Shard == nil {
			return fmt.Errorf("%s holds a whole run, and not a shard from --shard; \"toroid coverage\" merges the coverage of whole runs", s.Dir)
		}
		if !s.Shard.Complete {
			return fmt.Errorf("shard %v in %s is incomplete: %s", s.Shard.Part, s.Dir, strings.Join(s.Errors, "\n"))
		}
		if how := s.Differs(shards[0].Run); how != "" {
			return fmt.Errorf("%s is not of the same run as %s: it has %s", s.Dir, shards[0].Dir, how)
		}
		if other, taken := seen[s.Shard.Index]; taken {
			return fmt.Errorf("duplicate shard: %s and %s are both %v", other, s.Dir, s.Shard.Part)
		}
		seen[s.Shard.Index] = s.Dir
	}
	return nil
}

// locate finds a shard's waves if they have moved with its folder.
func (s Stored) locate(waves string) string {
	if below, err := filepath.Rel(s.Shard.Out, waves); waves != "" && err == nil && filepath.IsLocal(below) {
		if _, err := os.Stat(filepath.Join(s.Dir, below)); err == nil {
			return filepath.Join(s.Dir, below)
		}
	}
	return waves
}
