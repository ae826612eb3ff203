package mutation

import (
	"fmt"
	"io"
	"os"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress shows a stage of a run: a bar on a terminal, and a line for each item elsewhere.
type progress struct {
	out         io.Writer
	bar         *progressbar.ProgressBar // nil without a terminal
	done, total int
}

func newProgress(out io.Writer, stage string, total int) *progress {
	p := &progress{out: out, total: total}
	fmt.Fprintln(out, stage)
	if file, ok := out.(*os.File); ok && total > 0 && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(file.Fd())) {
		p.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(20),
			progressbar.OptionShowCount(), progressbar.OptionClearOnFinish(), progressbar.OptionSetRenderBlankState(true))
	}
	return p
}

// finished counts an item. Beside a bar, only the lines of notable ones are shown.
func (p *progress) finished(line string, notable bool) {
	p.done++
	if p.bar == nil || notable {
		p.close()
		fmt.Fprintf(p.out, "[%d/%d] %s\n", p.done, p.total, line)
	}
	if p.bar != nil {
		_ = p.bar.Add(1)
	}
}

func (p *progress) close() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
