//go:build interop

package oracle

import (
	"encoding/binary"
	"encoding/json"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
)

var update = flag.Bool("update", false, "rewrite testdata from the results of tfhe-rs")

func (c wordCase) ask(t *testing.T) []uint64 {
	args := []any{"words"}
	for arg := range strings.FieldsSeq(c.name) {
		args = append(args, arg)
	}
	output := oracle.filter(t, must(binary.Append(nil, binary.LittleEndian, c.input)), args...)
	words := make([]uint64, len(output)/8)
	must(binary.Decode(output, binary.LittleEndian, words))
	return words
}

func TestLiveFunctionsOnEdgeValues(t *testing.T) {
	version := regexp.MustCompile(`name = "tfhe"\s+version = "(.+)"`).FindSubmatch(must(os.ReadFile("../../../Cargo.lock")))[1]
	fresh, words := record{1, "tfhe-rs " + string(version), map[string]string{}}, 0
	for c := range wordCases() {
		theirs := c.ask(t)
		fresh.Digests[c.name], words = knownanswers.Digest(theirs), words+len(theirs)
		if ours := c.model(); knownanswers.Digest(ours) != fresh.Digests[c.name] {
			t.Run(c.name, func(t *testing.T) { sameWords(t, c.name, ours, theirs) })
		}
	}
	t.Logf("compared %d words of %d cases with %s", words, len(fresh.Digests), fresh.Source)
	if *update {
		write(t, digestsPath, append(must(json.MarshalIndent(fresh, "", "  ")), '\n'))
		recordToy(t)
	}
	if old := loadRecord(t); old.Source != fresh.Source || !maps.Equal(old.Digests, fresh.Digests) {
		t.Errorf("%s is not what %s computes: run make interop ARGS=-update", digestsPath, fresh.Source)
	}
}

func recordToy(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "toy")
	at := func(name string) string { return filepath.Join(dir, name) }
	oracle.run(t, "keygen", dir, "toy", "first", 1)
	oracle.run(t, "encrypt", dir, at("in.ct"), 2, toyMessages)
	oracle.run(t, "pbs", dir, at("in.ct"), at("pbs.ct"), 1, entries(refmodel.Toy()))
	oracle.run(t, "keyswitch", dir, at("pbs.ct"), at("ks.ct"))
	for _, file := range must(os.ReadDir(dir)) {
		write(t, filepath.Join(toyDir, file.Name()), must(os.ReadFile(at(file.Name()))))
	}
}

func write(t *testing.T, path string, data []byte) {
	if err := renameio.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
}
