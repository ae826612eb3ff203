package oracle

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
)

const (
	digestsPath = "testdata/digests.json"
	toyDir      = "testdata/toy" // keys, ciphertexts of toyMessages, and what became of them
)

var (
	toyMessages = []int{0, 1, 2, 3, 3, 2, 1, 0}
	orders      = []refmodel.Order{refmodel.RotateFirst, refmodel.RotateLast}
)

// A record is digests.json.
type record struct {
	Format  int               `json:"format"`
	Source  string            `json:"source"`
	Digests map[string]string `json:"sha256"` // of each wordCase's result
}

func loadRecord(t *testing.T) (r record) {
	t.Helper()
	if err := json.Unmarshal(must(os.ReadFile(digestsPath)), &r); err != nil || r.Format != 1 {
		t.Fatalf("%s has format %d, want 1 (error: %v)", digestsPath, r.Format, err)
	}
	return r
}

func open(path ...string) *refmodel.FileReader {
	return must(refmodel.NewFileReader(bytes.NewReader(must(os.ReadFile(filepath.Join(path...))))))
}

func sameWords(t *testing.T, what string, ours, theirs []uint64) {
	t.Helper()
	if len(ours) != len(theirs) || len(ours) == 0 {
		t.Fatalf("%s: Toroid has %d words, and tfhe-rs %d", what, len(ours), len(theirs))
	}
	for i := range ours {
		if ours[i] != theirs[i] {
			t.Fatalf("%s, word %d:\nToroid  %#016x\ntfhe-rs %#016x", what, i, ours[i], theirs[i])
		}
	}
}

func TestTheModelHasTheDigestsOfTFHERS(t *testing.T) {
	left := loadRecord(t).Digests
	for c := range wordCases() {
		if got := knownanswers.Digest(c.model()); got != left[c.name] {
			t.Errorf("%s: the model's digest is %s, and that of tfhe-rs %q; make interop shows the first word that differs", c.name, got, left[c.name])
		}
		delete(left, c.name)
	}
	if len(left) > 0 {
		t.Errorf("no case checks these digests: %v", left)
	}
}

// Real keys pin down what digests of arbitrary words cannot: the signs and order of a key's rows.
func TestTheKeysOfTFHERSWorkUnchanged(t *testing.T) {
	secret, switchKey := must(open(toyDir, "secret.key").SecretKey()), must(open(toyDir, "switch.key").SwitchKey())
	p, key := secret.Params(), must(open(toyDir, "bootstrap.key").BootstrapKey()).NTT()
	bootstrapped, switched := must(open(toyDir, "pbs.ct").Ciphertexts()), must(open(toyDir, "ks.ct").Ciphertexts())
	for _, order := range orders {
		evaluator := must(refmodel.NewEvaluator(inOrder(p, order)))
		var inputs []int
		for i, input := range must(open(toyDir, "in.ct").Ciphertexts()) {
			wide := must(evaluator.PBS(input, must(p.Table(entries(p)...)), key, 0))
			narrow := must(evaluator.KeySwitch(wide, switchKey))
			if order == refmodel.RotateFirst {
				sameWords(t, "the bootstrap", wide.Words(), bootstrapped[i].Words())
				sameWords(t, "the key switch", narrow.Words(), switched[i].Words())
			}
			inputs = append(inputs, must(secret.Decrypt(input)))
			if got, want := must(secret.Decrypt(narrow)), entries(p)[toyMessages[i]]; got != want {
				t.Errorf("%v, ciphertext %d: decrypts to %d, want %d", order, i, got, want)
			}
		}
		if !slices.Equal(inputs, toyMessages) {
			t.Errorf("the inputs decrypt to %v, want %v", inputs, toyMessages)
		}
	}
}
