package runner

import (
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/toroid-hdl/toroid/internal/results"
)

// quietLimit is how long a log goes without a line before it says what is running.
const quietLimit = 30 * time.Second

// progress shows a run as it goes: a bar on a terminal, and a line for each spec elsewhere.
type progress struct {
	mu          sync.Mutex
	out         io.Writer
	bar         *progressbar.ProgressBar // nil without a terminal
	room        int                      // columns for the bar's description
	done, total int
	running     map[string]bool
	lastLine    time.Time
	stop        chan struct{}
	ticking     sync.WaitGroup
}

func newProgress(out io.Writer) *progress {
	p := &progress{out: out, running: map[string]bool{}, lastLine: time.Now(), stop: make(chan struct{})}
	if file, ok := out.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		const barColumns = 50
		if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > barColumns {
			p.room = columns - barColumns
			p.bar = progressbar.NewOptions(1, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(20),
				progressbar.OptionShowCount(), progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(true),
				progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionUseANSICodes(true))
		}
	}
	p.ticking.Go(func() {
		ticker := time.NewTicker(time.Second)
		defer ticker.Stop()
		for {
			select {
			case <-p.stop:
				return
			case <-ticker.C:
				p.update(p.remind)
			}
		}
	})
	return p
}

// update makes a change under the lock, and redraws the bar.
func (p *progress) update(change func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	change()
	if p.bar != nil && p.done < p.total { // a full bar would finish for good, and more specs may turn up
		description := []rune(p.whatRuns())
		p.bar.ChangeMax(p.total)
		_ = p.bar.Set(p.done)
		p.bar.Describe(string(description[:min(len(description), p.room)]))
	}
}

func (p *progress) whatRuns() string {
	return oneLine(strings.Join(slices.Sorted(maps.Keys(p.running)), "; "))
}

func (p *progress) line(text string) {
	p.eraseBar()
	fmt.Fprintln(p.out, text)
	p.lastLine = time.Now()
}

func (p *progress) eraseBar() {
	if p.bar != nil {
		fmt.Fprint(p.out, "\r\x1b[2K")
	}
}

func (p *progress) remind() {
	if p.bar == nil && len(p.running) > 0 && time.Since(p.lastLine) > quietLimit {
		p.line("still running: " + p.whatRuns())
	}
}

func (p *progress) note(text string) { p.update(func() { p.line(text) }) }

func (p *progress) expect(specs int) { p.update(func() { p.total += specs }) }

func (p *progress) started(s results.Spec) { p.update(func() { p.running[s.Title()] = true }) }

func (p *progress) finished(s results.Spec) {
	p.update(func() {
		delete(p.running, s.Title())
		p.done++
		word := "ok"
		switch {
		case s.State == results.Skipped:
			word = "skip"
		case s.State == results.Failed && s.Cause == results.Check:
			word = "FAIL"
		case s.State == results.Failed:
			word = "ERROR"
		}
		if p.bar == nil || s.State == results.Failed {
			p.line(fmt.Sprintf("[%d/%d] %-5s %s (%.1f s)", p.done, p.total, word, oneLine(s.Title()), s.Seconds))
		}
	})
}

func (p *progress) close() {
	close(p.stop)
	p.ticking.Wait()
	p.eraseBar()
}

// oneLine replaces the control characters in a spec's name.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune { return max(r, ' ') }, text)
}
