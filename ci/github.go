package ci

import (
	"crypto/rand"
	"fmt"
	"io"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/report"
	"github.com/toroid-hdl/toroid/internal/sys/printable"
)

var (
	escapeData     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	escapeProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// suspendCommands keeps GitHub Actions from obeying what specs and designs print, until resume is called.
func suspendCommands(w io.Writer) (resume func()) {
	token := rand.Text()
	fmt.Fprintf(w, "::stop-commands::%s\n", token)
	return func() { fmt.Fprintf(w, "::%s::\n", token) }
}

// annotate prints the workflow commands with which GitHub marks a change's lines.
func annotate(w io.Writer, page report.Page) {
	mark := func(title string, f report.Finding) {
		place := ""
		if f.File != "" {
			place = fmt.Sprintf("file=%s,line=%d,", escapeProperty.Replace(f.File), max(f.Line, 1))
		}
		fmt.Fprintf(printable.Writer(w), "::error %stitle=%s::%s\n", place, escapeProperty.Replace(title), escapeData.Replace(clipTo(f.Message, 2*maxTextBytes)))
	}
	for _, message := range page.Run.Errors {
		mark("gate", report.Finding{Message: message})
	}
	for _, c := range page.Checks {
		for _, f := range c.Findings[:min(len(c.Findings), maxListed)] {
			mark(c.Name, f)
		}
	}
	marked := map[string]bool{} // GitHub shows few annotations, so each unit gets one
	for _, s := range page.Run.Specs {
		if s.State == results.Failed && !marked[s.Unit] {
			marked[s.Unit], s.Message = true, clip(s.Message)
			mark(s.Title(), report.Finding{Message: s.Text()})
		}
	}
}
