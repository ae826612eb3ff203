package e2e

import (
	"html"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/shell"
)

// listedSpec matches a passed spec of index.html: its name with any simulator, any seed of its own, and its replay command.
var listedSpec = regexp.MustCompile(`<li>.*?>passed</span> (.*?)(?: \(seed (\d+)\))?</span>.*<code>(.*)</code>`)

// listedSpecs returns the submatches of listedSpec in a folder's page.
func listedSpecs(t *testing.T, dir string) (specs [][]string) {
	t.Helper()
	for _, m := range listedSpec.FindAllStringSubmatch(read(t, dir, "index.html"), -1) {
		specs = append(specs, []string{html.UnescapeString(m[1]), m[2], html.UnescapeString(m[3])})
	}
	return specs
}

func TestThePagesReplayOfAPassedSpecRunsItAlone(t *testing.T) {
	t.Parallel()
	dir := folder(t, nil)
	out := func(name string) string { return " " + shell.Quote(filepath.Join(dir, name)) }
	regress := toroid + " regress --sim icarus --seed 7 --seeds 2" + ginkgoSuite + plainSuite
	sh(t, ".", regress+" --shard 1/2 --out"+out("1")+" && "+regress+" --shard 2/2 --out"+out("2"), 0)
	sh(t, ".", toroid+" report"+out("1")+out("2")+" --out"+out("merged"), 0, "8 passed")

	var replayed []string
	for _, listed := range listedSpecs(t, filepath.Join(dir, "merged")) {
		if title, seed, replay := listed[0], listed[1], listed[2]; seed == "8" {
			sh(t, ".", replay+" --out"+out("again"), 0, `PASSED: 1 passed, 0 failed, 0 skipped .*seed 8\)`, "ok +"+regexp.QuoteMeta(title))
			replayed = append(replayed, title)
		}
	}
	slices.Sort(replayed)
	if want := []string{"TestDoubles/one_(1) [icarus]", "TestOrdinary", "adder idles [icarus]", "adder is ordinary"}; !slices.Equal(replayed, want) {
		t.Errorf("replayed %q, want %q", replayed, want)
	}
}

func TestThePagesReplayOfAPassedSearchSearchesAgain(t *testing.T) {
	t.Parallel()
	dir := folder(t, nil)
	sh(t, dir, toroid+" fuzz modadd --sim icarus --for 100ms --jobs 1 --seed 7", 0)
	listed := listedSpecs(t, filepath.Join(dir, "out"))
	if len(listed) == 0 {
		t.Fatal("the page lists no spec")
	}
	sh(t, dir, listed[0][2], 0, "fuzzing modadd for 100ms, seed 7", "PASSED: 1 passed")
}
