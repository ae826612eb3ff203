package bindgen

import (
	"fmt"
	"hash/crc32"
	"regexp"
	"strings"
)

var (
	snakeCase    = regexp.MustCompile(`^[a-z][a-z0-9]*(_[a-z0-9]+)*$`)
	wordStart    = regexp.MustCompile(`(^|_)[a-z]`)
	capitals     = regexp.MustCompile(`[A-Z]{3}`)
	exported     = regexp.MustCompile(`^[A-Z]\w*$`)
	goIdentifier = regexp.MustCompile(`^[A-Za-z_]\w*$`)
	notInGo      = regexp.MustCompile(`\W+`)
)

// Field returns the name of a port's field. It depends on that port alone, so no
// change to the others can rename a field, or hand it to another port.
//
//	data_i, type, lane_0   DataI, Type, Lane_0
//	HADDR, ARESETn         HADDR, ARESETn: names with three capitals in a row
//	A, dataIn              X_A, X_dataIn
//	a.b                    X_a_b_ and a checksum
func Field(port string) string {
	switch {
	case snakeCase.MatchString(port) && !capitals.MatchString(camelCase(port)):
		return camelCase(port)
	case exported.MatchString(port) && capitals.MatchString(port) && !strings.HasPrefix(port, "X_"):
		return port
	case goIdentifier.MatchString(port):
		return "X_" + port
	}
	return fmt.Sprintf("X_%s_%08x", notInGo.ReplaceAllString(port, "_"), crc32.ChecksumIEEE([]byte(port)))
}

func camelCase(name string) string {
	return wordStart.ReplaceAllStringFunc(name, func(start string) string {
		return strings.ToUpper(strings.TrimPrefix(start, "_"))
	})
}

// Stem returns a module's name in a form that can start the name of a Go file or package.
func Stem(top string) string {
	stem := strings.Trim(strings.ToLower(notInGo.ReplaceAllString(top, "_")), "_")
	if stem == "" || stem[0] <= '9' {
		return "m" + stem
	}
	return stem
}

// TypeName returns the start of the names that are generated for a module.
func TypeName(top string) string { return camelCase(Stem(top)) }
