package ci

import (
	"path/filepath"
	"testing"
)

func TestTheDiskIsComparedWhateverGitIsTold(t *testing.T) {
	outside := realPath(t.TempDir())
	r := scratchRepository(t, `
		mkdir -p data/deep lost; for name in same hidden turned data/a.hex data/b.txt data/deep/c.hex lost/x; do echo 1 >$name; done
		echo 1 >`+outside+`/lib; ln -s `+outside+`/lib away; ln -s loop loop; echo ignored >.gitignore
		git -C lost init -q; git -C lost add x; git -C lost -c user.name=test -c user.email=test@example.test commit -qm first
		git add -A 2>/dev/null; git commit -qm first; rm -rf lost/.git
		git update-index --assume-unchanged hidden; echo 2 >hidden; touch ignored; rm turned data/deep/c.hex; ln -s same turned`)
	s, err := r.snapshot(t.Context(), "main")
	if err != nil {
		t.Fatal(err)
	}
	first := func(all []difference) string {
		if len(all) == 0 {
			return ""
		}
		return filepath.Base(all[0].path) + " " + all[0].how
	}
	for name, want := range map[string]string{
		"same": "", "data/../same": "", "absent/x": "", "same/x": "", "data": "",
		"hidden": "hidden changed", "ignored": "ignored is not in the base", "turned": "turned is another kind of file now",
		"away": "lib is outside the repository", "loop": "loop is a link that cannot be followed",
		"lost/x": "lost is a submodule that lacks the base's commit",
	} {
		if got := first(s.compareFile(r.root + "/" + name)); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	const deleted = "c.hex was deleted"
	for pattern, want := range map[string]string{"data": deleted, "*a/*/*.hex": deleted, "data/*.hex": "", "s*": ""} {
		if got := first(compareEmbedded(s, r.root, pattern)); got != want {
			t.Errorf("embedding %s: got %q, want %q", pattern, got, want)
		}
	}
}
