package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// steered is a run of testdata/farm on a cluster of its own. Each of its three tasks has the two specs of one letter.
type steered struct {
	*testing.T
	cluster, dir, out, command string
}

func steer(t *testing.T, files ...string) steered {
	t.Parallel()
	empty := map[string]string{}
	for _, name := range files {
		empty[name] = ""
	}
	s := steered{T: t, cluster: startCluster(t, ""), dir: folder(t, empty)}
	s.out = filepath.Join(s.dir, "100%j \\ $(out)\n#SBATCH --hold")
	s.command = s.cluster + "SQUEUE_PARTITION=absent SCANCEL_PARTITION=absent SUITE_DIR=" + shell.Quote(s.dir) + " " + toroid + " regress ./testdata/farm --on slurm --tasks 3 --out " + shell.Quote(s.out)
	return s
}

// jobs lists the jobs that have started a spec.
func (s steered) jobs(name string) []string {
	text, _ := os.ReadFile(filepath.Join(s.dir, name+".ran"))
	return strings.Fields(string(text))
}

func (s steered) started(name string, times int) func() bool {
	return func() bool { return len(s.jobs(name)) == times }
}

func (s steered) release(name string) {
	if err := os.Remove(filepath.Join(s.dir, name+".hold")); err != nil {
		s.Fatal(err)
	}
}

func (s steered) checkStarts(want string) {
	s.Helper()
	got := ""
	for _, name := range strings.Fields("a1 a2 b1 b2 c1 c2") {
		got += fmt.Sprint(len(s.jobs(name)))
	}
	if got != want {
		s.Errorf("the specs started %s times, want %s", got, want)
	}
}

func TestATaskNotesAGoTestsFailureBeforeThatTestEnds(t *testing.T) {
	tiers.Nightly(t, "it waits for a task of a farm")
	dir := folder(t, map[string]string{"first.fail": "", "second.hold": ""})
	task := inBackground(t, ".", "env SUITE_DIR="+shell.Quote(dir)+" "+toroid+
		" regress ./testdata/farm --tier merge --focus TestSteps --shard 1/1 --task-of toroid --out "+shell.Quote(dir))
	task.until("the note", func() bool {
		notes, _ := os.ReadFile(filepath.Join(dir, "failures.jsonl"))
		return strings.Contains(string(notes), `"name":"TestSteps/first"`)
	})
	task.end(syscall.SIGTERM, 2, "interrupted")
}

// killTask kills the process of a job, and of no other in its array, without warning.
func killTask(t *testing.T, cluster, job string) {
	t.Helper()
	for line := range strings.Lines(sh(t, ".", cluster+"squeue --noheader --array --format='%A %i'", 0)) {
		if task, found := strings.CutPrefix(strings.TrimSpace(line), job+" "); found {
			sh(t, ".", cluster+"scancel --batch --signal=KILL "+task, 0)
			return
		}
	}
	t.Fatalf("job %s has ended", job)
}

func TestSlurmRetriesALostJobAndNeverAFailedCheck(t *testing.T) {
	s := steer(t, "a1.fail", "a2.hold", "b1.fail")
	focus := shell.Quote("adder|'$(touch x)' \"`y`\" %j\r\n#SBATCH --hold")
	run := inBackground(t, ".", s.command+" --partition long --time 1h30m --mem 1gb --focus "+focus)
	run.until("a2 to start", s.started("a2", 1))
	sh(t, ".", s.cluster+"squeue --noheader --format='%P %l %m %C'", 0, `(?m)^long 1:30:00 1G 1$`)
	killTask(t, s.cluster, s.jobs("a2")[0])
	run.untilPrinted(`shard \d/3 was lost .*, retry 1 of 2`)
	s.release("a2")
	printed := run.end(0, 1, "FAILED: 4 passed, 2 failed", `FAILED adder a1(.*\n)+.*which did not finish`, "FAILED adder b1")
	s.checkStarts("221111")
	if replay := replays(t, printed)[0]; !strings.HasPrefix(replay, toroid+" regress ") {
		t.Errorf("the replay is not the user's toroid: %s", replay)
	}
}

