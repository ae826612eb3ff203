// Package progress shows work as it goes: a bar on a terminal, and plain lines elsewhere.
package progress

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

	"github.com/toroid-hdl/toroid/internal/sys/printable"
)

const (
	quietLimit   = 30 * time.Second // a log goes this long without a line before it says what is running
	barInterval  = 100 * time.Millisecond
	lineInterval = 5 * time.Second // this and barInterval pace [Display.Reached]
)

// A Display counts items of work. It is safe for concurrent use.
type Display struct {
	mu          sync.Mutex
	out         io.Writer
	bar         *progressbar.ProgressBar // nil without a terminal
	room        int                      // columns for the bar's description
	done, total int
	running     map[string]string
	lastLine    time.Time
	lastBar     time.Time
	stop        chan struct{}
	ticking     sync.WaitGroup
}

// New starts a display, which the caller must close.
func New(out io.Writer) *Display {
	p := &Display{out: out, running: map[string]string{}, lastLine: time.Now(), stop: make(chan struct{})}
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

// Stage prints a title, and starts a display of a known number of items.
func Stage(out io.Writer, title string, items int) *Display {
	p := New(out)
	p.Note(title)
	p.Expect(items)
	return p
}

// update makes a change under the lock, and redraws the bar.
func (p *Display) update(change func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	change()
	p.draw()
}

func (p *Display) draw() {
	if p.bar != nil && p.done < p.total { // a full bar would finish for good, and more items may turn up
		description := []rune(p.whatRuns())
		p.bar.ChangeMax(p.total)
		_ = p.bar.Set(p.done)
		p.bar.Describe(string(description[:min(len(description), p.room)]))
		p.lastBar = time.Now()
	}
}

func (p *Display) whatRuns() string {
	return printable.Line(strings.Join(slices.Sorted(maps.Values(p.running)), "; "))
}

func (p *Display) line(text string) {
	p.eraseBar()
	fmt.Fprintln(p.out, printable.Text(text))
	p.lastLine = time.Now()
}

func (p *Display) eraseBar() {
	if p.bar != nil {
		fmt.Fprint(p.out, "\r\x1b[2K")
	}
}

func (p *Display) remind() {
	if p.bar == nil && len(p.running) > 0 && time.Since(p.lastLine) > quietLimit {
		p.line("still running: " + p.whatRuns())
	}
}

// Note prints a line.
func (p *Display) Note(text string) { p.update(func() { p.line(text) }) }

// Expect adds to the number of items.
func (p *Display) Expect(items int) { p.update(func() { p.total += items }) }

// Running marks an item as under way. Any detail follows its name.
func (p *Display) Running(name, detail string) {
	p.update(func() { p.running[name] = strings.TrimSpace(name + " " + detail) })
}

// Finished counts an item, and prints its outcome. Beside a bar, only an urgent one shows.
func (p *Display) Finished(name, outcome string, urgent bool) {
	p.update(func() {
		delete(p.running, name)
		if p.done++; p.bar == nil || urgent {
			p.line(fmt.Sprintf("[%d/%d] %s", p.done, p.total, printable.Line(outcome)))
		}
	})
}

// Reached sets the count of items that are too many for a line each. A log gets the last, and one now and then.
func (p *Display) Reached(done int, detail string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	last := done == p.total && p.done < p.total
	p.done = done
	switch {
	case p.bar == nil && (last || time.Since(p.lastLine) >= lineInterval):
		p.line(fmt.Sprintf("[%d/%d] %s", done, p.total, detail))
	case p.bar != nil && time.Since(p.lastBar) >= barInterval:
		p.running[""] = detail
		p.draw()
	}
}

// Close ends the display.
func (p *Display) Close() {
	close(p.stop)
	p.ticking.Wait()
	p.eraseBar()
}
