package main

import (
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/refmodel"
)

func TestEveryCommandHasExamplesThatUseItsOwnFlags(t *testing.T) {
	root := rootCommand()
	for _, cmd := range allCommands(root) {
		if cmd.Hidden {
			continue
		}
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example of itself", cmd.CommandPath())
		}
		var help strings.Builder
		asked := rootCommand()
		asked.SetOut(&help)
		asked.SetArgs(append(strings.Fields(cmd.CommandPath())[1:], "--help"))
		if err := asked.Execute(); err != nil || !strings.Contains(help.String(), "Examples:\n"+cmd.Example) {
			t.Errorf("%s --help shows no example: %v\n%s", cmd.CommandPath(), err, &help)
		}
		for line := range strings.Lines(cmd.Example) {
			_, arguments, _ := strings.Cut(line, "toroid ")
			used, rest, _ := root.Find(strings.Fields(arguments))
			if err := used.Flags().ParseAll(rest, func(*pflag.Flag, string) error { return nil }); err != nil {
				t.Errorf("the example %s: %v", strings.TrimSpace(line), err)
			}
		}
	}
}

// Each parser's refusal lists what it takes.
func TestCompletionOffersWhatTheParsersTake(t *testing.T) {
	for flag, parse := range map[string]func(string) error{
		"params":   func(v string) error { _, err := refmodel.NamedParams(v); return err },
		"tier":     func(v string) error { _, err := settings.ParseTier(v); return err },
		"coverage": func(v string) error { _, err := coverage.ParseLevel(v); return err },
	} {
		values, refusal := flagValues()[flag], parse("?").Error()
		if slices.ContainsFunc(values, func(v string) bool { return parse(v) != nil }) ||
			!strings.HasSuffix(strings.Replace(refusal, " or ", ", ", 1), " "+strings.Join(values, ", ")) {
			t.Errorf("--%s completes to %q, but: %s", flag, values, refusal)
		}
	}
}
