package scaffold

import (
	"regexp"
	"strings"

	"github.com/toroid-hdl/toroid/vpi"
)

// role is what a port's name and shape suggest that it is for.
type role int

const (
	unused role = iota // an inout, which the first spec leaves floating
	output
	data
	clock
	resetHigh
	resetLow
)

var (
	camelHump = regexp.MustCompile(`([a-z0-9])([A-Z])`)
	clockWord = regexp.MustCompile(`^([a-z]{0,4}clk|clock|ck|sck|tck)\d*(i|in)?$`)
	resetWord = regexp.MustCompile(`^(n?)(?:[ahps]|sys|por|[rw]|rd|wr)?(?:rst|reset)\d*([nb]?)(?:i|in)?$`)
	lowWord   = regexp.MustCompile(`^(n|ni|b|bi|l|low)$`)
	// These make a name that of a control signal: clk_en, rst_done.
	controlWord = regexp.MustCompile(`^(en|ena|enable|sel|div|gate|req|ack|done|valid|val|value)$`)
)

func guessRole(p vpi.Port) role {
	switch {
	case p.Direction == vpi.Output:
		return output
	case p.Direction != vpi.Input:
		return unused
	case p.Width != 1 || p.Len > 0:
		return data
	}
	guess, low := data, false
	for word := range strings.SplitSeq(strings.ToLower(camelHump.ReplaceAllString(strings.ReplaceAll(p.Name, ".", "_"), "${1}_${2}")), "_") {
		if m := resetWord.FindStringSubmatch(word); m != nil {
			guess, low = resetHigh, low || m[1]+m[2] != ""
		} else if clockWord.MatchString(word) && guess == data {
			guess = clock
		} else if controlWord.MatchString(word) {
			return data
		}
		low = low || lowWord.MatchString(word)
	}
	if guess == resetHigh && low {
		return resetLow
	}
	return guess
}