func TestSlurmCancelsOnCtrlCAndResumes(t *testing.T) {
	s := steer(t, "c1.hold")
	run := inBackground(t, ".", s.command)
	run.untilPrinted(`\[2/3\] shard`)
	run.until("c1 to start", s.started("c1", 1))
	run.end(syscall.SIGINT, 2, "error: interrupted", "ERROR: 4 passed", "the same command resumes")
	seed := report(t, s.out).Seed
	await(t, "the job to be cancelled", func() bool { return sh(t, ".", s.cluster+"squeue --noheader", 0) == "" })

	run = inBackground(t, ".", s.command)
	run.until("c1 to start again", s.started("c1", 2))
	run.end(syscall.SIGKILL, -1, "resuming", "submitted 1 of 3")

	run = inBackground(t, ".", s.command) // which finds that job still running
	run.untilPrinted(`\[2/3\] shard`)
	s.release("c1")
	run.end(0, 0, fmt.Sprintf("PASSED: 6 passed.*seed %d", seed))
	s.checkStarts("111121")
}

func TestSlurmGivesNoVerdictWithoutEveryShard(t *testing.T) {
	s := steer(t, "a1.hold")
	rtl := folder(t, map[string]string{"adder.sv": read(t, "testdata/adder.sv")})
	command := s.command + " --retries 0 --tasks 2 --rtl " + shell.Quote(rtl)
	run := inBackground(t, ".", command)
	run.until("a1 to start", s.started("a1", 1))
	run.untilPrinted(`\[1/2\] shard`)
	sh(t, ".", s.cluster+"scancel --partition=short", 0)
	run.end(0, 2, `error: shard 1/2 was lost \(job \d+_0: CANCELLED\), with no retry left`, "ERROR: 2 passed")
	if verdict := report(t, s.out).Verdict; verdict != results.RunBroken {
		t.Errorf("results.json says %s", verdict)
	}

	edit(t, filepath.Join(rtl, "adder.sv"), "+", "-")
	sh(t, ".", command+" --partition absent", 2, "not resuming .* other RTL sources", "invalid partition", "ERROR: 0 passed")
}

func TestSlurmResumesAfterAHeldJobAndAfterUnwrittenReports(t *testing.T) {
	s := steer(t, "a1.hold")
	command := s.command + " --tasks 1"
	sh(t, ".", "SBATCH_CLUSTERS=elsewhere; export SBATCH_CLUSTERS; "+command, 2, `SBATCH_CLUSTERS is "elsewhere"`)
	run := inBackground(t, ".", command)
	run.until("a1 to start", s.started("a1", 1))
	job := s.jobs("a1")[0]
	sh(t, ".", s.cluster+"scontrol update JobId="+job+" Requeue=1 && "+s.cluster+"scontrol requeuehold State=SpecialExit "+job, 0)
	run.end(0, 2, `shard 1/1 was held by the cluster \(job \S+: SPECIAL_EXIT\)`)
	await(t, "the job to be cancelled", func() bool { return sh(t, ".", s.cluster+"squeue --noheader", 0) == "" })

	run = inBackground(t, ".", command)
	run.until("a1 to start again", s.started("a1", 2))
	if err := os.Mkdir(filepath.Join(s.out, results.JUnitFile), 0o777); err != nil {
		t.Fatal(err)
	}
	s.release("a1")
	run.end(0, 2, "writing the reports", "the same command resumes")
	sh(t, ".", command, 0, "resuming", "PASSED: 6 passed")
	s.checkStarts("211111")
}

func TestSlurmKeepsToTheArrayLimit(t *testing.T) {
	t.Parallel()
	regress := toroid + " regress --unit modadd --sim icarus --focus corner --seeds 3 --on slurm --tasks 3"
	sh(t, t.TempDir(), startCluster(t, "MaxArraySize=2")+regress, 0, "submitted 2 of 3", "submitted 1 of 3", "PASSED: 3 passed")
	sh(t, t.TempDir(), startCluster(t, "MaxArraySize=0")+regress, 0, `(submitted 1 of 3.*\n){3}`, "PASSED: 3 passed")
	sh(t, t.TempDir(), startCluster(t, "MaxArraySize=1\nMaxJobCount=2\nMinJobAge=2")+regress, 0, "PASSED: 3 passed")
}

