package execute

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// The least time between two updates of a bar, and between two lines of a log.
const (
	barInterval = 100 * time.Millisecond
	logInterval = 5 * time.Second
)

// progress counts finished instructions: as a bar on a terminal, and in lines elsewhere.
type progress struct {
	out             io.Writer
	bar             *progressbar.ProgressBar // nil without a terminal
	finished, total int
	shown           time.Time
}

func startProgress(out io.Writer, title string, total int) *progress {
	fmt.Fprintln(out, title)
	p := &progress{out: out, total: total, shown: time.Now()}
	if file, ok := out.(*os.File); ok && total > 0 && term.IsTerminal(int(file.Fd())) && os.Getenv("TERM") != "dumb" {
		p.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(out), progressbar.OptionShowCount(),
			progressbar.OptionSetWidth(20), progressbar.OptionThrottle(barInterval), progressbar.OptionClearOnFinish())
	}
	return p
}

func (p *progress) update(finished int, detail string) {
	last := finished == p.total && p.finished < p.total
	p.finished = finished
	switch {
	case p.bar != nil:
		p.bar.Describe("instructions" + detail)
		_ = p.bar.Set(finished)
	case last || time.Since(p.shown) >= logInterval:
		fmt.Fprintf(p.out, "[%d/%d] instructions%s\n", finished, p.total, detail)
		p.shown = time.Now()
	}
}

func (p *progress) close() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
