package e2e

import (
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
	"unicode"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

const (
	ginkgoSuite = " ./testdata/ginkgo"
	plainSuite  = " ./testdata/plain"
)

// subtractor returns a tree in which the suites' adder is wrong.
func subtractor(t *testing.T) string {
	return shell.Quote(folder(t, map[string]string{"adder.sv": strings.Replace(read(t, "testdata/adder.sv"), "+", "-", 1)}))
}

func TestUsersSuitesGetTheSameReports(t *testing.T) {
	out := t.TempDir()
	sh(t, ".", toroid+" regress --out "+shell.Quote(out)+ginkgoSuite+plainSuite, 0, `\[\d/\d\] ok +adder idles \[icarus\]`, `adder +verilator +2 +0 +0`)
	var titles []string
	for _, s := range report(t, out).Specs {
		titles = append(titles, filepath.Base(s.Package)+": "+s.Title())
	}
	want := []string{
		"ginkgo: adder is ordinary", "ginkgo: adder idles [verilator]", "ginkgo: adder idles [icarus]",
		"plain: TestOrdinary", "plain: TestDoubles/one_(1) [verilator]", "plain: TestDoubles/one_(1) [icarus]",
	}
	if !slices.Equal(titles, want) {
		t.Errorf("got  %q\nwant %q", titles, want)
	}
}

func TestOrdinaryTestsFailTheRun(t *testing.T) {
	regress := toroid + " regress --sim icarus --out " + shell.Quote(t.TempDir())
	printed := sh(t, ".", "SUITE_FAULT=fail "+regress+ginkgoSuite+plainSuite, 1, "FAILED adder is ordinary", "an ordinary failure", "2 passed, 2 failed")
	for _, replay := range replays(t, printed) {
		sh(t, ".", "SUITE_FAULT=fail "+replay+" --out "+shell.Quote(t.TempDir()), 1, "0 passed, 1 failed")
	}
	sh(t, ".", "SUITE_FAULT=exit "+regress+plainSuite, 2, "ERROR TestOrdinary")
}

func TestASkipAfterAFailureIsStillAFailure(t *testing.T) {
	sh(t, ".", toroid+" regress --sim icarus --out "+shell.Quote(t.TempDir())+" ./testdata/skips", 1, "0 passed, 10 failed, 2 skipped")
	printed := sh(t, ".", "TOROID_SIM=icarus go test -v ./testdata/skips -ginkgo.no-color", 1,
		`0 Passed \| 5 Failed \| 0 Pending \| 1 Skipped`, `--- SKIP: TestPlain/only_skips/icarus`)
	if failed := regexp.MustCompile(`--- FAIL: TestPlain/\w+/icarus`).FindAllString(printed, -1); len(failed) != 5 {
		t.Errorf("want five failures, got %q", failed)
	}
}

func TestControlCharactersInATestsOutputCorruptNoReport(t *testing.T) {
	out := t.TempDir()
	printed := sh(t, ".", "SUITE_FAULT=controls "+toroid+" regress --focus TestOrdinary --out "+shell.Quote(out)+plainSuite, 1)
	logged := regexp.MustCompile(`^the Go test failed\n +adder_test.go:\d+: one\x1b\[2J\x0e\x0f\x16\r\a\x7f\x{9b}two\n +three\n  --- FAIL`)
	if message := report(t, out).Specs[0].Message; !logged.MatchString(message) {
		t.Errorf("results.json has %q, and not what the test logged", message)
	}
	for name, text := range map[string]string{"the summary": printed, "JUnit": read(t, out, results.JUnitFile), "the page": read(t, out, "index.html")} {
		if !strings.Contains(text, "one\uFFFD[2J\uFFFD") || strings.ContainsFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }) {
			t.Errorf("%s lacks the message, or has a control character: %q", name, text)
		}
	}
}

func TestEachReplayOfAUsersSuiteRunsItsOneFailure(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	printed := sh(t, ".", toroid+" regress --tier merge --sim icarus --waves --rtl "+subtractor(t)+" --out "+shell.Quote(out)+ginkgoSuite+plainSuite, 1,
		`adder \(icarus\): assertion failed, at 2 ns`, `adder \(icarus\): the test failed.*, at 2 ns\n.*waves.*\n.*replay.*\n  log: (.*\n)?.*adder_test.go:\d+: 1\+1 gave 0`,
		`counterexample \(trial \d+, shrunk \d+ times\): 1\n`)
	failures := slices.DeleteFunc(report(t, out).Specs, func(s results.Spec) bool { return s.State != results.Failed })
	for i, replay := range replays(t, printed) {
		if info, err := os.Stat(failures[i].Waves); err != nil || info.Size() == 0 || !strings.Contains(printed, "  waves:  "+failures[i].Waves+"\n") {
			t.Errorf("no waves of %s (%v)", failures[i].Name, err)
		}
		sh(t, ".", replay+" --out "+shell.Quote(out), 1, "0 passed, 1 failed", regexp.QuoteMeta(failures[i].Message))
	}
}

