package verify

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	html "github.com/toroid-hdl/toroid/internal/run/report"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/run/shard"
)

// Report returns the command "toroid report".
func Report() *cobra.Command {
	var out string
	cmd := &cobra.Command{
		Use:   "report DIR... --out DIR",
		Short: "Merge the shards of a run into one set of reports",
		Long: `Merge the results and coverage that "toroid regress --shard" or "toroid fuzz --shard"
wrote to each DIR, and give the verdict of the whole run. A shard that is missing,
duplicate, truncated or from other sources is an error.`,
		Example: `  toroid regress --seed 7 --shard 1/2 --out shards/1
  toroid regress --seed 7 --shard 2/2 --out shards/2
  toroid report shards/* --out out`,
	}
	cmd.Flags().StringVar(&out, "out", "", "write the merged reports to `DIR`")
	cmd.RunE = func(cmd *cobra.Command, dirs []string) error {
		if err := checkMergeTarget(out, dirs); err != nil {
			return err
		}
		release, err := runner.ClaimOutput(out)
		if err != nil {
			return err
		}
		defer release()
		if len(dirs) == 0 {
			return errors.New("name the output folder of each shard")
		}
		shards := make([]shard.Stored, len(dirs))
		for i, dir := range dirs {
			if shards[i], err = shard.Read(dir); err != nil {
				return err
			}
		}
		run, err := shard.Merge(shards)
		if err != nil {
			return err
		}
		return publishRun(cmd, out, html.Page{Command: shards[0].Shard.Command, Run: run}, nil)
	}
	return cmd
}

// checkMergeTarget keeps a merge from writing over a shard.
func checkMergeTarget(out string, dirs []string) error {
	if out == "" {
		return errors.New("--out: name the folder for the merged reports")
	}
	if target, err := os.Stat(out); err == nil {
		for _, dir := range dirs {
			if info, err := os.Stat(dir); err == nil && os.SameFile(info, target) {
				return fmt.Errorf("--out: %s is one of the folders to merge: choose another", out)
			}
		}
	}
	if run, err := results.Read(out); err == nil && run.Shard != nil {
		return fmt.Errorf("--out: %s holds the shard %v: choose another folder", out, run.Shard.Part)
	}
	return nil
}
