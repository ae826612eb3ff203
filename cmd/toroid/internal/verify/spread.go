package verify

import (
	"errors"
	"fmt"
	"math"

	"github.com/spf13/pflag"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/farm"
	"github.com/toroid-hdl/toroid/internal/run/runner"
)

const (
	maxSeeds   = 10_000
	maxRetries = 100
)

// spread holds the flags that take a run past one machine.
type spread struct {
	flags     *pflag.FlagSet
	shard, on string
	cluster   farm.Options
	task      []string // in a task of a cluster, how replay commands start toroid
}

func spreadFlags(flags *pflag.FlagSet) *spread {
	s := &spread{flags: flags}
	flags.StringVar(&s.shard, "shard", "", "do only part `I/N` of the work, for \"toroid report\" to merge; needs --seed")
	flags.StringVar(&s.on, "on", "local", "run on `WHERE` local or slurm; the same command resumes an unfinished run on Slurm")
	flags.IntVar(&s.cluster.Tasks, "tasks", 4, "on Slurm, divide the work into `N` tasks, each with --jobs cores (default 1)")
	flags.StringVar(&s.cluster.Partition, "partition", "", "on Slurm, use the partition `NAME`")
	flags.StringVar(&s.cluster.Time, "time", "", "on Slurm, the `LIMIT` of each task, such as 90m or 1:30:00")
	flags.StringVar(&s.cluster.Memory, "mem", "", "on Slurm, the memory `SIZE` of each task, such as 4G")
	flags.IntVar(&s.cluster.Retries, "retries", 2, "on Slurm, submit a lost task again up to `N` times")
	flags.StringArrayVar(&s.task, farm.TaskFlag, nil, "")
	flags.Lookup(farm.TaskFlag).Hidden = true
	return s
}

func (s *spread) onSlurm() bool { return s.on == "slurm" }

// apply checks the flags, and puts them into options.
func (s *spread) apply(options *runner.Options) (err error) {
	sharded := s.flags.Changed("shard")
	switch {
	case s.on != "local" && !s.onSlurm():
		return fmt.Errorf("--on: %q is neither local nor slurm", s.on)
	case s.flags.Changed("seeds") && (options.Seeds < 1 || options.Seeds > maxSeeds):
		return fmt.Errorf("--seeds: %d is not from 1 to %d", options.Seeds, maxSeeds)
	case options.Seeds > 1 && options.Settings.Seed > math.MaxUint64-uint64(options.Seeds-1):
		return fmt.Errorf("--seeds: %d seeds from %d would pass 2^64-1", options.Seeds, options.Settings.Seed)
	case s.flags.Changed("replay") && (sharded || s.onSlurm()):
		return errors.New("--replay runs one case, so it takes neither --shard nor --on slurm")
	case s.onSlurm():
		return s.applySlurm(options)
	}
	for _, name := range []string{"tasks", "partition", "time", "mem", "retries"} {
		if s.flags.Changed(name) {
			return fmt.Errorf("--%s needs --on slurm", name)
		}
	}
	if !sharded {
		return nil
	}
	if options.Shard, err = results.ParsePart(s.shard); err != nil {
		return fmt.Errorf("--shard: %w", err)
	}
	if !options.Settings.SeedGiven && options.Shard.Count > 1 {
		return errors.New("--shard needs --seed, with one value for all the shards of a run")
	}
	return nil
}

func (s *spread) applySlurm(options *runner.Options) error {
	switch c := s.cluster; {
	case s.flags.Changed("shard"):
		return errors.New("--on slurm makes its own shards: give their number with --tasks, and no --shard")
	case c.Tasks < 1 || c.Tasks > results.MaxShards:
		return fmt.Errorf("--tasks: %d is not from 1 to %d", c.Tasks, results.MaxShards)
	case c.Retries < 0 || c.Retries > maxRetries:
		return fmt.Errorf("--retries: %d is not from 0 to %d", c.Retries, maxRetries)
	}
	if !s.flags.Changed("jobs") { // this machine's cores say nothing of a node's
		options.Jobs = 1
	}
	s.cluster.Cores = options.Jobs
	return s.cluster.Check()
}
