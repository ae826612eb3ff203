// Package thousands writes numbers for people to read.
package thousands

import (
	"fmt"
	"strconv"
	"strings"
)

// Format writes an integer or a float64 with commas between the thousands, and with at most one decimal.
func Format(number any) string {
	text := fmt.Sprint(number)
	if f, ok := number.(float64); ok {
		text = strings.TrimSuffix(strconv.FormatFloat(f, 'f', 1, 64), ".0")
	}
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > strings.IndexAny(whole, "+-")+1; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}
