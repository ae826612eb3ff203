package lexer

import "regexp"

var resetName = regexp.MustCompile(`(?i)^(?:\w*_)?(?:(n)?[ahsp]?(?:rst|reset)|(?:clk|sys|soft|hard|core)_?(?:rst|reset))(_?(?:ni?|b|l))?(?:_in?)?$`)

// IsReset reports whether a name is like that of a reset, and if so whether 0 would be its active level.
func IsReset(name string) (is, activeLow bool) {
	m := resetName.FindStringSubmatch(name)
	return m != nil, m != nil && m[1]+m[2] != ""
}
