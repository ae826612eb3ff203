package tomlfile

import (
	"strings"
	"testing"
)

func TestALaterFormatIsNamedWhateverElseIsWrong(t *testing.T) {
	var file struct{ Format, A, B, C int }
	for range 100 {
		if _, err := Decode("format = 2\na = ''\nb = ''\nc = ''", 1, &file); err == nil || !strings.Contains(err.Error(), "has format 2") {
			t.Fatalf("got %v, want the format named", err)
		}
	}
	if _, err := Decode("format = 1\nb = 7", 1, &file); err != nil || file.B != 7 {
		t.Errorf("got %+v and %v", file, err)
	}
}
