package farm

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/process"
)

const (
	homeFolder   = "slurm" // in the output folder
	ledgerFile   = "run.json"
	ledgerFormat = 1
	programFile  = "toroid"
)

// A ledger is what a run must remember to be resumed. It lies beside a folder of
// the run's name, which holds a folder SHARD.SUBMISSION for each attempt.
type ledger struct {
	Format      int               `json:"format"`
	Name        string            `json:"name"` // also of its jobs
	Run         *results.Run      `json:"run"`  // a first shard, without specs
	Submissions int               `json:"submissions"`
	Attempts    map[int][]attempt `json:"attempts"` // by shard, oldest first
	Finished    bool              `json:"finished"`

	home string
}

// attempt is one job.
type attempt struct {
	Job        string `json:"job"`
	Submission int    `json:"submission"`
}

var runName = regexp.MustCompile(`^toroid-[a-z2-7]{8}$`)

func newLedger(home string, run *results.Run) *ledger {
	return &ledger{Format: ledgerFormat, Name: "toroid-" + strings.ToLower(rand.Text()[:8]), Run: run, Attempts: map[int][]attempt{}, home: home}
}

// readLedger returns the ledger of the last run, or nil if there was none.
func readLedger(home string) (*ledger, error) {
	path := filepath.Join(home, ledgerFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	l := &ledger{home: home}
	switch err := json.Unmarshal(data, l); {
	case l.Format > ledgerFormat:
		return nil, fmt.Errorf("%s has format %d, and this toroid reads format %d", path, l.Format, ledgerFormat)
	case err != nil || l.Format != ledgerFormat || !runName.MatchString(l.Name) || l.Run == nil || l.Run.Shard == nil || l.Attempts == nil:
		return nil, fmt.Errorf("%s is damaged: cancel any jobs of that run, and remove the file to start afresh", path)
	}
	return l, nil
}

func (l *ledger) write() error {
	data, err := json.Marshal(l)
	if err != nil {
		return err
	}
	return renameio.WriteFile(filepath.Join(l.home, ledgerFile), append(data, '\n'), 0o666)
}

func (l *ledger) folder() string { return filepath.Join(l.home, l.Name) }

func (l *ledger) folderOf(shard int, a attempt) string {
	return filepath.Join(l.folder(), fmt.Sprintf("%d.%d", shard, a.Submission))
}

// latest returns the job and the folder of a shard's last attempt.
func (l *ledger) latest(shard int) (job, dir string) {
	a := l.Attempts[shard][len(l.Attempts[shard])-1]
	return a.Job, l.folderOf(shard, a)
}

// install makes the run's folder, with a copy of this program. The original may
// be where no node can see it, or be built again while the jobs wait.
func (l *ledger) install() error {
	if err := os.MkdirAll(l.folder(), 0o777); err != nil {
		return err
	}
	path := filepath.Join(l.folder(), programFile)
	if _, err := os.Stat(path); err == nil { // jobs may be running it
		return nil
	}
	self, err := os.Open(process.Self)
	if err != nil {
		return err
	}
	defer func() { _ = self.Close() }()
	copied, err := renameio.NewPendingFile(path, renameio.WithTempDir(l.folder()), renameio.WithPermissions(0o777))
	if err != nil {
		return err
	}
	defer func() { _ = copied.Cleanup() }()
	if _, err := io.Copy(copied, self); err != nil {
		return err
	}
	return copied.CloseAtomicallyReplace()
}

// finish notes that nothing is left to resume.
func (l *ledger) finish() error {
	l.Finished = true
	_ = os.Remove(filepath.Join(l.folder(), programFile))
	return l.write()
}

// discard removes what it can of an old run, but for the attempts in which a check failed, with their saved cases and waves.
func (l *ledger) discard() {
	entries, _ := os.ReadDir(l.folder())
	for _, entry := range entries {
		path := filepath.Join(l.folder(), entry.Name())
		if _, err := os.Stat(filepath.Join(path, failuresFile)); err != nil {
			_ = os.RemoveAll(path)
		}
	}
	_ = os.Remove(l.folder())
}
