package knownanswers

import (
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
)

func TestCheckPassesOnlyTheKnownWords(t *testing.T) {
	p := refmodel.Toy()
	words := must(p.Ring().NTT(Poly(p))).Words()
	if err := Check("toy", NTT, words); err != nil {
		t.Error(err)
	}
	for cause, err := range map[string]error{
		"the 63 words have digest":                          Check("toy", NTT, words[1:]),
		"ntt at paper: the 64 words have digest":            Check("paper", NTT, words),
		`no known answer for ntt at parameter set "custom"`: Check("custom", NTT, words),
		"no known answer for fft":                           Check("toy", "fft", words),
	} {
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got error %v, want one with %q", err, cause)
		}
	}
}

func TestEverySetHasEveryOperation(t *testing.T) {
	digests := Load().Digests
	for _, set := range []string{"toy", "paper", "std128"} {
		for _, op := range []Operation{NTT, IdentityTable, ExternalProduct, PBSRotateFirst, PBSRotateLast, KeySwitch} {
			if len(digests[set][op]) != 64 {
				t.Errorf("%s at %s has digest %q", op, set, digests[set][op])
			}
		}
	}
}

func TestLoadRefusesAnUnknownSection(t *testing.T) {
	original := file
	defer func() {
		file = original
		if recover() == nil {
			t.Error("Load passed over a section")
		}
	}()
	file = []byte(`{"decompose_3x5": {}}`)
	Load()
}
