package vpi

import (
	"context"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
)

var (
	// iverilog makes its labels from addresses. In a string it writes a quote as \042.
	stringOrAddress = regexp.MustCompile(`"[^"\n]*"|0x[0-9a-f]+`)
	fileCall        = regexp.MustCompile(`(?m)(?:%vpi_\S+|\.sfunc\S*) \d+ \d+ "\$(\w*(?:readmem|open|sdf|table|system|input)\w*)"(.*)$`)
	firstArgument   = regexp.MustCompile(`^(?: \d+)?, (?:"([^"\\]+)"|(P_\w+))[, ]`)
	textParameter   = regexp.MustCompile(`(?m)^(P_\w+) \.param/str "[^"]*" [^,]*, "([^"\\]+)";$`)
)

func (i icarus) elaboration(ctx context.Context, r *recipe) (e Elaboration, err error) {
	path, err := i.build(ctx, r)
	if err != nil {
		return e, err
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return e, err
	}
	labels := map[string]string{}
	program := stringOrAddress.ReplaceAllStringFunc(string(text), func(token string) string {
		if strings.HasPrefix(token, `"`) {
			return token
		}
		if labels[token] == "" {
			labels[token] = "0x" + strconv.Itoa(len(labels))
		}
		return labels[token]
	})
	e.Digest = cache.Key(program)

	parameters := map[string]string{}
	for _, m := range textParameter.FindAllStringSubmatch(program, -1) {
		parameters[m[1]] = m[2]
	}
	for _, call := range fileCall.FindAllStringSubmatch(program, -1) {
		switch m := firstArgument.FindStringSubmatch(call[2]); {
		case !slices.Contains([]string{"readmemh", "readmemb", "fopen"}, call[1]):
			e.Unknown = "calls $" + call[1]
		case m == nil || m[1]+parameters[m[2]] == "":
			e.Unknown = "builds a file's name as it runs"
		default:
			e.Opens = append(e.Opens, m[1]+parameters[m[2]])
		}
	}
	return e, nil
}
