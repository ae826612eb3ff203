package report

import (
	"cmp"
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/vpi"
)

// What a page may spend on its waveforms.
const (
	maxReruns    = 3
	maxRerunTime = 30 * time.Second
	// A spec of more cycles waits for the others, and runs again only if it was quick, as one that idles until a timeout is.
	fewCycles = 50_000
)

// drawWaves gives a waveform to the failures that can have one cheaply. The page does without the others.
func drawWaves(ctx context.Context, failures []*failure, options *runner.Options) {
	ctx, cancel := context.WithTimeout(ctx, maxRerunTime)
	defer cancel()
	reruns := 0
	long := func(f *failure) uint64 { return min(f.Specs[0].Cycles/(fewCycles+1), 1) }
	for _, f := range slices.SortedStableFunc(slices.Values(failures), func(a, b *failure) int { return cmp.Compare(long(a), long(b)) }) {
		switch s := f.Specs[0]; {
		case s.Cause != results.Check || s.Sim == "":
		case filepath.Ext(s.Waves) == ".vcd":
			f.Waveform = drawFile(s.Waves, failedAt(s.Message))
		case s.Sim == results.Prover:
		case options != nil && (long(f) == 0 || s.Seconds < maxRerunTime.Seconds()) && reruns < maxReruns && ctx.Err() == nil:
			reruns++
			f.Waveform = rerun(ctx, s, *options)
		}
	}
}

// rerun draws a spec's waves, if it fails again just as it did.
func rerun(ctx context.Context, s results.Spec, like runner.Options) *waveform {
	out, err := os.MkdirTemp("", "toroid-waves-")
	if err != nil {
		return nil
	}
	defer func() { _ = os.RemoveAll(out) }()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	go stopWhenFull(ctx, out, stop)
	options := runner.Options{
		Settings: settings.Settings{
			Tier: like.Settings.Tier, Seed: like.Settings.Seed, RTL: like.Settings.RTL,
			Simulator: vpi.Simulator(s.Sim), Waves: "vcd", Out: out,
		},
		Filter:  wire.Filter{Focus: regexp.MustCompile("^" + shell.Literal(s.Name) + "$")},
		Builtin: like.Builtin, Binaries: like.Binaries, Overlay: like.Overlay, Jobs: 1, Progress: io.Discard,
	}
	if s.Seed != nil {
		options.Settings.Seed, s.Seed = *s.Seed, nil
	}
	if s.Package != "" {
		options.Packages = []string{s.Package}
	}
	for _, again := range runner.Run(ctx, options).Specs {
		if again.Title() == s.Title() && again.Message == s.Message {
			return drawFile(again.Waves, failedAt(s.Message))
		}
	}
	return nil
}

// stopWhenFull calls stop once dir holds a file that is too large to draw.
func stopWhenFull(ctx context.Context, dir string, stop func()) {
	for {
		select {
		case <-ctx.Done():
			return
		case <-time.After(200 * time.Millisecond):
		}
		files, _ := fs.Glob(os.DirFS(dir), "*/*.vcd")
		for _, name := range files {
			if info, err := os.Stat(filepath.Join(dir, name)); err == nil && info.Size() > maxVCDBytes {
				stop()
			}
		}
	}
}