func TestReplayUnderPlainGoTest(t *testing.T) {
	tiers.Nightly(t, "it links a suite several times")
	settings := "TOROID_TIER=merge TOROID_SIM=icarus TOROID_SEED=99 TOROID_RTL=" + subtractor(t)
	for suite, failure := range map[string]*regexp.Regexp{
		ginkgoSuite:                      regexp.MustCompile(`(?s)assertion failed.*to equal\s+<uint64>: \d+`),
		plainSuite + " -run Doubles/one": regexp.MustCompile(`1\+1 gave 0`),
	} {
		printed := sh(t, ".", settings+" go test"+suite, 1, failure.String())
		again := sh(t, t.TempDir(), replays(t, printed)[0], 1, regexp.QuoteMeta(failure.FindString(printed)))
		if strings.Contains(again, "counterexample") || strings.Contains(again, "2 Passed") {
			t.Errorf("the replay ran other specs:\n%s", again)
		}
	}
	sh(t, ".", "TOROID_TIER=weekly go test"+ginkgoSuite+plainSuite, 1, `(?s)TOROID_TIER: unknown tier.*TOROID_TIER: unknown tier`)
}

func TestParallelGinkgoDrawsTheSameValues(t *testing.T) {
	tiers.Nightly(t, "it compiles Ginkgo's own command")
	settings := "TOROID_TIER=merge TOROID_SIM=icarus TOROID_SEED=99 TOROID_RTL=" + subtractor(t)
	failure := regexp.MustCompile(`to equal\s+<uint64>: \d+`)
	serial := failure.FindString(sh(t, ".", settings+" go test"+ginkgoSuite, 1, failure.String()))
	parallel := sh(t, ".", settings+" go run github.com/onsi/ginkgo/v2/ginkgo --no-color --procs 2"+ginkgoSuite, 1, `2 Passed \| 1 Failed \| 0 Pending \| 0 Skipped`)
	if got := failure.FindString(parallel); got != serial {
		t.Errorf("got %q in parallel and %q in series", got, serial)
	}
}

func TestNoWorkerOutlivesTheRun(t *testing.T) {
	for _, c := range []struct {
		signal syscall.Signal
		suite  string
	}{{syscall.SIGINT, ginkgoSuite}, {syscall.SIGINT, plainSuite}, {syscall.SIGKILL, ginkgoSuite}} {
		signal := c.signal
		t.Run(signal.String()+" "+filepath.Base(c.suite), func(t *testing.T) {
			out := folder(t, map[string]string{results.JSONFile: `{"format": 1, "verdict": "passed"}`})
			marker := filepath.Join(out, "hanging")
			cmd := exec.Command("/bin/sh", "-c", "exec "+toroid+" regress --sim icarus --out "+shell.Quote(out)+c.suite)
			cmd.Env, cmd.Stdout = append(os.Environ(), "SUITE_HANG="+marker, "TMPDIR="+out), io.Discard
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			defer func() { _ = cmd.Process.Kill() }()
			await(t, "the spec to hang", func() bool { _, err := os.Stat(marker); return err == nil })
			if n := processesWith(marker); n < 3 {
				t.Fatalf("%d processes run; want toroid, a worker and a simulator", n)
			}
			_ = cmd.Process.Signal(signal)
			_ = cmd.Wait()
			await(t, "every process to end", func() bool { return processesWith(marker) == 0 })

			run, err := results.Read(out)
			if signal == syscall.SIGKILL && err == nil {
				t.Errorf("the killed run left a report: %+v", run)
			} else if signal == syscall.SIGINT && (cmd.ProcessState.ExitCode() != 2 || err != nil || run.Verdict != results.RunBroken) {
				t.Errorf("got %v, and report %+v, %v", cmd.ProcessState, run, err)
			}
		})
	}
}

// processesWith counts the processes that have text in their environment.
func processesWith(text string) (n int) {
	paths, _ := filepath.Glob("/proc/[0-9]*/environ")
	for _, path := range paths {
		if environment, _ := os.ReadFile(path); bytes.Contains(environment, []byte(text)) {
			n++
		}
	}
	return n
}

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for giveUp := time.Now().Add(5 * time.Minute); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(giveUp) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}
