package wire

import (
	"os"
	"strconv"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
)

const (
	cacheVariable = "TOROID_CACHE"
	// mutationVariable is how release 358ad5e passes [Mutation.Longest].
	mutationVariable = "TOROID_MUTATION"
)

// Environ repeats parts of the job as NAME=value pairs, for those that do not find them in the job: a suite's own
// code, the programs that it starts, and a suite that was built with release 358ad5e.
func (j *Job) Environ() (pairs []string) {
	for _, name := range settings.Names {
		pairs = append(pairs, settings.Variable(name)+"="+j.Settings[name])
	}
	if j.Mutation == nil {
		return append(pairs, mutationVariable+"=")
	}
	if j.Mutation.Cache != "" {
		pairs = append(pairs, cacheVariable+"="+j.Mutation.Cache)
	}
	return append(pairs, mutationVariable+"="+strconv.FormatInt(j.Mutation.Longest, 10))
}

// takeEffect makes the job's settings and build cache those of this process.
func (j *Job) takeEffect() error {
	if j.Settings == nil { // the toroid command of release 358ad5e has them in the environment
		if longest, err := strconv.ParseInt(os.Getenv(mutationVariable), 10, 64); err == nil {
			j.Mutation = &Mutation{Longest: longest}
		}
		return nil
	}
	settings.Assign(j.Settings)
	if j.Mutation != nil && j.Mutation.Cache != "" {
		return os.Setenv(cacheVariable, j.Mutation.Cache) // package vpi knows nothing of jobs
	}
	return nil
}
