package main

import (
	"bytes"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/google/pprof/profile"

	"github.com/toroid-hdl/toroid/rtl"
)

// The rows that measure the built-in regressions.

// editToVerdict times "toroid regress --unit modred", on both simulators, after an
// edit that no cache has seen. One that breaks the unit also costs a build with waves.
func editToVerdict(breaking bool) func(*lab) (measurement, error) {
	return func(l *lab) (measurement, error) {
		var seconds []float64
		for range 4 {
			took, err := l.editAndRegress(breaking)
			if err != nil {
				return measurement{}, err
			}
			seconds = append(seconds, took.Seconds())
		}
		took := median(seconds[1:]) // The first may have compiled Verilator's runtime.
		return measurement{ours: duration(took), figure: took}, nil
	}
}

func (l *lab) editAndRegress(breaking bool) (time.Duration, error) {
	edit := rand.Text()
	tree := filepath.Join(l.dir, edit)
	if err := os.CopyFS(tree, rtl.FS); err != nil {
		return 0, err
	}
	path := filepath.Join(tree, "arith", "modred.sv")
	text, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	wantStatus := 0
	if breaking {
		text, wantStatus = bytes.Replace(text, []byte("out_data_o <= "), []byte("out_data_o <= 64'd1 + "), 1), 1
	}
	if err := os.WriteFile(path, append(text, "// "+edit+"\n"...), 0o644); err != nil {
		return 0, err
	}
	cmd := exec.CommandContext(l.ctx, l.toroid, "regress", "--unit", "modred", "--seed", "1", "--rtl", tree, "--out", tree+".out")
	cmd.Dir = l.dir
	start := time.Now()
	output, err := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != wantStatus {
		return 0, errors.Join(err, fmt.Errorf("the regression should have ended with status %d:\n%s", wantStatus, output))
	}
	return time.Since(start), nil
}

// modelShare profiles the smoke tier of pbs on Verilator. The model has every
// sample with refmodel on its stack, key generation too. Builds are other processes.
func modelShare(l *lab) (measurement, error) {
	path := filepath.Join(l.dir, "pbs.profile")
	cmd := exec.CommandContext(l.ctx, "go", "test", "./regress/pbs", "-cpuprofile", path, "-o", filepath.Join(l.dir, "pbs.test"))
	cmd.Env = append(os.Environ(), "TOROID_SIM=verilator", "TOROID_TIER=smoke", "TOROID_OUT="+filepath.Join(l.dir, "pbs.out"))
	if output, err := cmd.CombinedOutput(); err != nil {
		return measurement{}, fmt.Errorf("%w\n%s", err, output)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return measurement{}, err
	}
	p, err := profile.ParseData(data)
	if err != nil {
		return measurement{}, err
	}
	var model, all float64
	for _, sample := range p.Sample {
		seconds := float64(sample.Value[0]*p.Period) / 1e9
		if all += seconds; slices.ContainsFunc(sample.Location, inModel) {
			model += seconds
		}
	}
	if model == 0 {
		return measurement{}, errors.New("the profile has no sample in the model")
	}
	return measurement{ours: duration(model), theirs: duration(all) + " in all", figure: 100 * model / all}, nil
}

func inModel(l *profile.Location) bool {
	return slices.ContainsFunc(l.Line, func(line profile.Line) bool {
		return strings.HasPrefix(line.Function.Name, "github.com/toroid-hdl/toroid/refmodel")
	})
}
