package vpi

import (
	"strings"
	"testing"
)

func TestOnlyCallsOfErrorAndFatalAreMarked(t *testing.T) {
	const want = `wire \a//b , \a"b , \a/*b , \$error , a$error; @$error("$fatal"); @$fatal; $errors; /* $error */`
	if got := strings.ReplaceAll(markErrors(strings.ReplaceAll(want, "@", "")), marker, "@"); got != want {
		t.Errorf("got %s", got)
	}
}
