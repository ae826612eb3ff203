package place

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/internal/sys/thousands"
)

// Command is for the largest and fastest ECP5. It asks for a rate that few designs reach, and takes what they do.
// At the placer's default weight of 10, a large design's short wires count for more than its slow paths.
const Command = "nextpnr-ecp5 --85k --speed 8 --freq 200 --timing-allow-fail --placer-heap-timingweight 40"

// The limits.
const (
	MaxSeeds  = 25
	timeLimit = 2 * time.Hour // for one placement
	memoryGiB = 16
)

// Sites are the device's main resources.
var Sites = []struct{ Cell, Name string }{
	{"TRELLIS_COMB", "LUTs of 4 inputs"}, {flipFlop, "flip-flops"}, {"MULT18X18D", "18 x 18 multipliers"}, {"DP16KD", "block RAMs of 18 Kib"},
}

// Use is how many of a kind of site a design takes.
type Use struct {
	Used      int `json:"used"`
	Available int `json:"available"`
}

// Placement is the outcome of one seed.
type Placement struct {
	MHz   float64
	Cells map[string]Use
	Path  Path
}

// Place returns a placement for each of the seeds from 1 up. It runs jobs of them at a time, and caches each.
func (t Tools) Place(ctx context.Context, chip *Chip, seeds, jobs int) ([]Placement, error) {
	const product = "report.json"
	placements := make([]Placement, seeds)
	key := cache.Key(t.Version, Command, string(chip.netlist))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for i := range placements {
		group.Go(func() error {
			path, err := cache.Get(ctx, fmt.Sprintf("synthesis/placement-%s-%d", key, i+1), product, func(dir string) error {
				report, err := t.run(ctx, chip, i+1)
				if err != nil {
					return err
				}
				return os.WriteFile(filepath.Join(dir, product), report, 0o644)
			})
			if err != nil {
				return err
			}
			report, err := os.ReadFile(path)
			if err == nil {
				placements[i], err = chip.read(report)
			}
			return err
		})
	}
	return placements, group.Wait()
}

func (t Tools) run(ctx context.Context, chip *Chip, seed int) ([]byte, error) {
	w, err := yosys.OpenFor(t.Yosys)
	if err != nil {
		return nil, err
	}
	defer w.Close()
	w.MemoryGiB = memoryGiB
	if err := w.Write("chip.json", string(chip.netlist)); err != nil {
		return nil, err
	}
	timed, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()
	command := append(strings.Fields(Command), "--json", "chip.json", "--report", "report.json", "--seed", strconv.Itoa(seed))
	command[0] = t.Nextpnr
	log, err := w.Exec(timed, command...)
	switch {
	case err == nil:
		return w.Read("report.json")
	case ctx.Err() != nil:
		return nil, fmt.Errorf("stopped nextpnr: %w", context.Cause(ctx))
	case timed.Err() != nil:
		return nil, fmt.Errorf("stopped nextpnr at the limit of %.0f hours: the design is too large or too crowded", timeLimit.Hours())
	}
	return nil, failure(log, err)
}

var (
	useLine   = regexp.MustCompile(`(\w+): +(\d+)/ *(\d+) +\d+%`)
	errorLine = regexp.MustCompile(`(?m)^ERROR: (.*)`)
)

// failure finds the cause in nextpnr's log.
func failure(log string, exit error) error {
	var lacks []string
	for _, line := range useLine.FindAllStringSubmatch(log, -1) {
		used, _ := strconv.Atoi(line[2])
		available, _ := strconv.Atoi(line[3])
		if used > available {
			name := line[1]
			for _, site := range Sites {
				name = strings.Replace(name, site.Cell, site.Name, 1)
			}
			lacks = append(lacks, fmt.Sprintf("%s %s, and the device has %s", thousands.Format(used), name, thousands.Format(available)))
		}
	}
	if len(lacks) > 0 {
		return errors.New("it needs " + strings.Join(lacks, "; "))
	}
	if cause := errorLine.FindStringSubmatch(log); cause != nil {
		return errors.New("nextpnr: " + cause[1])
	}
	return errors.New(strings.TrimSpace(fmt.Sprintf("nextpnr failed without naming a cause (%v)\n%s", exit, log[max(0, len(log)-1000):])))
}
