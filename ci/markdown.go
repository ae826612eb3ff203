package ci

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/report"
	"github.com/toroid-hdl/toroid/internal/sys/printable"
)

// These keep a summary well within GitHub's 1 MiB.
const (
	maxListed    = 20
	maxTextBytes = 2000
)

// markdown summarises a run. Users' text appears only as code, where it can make no link, mention or markup.
func markdown(page report.Page) string {
	var md strings.Builder
	run := page.Run
	fmt.Fprintf(&md, "## Toroid gate: %s\n\n%.0f s, seed %d\n", run.Verdict, run.Seconds, run.Seed)
	if len(page.Checks) > 0 {
		md.WriteString("\n")
	}
	for _, c := range page.Checks {
		fmt.Fprintf(&md, "- **%s %s:** %s\n", c.Name, c.State, codeSpan(c.Summary))
	}
	if note := run.StopNote(); note != "" {
		fmt.Fprintf(&md, "\n%s\n", codeSpan(note))
	}
	section := func(title string, texts []string) {
		if len(texts) > 0 {
			fmt.Fprintf(&md, "\n### %s\n", title)
		}
		for _, text := range texts[:min(len(texts), maxListed)] {
			fmt.Fprintf(&md, "\n%s\n", codeBlock(text))
		}
		if more := len(texts) - maxListed; more > 0 {
			fmt.Fprintf(&md, "\n%d more are in %s.\n", more, results.JSONFile)
		}
	}
	section("Errors", run.Errors)
	for _, c := range page.Checks {
		var texts []string
		for _, f := range c.Findings {
			texts = append(texts, clip(f.String()))
		}
		section("Findings of "+c.Name, texts)
	}
	var failures []string
	for _, s := range run.Specs {
		if s.State == results.Failed {
			s.Message = clip(s.Message)
			failures = append(failures, s.Title()+"\n"+s.Text())
		}
	}
	section("Failed specs", failures)
	var waivers []string
	for _, w := range run.Waivers() {
		waivers = append(waivers, w.String())
	}
	section("Waived rules", waivers)
	return md.String()
}

func clip(text string) string { return clipTo(text, maxTextBytes) }

func clipTo(text string, size int) string {
	if len(text) <= size {
		return text
	}
	return strings.ToValidUTF8(text[:size], "") + "…"
}

var backticks = regexp.MustCompile("`+")

// fence returns more backticks than text has in a row, and at least least.
func fence(text string, least int) string {
	for _, run := range backticks.FindAllString(text, -1) {
		least = max(least, len(run)+1)
	}
	return strings.Repeat("`", least)
}

func codeSpan(text string) string {
	text = strings.ReplaceAll(printable.Text(clip(text)), "\n", " ")
	return fence(text, 1) + " " + text + " " + fence(text, 1)
}

func codeBlock(text string) string {
	text = printable.Text(clipTo(text, 2*maxTextBytes))
	return fence(text, 3) + "\n" + text + "\n" + fence(text, 3)
}