func TestSlurmDoesNotRetryATaskThatRanOutOfTime(t *testing.T) {
	s := steer(t, "a1.hold")
	sh(t, ".", s.command+" --tasks 1 --time 1", 2, "shard 1/1 reached its time limit: raise --time")
	s.release("a1")
	sh(t, ".", s.command+" --tasks 1 --time 1h", 0, "resuming", "PASSED: 6 passed")
}

func TestSlurmFuzzesUntilTheFirstFailure(t *testing.T) {
	t.Parallel()
	cluster, dir := startCluster(t, ""), userSuite(t)
	sh(t, dir, cluster+toroid+" fuzz modadd --sim icarus --for 300ms --on slurm --tasks 2", 0, "PASSED: 1 passed")
	trials := 0
	shards, _ := filepath.Glob(filepath.Join(dir, "out", "slurm", "*", "?.1"))
	for _, shard := range shards {
		trials += report(t, shard).Specs[0].Trials
	}
	if got := report(t, dir, "out").Specs[0].Trials; len(shards) != 2 || got != trials || got < 2 {
		t.Errorf("%d trials, from %d shards that made %d", got, len(shards), trials)
	}

	// One task fills the node, so the others wait for it.
	fuzz := cluster + toroid + " fuzz ginkgo . --seed 1 --rtl faulty --for 1h --on slurm --tasks 9 --mem 8G"
	printed := sh(t, dir, fuzz, 1, "want 201", `cancelling \d tasks`)
	await(t, "the jobs to be cancelled", func() bool { return sh(t, dir, cluster+"squeue --noheader", 0) == "" })
	sh(t, dir, replays(t, printed)[0], 1, "want 201")
}

// This compares the whole smoke tier, or the units that TOROID_FARM_UNITS lists with commas.
func TestSlurmEqualsALocalRun(t *testing.T) {
	t.Parallel()
	regress := toroid + " regress --seed 7 --coverage"
	units := strings.FieldsFunc(os.Getenv("TOROID_FARM_UNITS"), func(r rune) bool { return r == ',' })
	for _, unit := range units {
		regress += " --unit " + shell.Quote(unit)
	}
	cluster, dir := startCluster(t, ""), folder(t, nil)
	t.Log(lastLines(sh(t, dir, regress+" --out local", 0)))
	t.Log(lastLines(sh(t, dir, cluster+regress+" --on slurm --tasks 4 --out whole", 0, "submitted 4 of 4")))
	checkSameRun(t, filepath.Join(dir, "whole"), filepath.Join(dir, "local"))

	// The first task to reach its third simulation on Icarus stops there, with its job's ID in a file.
	wrapper := folder(t, map[string]string{"vvp": `#!/bin/sh
[ "$1" = -V ] || echo >>"$0.$SLURM_JOB_ID"
if [ "$1" != -V ] && [ "$(wc -l <"$0.$SLURM_JOB_ID")" -ge 3 ] && mkdir "$0.taken" 2>/dev/null; then
  echo "$SLURM_JOB_ID" >"$0.new" && mv "$0.new" "$0.job" && sleep 600
fi
exec ` + shell.Quote(strings.TrimSpace(sh(t, dir, "command -v vvp", 0))) + ` "$@"`})
	sh(t, wrapper, "chmod +x vvp", 0)
	run := inBackground(t, dir, cluster+"PATH="+shell.Quote(wrapper+":"+os.Getenv("PATH"))+" "+regress+" --on slurm --tasks 4 --out killed")
	for _, err := os.Stat(filepath.Join(wrapper, "vvp.job")); err != nil; _, err = os.Stat(filepath.Join(wrapper, "vvp.job")) {
		run.checkRunning("a task to stop") // with no limit of time, as a whole tier may take long to get there
		time.Sleep(100 * time.Millisecond)
	}
	killTask(t, cluster, strings.TrimSpace(read(t, wrapper, "vvp.job")))
	t.Log(lastLines(run.end(0, 0, `shard \d/4 was lost .*, retry 1 of 2`)))
	checkSameRun(t, filepath.Join(dir, "killed"), filepath.Join(dir, "local"))
}

// lastLines picks a run's verdict and its figures of coverage.
func lastLines(printed string) string {
	return strings.Join(slices.DeleteFunc(strings.Split(printed, "\n"), func(line string) bool {
		return !strings.HasPrefix(line, "PASSED") && !strings.Contains(line, "coverage: ") && !strings.Contains(line, "was lost")
	}), "\n")
}
