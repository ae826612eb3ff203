package textfile

import "testing"

func TestDecode(t *testing.T) {
	for saved, want := range map[string]string{
		"":                         "",
		"a":                        "a",
		"\ufeffé\n":                "é\n",
		"\xff\xfe\xe9\x00\r\x00":   "é\n",
		"\xfe\xff\x00\xe9\x00\x1a": "é",
		"a\r\nb\rc\r\r\nd\n\x1a":   "a\nb\nc\n\nd\n",
		"caf\xe9\x00":              "caf\xe9\x00",
		"\ufeffcaf\xe9":            "caf\xe9",
		"\xff\xfea\x00b":           "a\ufffd",
		"\xff\xfea\x00\x00\xd8":    "a\ufffd",
		"\xff\xfe\x3d\xd8\x00\xde": "\U0001f600",
	} {
		if got := string(Decode([]byte(saved))); got != want {
			t.Errorf("%q: got %q, want %q", saved, got, want)
		}
	}
}
