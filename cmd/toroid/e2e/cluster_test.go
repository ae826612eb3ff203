package e2e

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// startCluster starts Slurm for one test, with more lines for slurm.conf. It returns what must precede a command to reach it.
// Below the nightly tier, it skips the test.
func startCluster(t *testing.T, settings string) string {
	t.Helper()
	tiers.Nightly(t, "it starts a Slurm cluster")
	// The shell's own number is of no use outside its namespace, so the test finds it by this text.
	marker := "CLUSTER_OF=" + t.TempDir()
	var complaints strings.Builder
	cmd := exec.Command("../../../scripts/with-slurm.sh", "env", marker, "sh", "-c", `echo "$SLURM_CONF"; read -r _`)
	cmd.Env, cmd.Stderr = append(os.Environ(), "CLUSTER_SETTINGS="+settings), &complaints
	input, err := cmd.StdinPipe() // which closes however the test ends
	if err != nil {
		t.Fatal(err)
	}
	output, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	config, err := bufio.NewReader(output).ReadString('\n')
	if err != nil {
		t.Fatalf("starting Slurm: %v\n%s", cmd.Wait(), &complaints)
	}
	t.Cleanup(func() { _, _ = input.Close(), cmd.Wait() })

	paths, _ := filepath.Glob("/proc/[0-9]*/environ")
	for _, path := range paths {
		if environment, _ := os.ReadFile(path); strings.Contains(string(environment), marker+"\x00") {
			enter := "nsenter --net --target " + filepath.Base(filepath.Dir(path))
			if os.Getuid() != 0 {
				enter += " --user --preserve-credentials"
			}
			return enter + " env" + withoutSlurmSettings() + " SLURM_CONF=" + shell.Quote(strings.TrimSpace(config)) + " "
		}
	}
	t.Fatal("the cluster has no shell")
	return ""
}

// withoutSlurmSettings returns the options with which env drops what the user has set for a real cluster.
func withoutSlurmSettings() (options string) {
	for _, name := range regexp.MustCompile(`(?m)^(SLURM|SBATCH|SQUEUE|SCANCEL)_\w+`).FindAllString(strings.Join(os.Environ(), "\n"), -1) {
		options += " -u " + name
	}
	return options
}

// background is a command that runs while the test goes on.
type background struct {
	t     *testing.T
	cmd   *exec.Cmd
	ended chan struct{}

	mu      sync.Mutex
	printed strings.Builder
}

func (b *background) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.printed.Write(p)
}

func (b *background) output() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.printed.String()
}

func inBackground(t *testing.T, dir, line string) *background {
	t.Helper()
	b := &background{t: t, cmd: exec.Command("/bin/sh", "-c", "exec "+line), ended: make(chan struct{})}
	b.cmd.Dir, b.cmd.Stdout, b.cmd.Stderr = dir, b, b
	if err := b.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() { _ = b.cmd.Wait(); close(b.ended) }()
	t.Cleanup(func() { _ = b.cmd.Process.Kill(); <-b.ended })
	return b
}

// until waits for something that must happen before the command ends.
func (b *background) until(what string, done func() bool) {
	b.t.Helper()
	await(b.t, what, func() bool { b.checkRunning(what); return done() })
}

func (b *background) checkRunning(awaited string) {
	b.t.Helper()
	select {
	case <-b.ended:
		b.t.Fatalf("%v, while the test waited for %s:\n%s", b.cmd.ProcessState, awaited, b.output())
	default:
	}
}

func (b *background) untilPrinted(pattern string) {
	b.t.Helper()
	b.until(pattern, func() bool { return regexp.MustCompile(pattern).MatchString(b.output()) })
}

// end sends a signal, or none for 0, and checks the exit status and the output.
func (b *background) end(signal syscall.Signal, status int, patterns ...string) string {
	b.t.Helper()
	_ = b.cmd.Process.Signal(signal)
	<-b.ended
	if got := b.cmd.ProcessState.ExitCode(); got != status {
		b.t.Fatalf("exited with %d, want %d:\n%s", got, status, b.output())
	}
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).MatchString(b.output()) {
			b.t.Fatalf("printed nothing like %s:\n%s", pattern, b.output())
		}
	}
	return b.output()
}
