package ci

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/report"
)

// pageWith has text in each place that a user's text can reach.
func pageWith(text string) report.Page {
	return report.Page{
		Run:    &results.Run{Errors: []string{text}, Specs: []results.Spec{{Name: text, State: results.Failed, Message: text, Replay: text, Waivers: []results.Waiver{{Rule: text, Reason: text}}}}},
		Checks: []report.Check{{Name: "lint", Summary: text, Findings: []report.Finding{{File: text, Line: 3, Message: text}}}},
	}
}

func TestUsersTextMakesNoMarkdown(t *testing.T) {
	renderer := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(html.WithUnsafe()))
	tags := func(text string) []string {
		var rendered bytes.Buffer
		if err := renderer.Convert([]byte(markdown(pageWith(text))), &rendered); err != nil {
			t.Fatal(err)
		}
		return regexp.MustCompile(`<[^>]*>`).FindAllString(rendered.String(), -1)
	}
	for _, text := range []string{"<img src=x> [a](b) *c* www.example.test", "`a` ``\n```\n# b\n````\r\n<b>", "\r\r# a\n\n| a |\n|---|", "a`"} {
		if got, want := tags(text), tags("plain"); !slices.Equal(got, want) {
			t.Errorf("%q makes\n%s\nwant\n%s", text, got, want)
		}
	}
}

func TestASummaryStaysWithinGitHubsLimit(t *testing.T) {
	page := pageWith(strings.Repeat("é", 1<<20))
	page.Run.Specs = slices.Repeat(page.Run.Specs, 100)
	if text := markdown(page); len(text) > 1<<19 || !strings.Contains(text, "80 more are in results.json") {
		t.Errorf("the summary has %d bytes, and ends with %q", len(text), text[len(text)-40:])
	}
}

func TestUsersTextStaysInItsAnnotation(t *testing.T) {
	var got strings.Builder
	annotate(&got, pageWith("a,b::%\r\n"))
	const data, property = "a,b::%25%0D%0A", "a%2Cb%3A%3A%25%0D%0A"
	want := "::error title=gate::" + data + "\n" +
		"::error file=" + property + ",line=3,title=lint::" + data + "\n" +
		"::error title=" + property + "::" + data + "%0A  replay: " + data + "\n"
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}
