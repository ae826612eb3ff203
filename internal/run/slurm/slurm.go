// Package slurm submits, follows and cancels batch jobs through Slurm's commands.
package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/toroid-hdl/toroid/internal/sys/process"
)

// commandLimit bounds a command that waits for a controller which does not answer.
const commandLimit = 3 * time.Minute

// meddling holds the beginnings of variables that would hide jobs from squeue and
// scancel, or change what a submission is. Others, such as SBATCH_ACCOUNT, apply.
// Inspect refuses an SBATCH_CLUSTERS that would have made a difference.
var meddling = []string{"SQUEUE_", "SCANCEL_", "SLURM_ARRAY_", "SBATCH_ARRAY_INX=", "SBATCH_WAIT=", "SBATCH_CLUSTERS="}

func command(ctx context.Context, input, name string, arguments ...string) (string, error) {
	if _, err := exec.LookPath(name); err != nil {
		return "", fmt.Errorf("%s is not in the PATH: run this on a machine that submits to the cluster (Debian's package is slurm-client)", name)
	}
	ctx, cancel := context.WithTimeout(ctx, commandLimit)
	defer cancel()
	var stdout bytes.Buffer
	var stderr process.Output
	cmd := exec.Command(name, arguments...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input), &stdout, &stderr
	cmd.Env = slices.DeleteFunc(os.Environ(), func(pair string) bool {
		return slices.ContainsFunc(meddling, func(start string) bool { return strings.HasPrefix(pair, start) })
	})
	if err := process.Run(ctx, cmd); err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", name, err, strings.ReplaceAll(stderr.String(), "\n", "\n  "))
	}
	return stdout.String(), nil
}

// Inspect checks that jobs can be followed where they are meant to go. It returns the most
// tasks that an array may have, with indices from 0, which is 0 if the cluster has no arrays.
func Inspect(ctx context.Context) (int, error) {
	config, err := command(ctx, "", "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	if err := checkCluster(config, os.Getenv("SBATCH_CLUSTERS")); err != nil {
		return 0, err
	}
	return arrayLimit(config)
}

var clusterName = regexp.MustCompile(`(?m)^ClusterName\s*=\s*(\S+)`)

// checkCluster fails if sbatch is asked for a cluster in which squeue and scancel would not look.
func checkCluster(config, asked string) error {
	if match := clusterName.FindStringSubmatch(config); asked == "" || match != nil && strings.EqualFold(match[1], asked) {
		return nil
	}
	return fmt.Errorf("SBATCH_CLUSTERS is %q, but toroid follows jobs only on the cluster that scontrol shows: "+
		"unset it, or run this on a machine of that cluster", asked)
}

var limits = regexp.MustCompile(`(?mi)^(?:MaxArraySize\s*=\s*|SchedulerParameters\s*=.*\bmax_array_tasks=)(\d+)`)

func arrayLimit(config string) (int, error) {
	var found []int
	for _, match := range limits.FindAllStringSubmatch(config, -1) {
		if n, err := strconv.Atoi(match[1]); err == nil {
			found = append(found, n)
		}
	}
	if found == nil {
		return 0, fmt.Errorf("%q gives no MaxArraySize", "scontrol show config")
	}
	return slices.Min(found), nil
}

// Batch is one submission.
type Batch struct {
	Resources
	Name      string
	Script    string   // its text
	Arguments []string // the script's
	Indices   []int    // of an array, in rising order; none for a single job
}

var submitted = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`) // a site's wrapper may print more

// Submit queues a batch, and returns the ID of each of its jobs. Slurm neither keeps their output nor requeues them.
func Submit(ctx context.Context, b Batch) ([]string, error) {
	arguments, err := b.options()
	if err != nil {
		return nil, err
	}
	arguments = append(arguments, "--parsable", "--job-name="+b.Name, "--export=ALL", "--no-requeue", "--output=/dev/null", "--error=/dev/null")
	if b.Indices != nil {
		arguments = append(arguments, "--array="+ranges(b.Indices))
	}
	printed, err := command(ctx, b.Script, "sbatch", slices.Concat(arguments, []string{"/dev/stdin"}, b.Arguments)...)
	if err != nil {
		return nil, err
	}
	match := submitted.FindStringSubmatch(printed)
	if match == nil {
		return nil, fmt.Errorf("sbatch printed no job ID, but %q", printed)
	}
	if b.Indices == nil {
		return match[1:2], nil
	}
	ids := make([]string, len(b.Indices))
	for i, index := range b.Indices {
		ids[i] = fmt.Sprintf("%s_%d", match[1], index)
	}
	return ids, nil
}

// ranges writes rising numbers as in "0-3,7".
func ranges(numbers []int) string {
	var parts []string
	for first := 0; first < len(numbers); {
		last := first
		for last+1 < len(numbers) && numbers[last+1] == numbers[last]+1 {
			last++
		}
		part := strconv.Itoa(numbers[first])
		if last > first {
			part += "-" + strconv.Itoa(numbers[last])
		}
		parts, first = append(parts, part), last+1
	}
	return strings.Join(parts, ",")
}

// State is a job's state, as squeue spells it.
type State string

// The states that call for different action.
const (
	Pending     State = "PENDING"
	Completed   State = "COMPLETED"
	Failed      State = "FAILED"
	Timeout     State = "TIMEOUT"
	OutOfMemory State = "OUT_OF_MEMORY"
	// Forgotten is the state of a job that the controller no longer lists, as it does some minutes after the job's end.
	Forgotten State = ""
)

// Ended reports whether a job in this state will never run again.
func (s State) Ended() bool {
	return slices.Contains([]State{Forgotten, Completed, Failed, Timeout, OutOfMemory, "BOOT_FAIL", "CANCELLED", "DEADLINE", "NODE_FAIL", "PREEMPTED"}, s)
}

// Running reports whether a job in this state has its nodes, and is on its way to an end.
func (s State) Running() bool {
	return slices.Contains([]State{"RUNNING", "CONFIGURING", "POWER_UP_NODE", "COMPLETING", "RESIZING", "SIGNALING", "STAGE_OUT"}, s)
}

// Waiting reports whether a job in this state is to start, or to go on, later.
func (s State) Waiting() bool {
	return slices.Contains([]State{Pending, "REQUEUED", "REQUEUE_FED", "SUSPENDED", "STOPPED"}, s)
}

// Held reports whether a job in this state stays so until somebody releases it.
func (s State) Held() bool {
	return slices.Contains([]State{"RESV_DEL_HOLD", "REQUEUE_HOLD", "SPECIAL_EXIT"}, s)
}

// Status is what the controller says of a job.
type Status struct {
	State  State
	Reason string // why it is pending
}

// Jobs returns the status of the jobs of a name, by ID. It needs no accounting database.
func Jobs(ctx context.Context, name string) (map[string]Status, error) {
	printed, err := command(ctx, "", "squeue", "--noheader", "--all", "--array", "--states=all", "--name="+name, "--format=%i|%T|%r")
	jobs := map[string]Status{}
	for line := range strings.Lines(printed) {
		if fields := strings.SplitN(strings.TrimSpace(line), "|", 3); len(fields) == 3 {
			jobs[fields[0]] = Status{State(fields[1]), fields[2]}
		}
	}
	return jobs, err
}

// Cancel ends this user's jobs of a name: those with the given IDs, or with none all of them.
func Cancel(ctx context.Context, name string, ids ...string) error {
	_, err := command(ctx, "", "scancel", append([]string{"--quiet", "--user=" + strconv.Itoa(os.Getuid()), "--name=" + name}, ids...)...)
	return err
}
