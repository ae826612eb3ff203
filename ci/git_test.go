package ci

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

// scratchRepository runs a script in a new repository.
func scratchRepository(t *testing.T, script string) repository {
	t.Helper()
	for _, name := range []string{"GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"} {
		t.Setenv(name, "") // restores it afterwards
		_ = os.Unsetenv(name)
	}
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	dir := t.TempDir()
	if _, err := output(t.Context(), dir, "sh", "-ec", "git init -qb main; git config user.name test; git config user.email test@example.test\n"+script); err != nil {
		t.Fatal(err)
	}
	r, err := openRepository(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestEveryKindOfChangeCountsFromTheMergeBase(t *testing.T) {
	r := scratchRepository(t, `
		for name in committed staged unstaged deleted old same theirs shortened undone hidden 'é "*"'; do seq -f "$name %g" 20 >"$name"; done
		echo ignored >.gitignore; git add -A; git commit -qm first; git branch work
		echo more >>theirs; git commit -qam theirs; git switch -q work
		sed -i 2s/^/x/ committed undone; git mv old new; sed -i 7,8s/^/x/ new; git commit -qam ours
		git checkout -q main -- undone
		sed -i 3s/^/x/ staged; git add staged
		sed -i '4s/^/x/; 9s/^/x/' unstaged 'é "*"'; sed -i 5,6d shortened; rm deleted
		git update-index --assume-unchanged hidden; echo more >>hidden
		touch untracked ignored report
		git config diff.context 9; git config diff.interHunkContext 9; git config diff.external false; git config color.ui always`)
	base, err := r.mergeBase(t.Context(), "main")
	if err != nil {
		t.Fatal(err)
	}
	changes, err := r.changes(t.Context(), base, func(path string) bool { return path == r.root+"/report" })
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, c := range changes {
		spans, err := r.changedLines(t.Context(), base, c)
		if err != nil {
			t.Fatal(err)
		}
		if c.path == "old" || c.path == "deleted" {
			spans = nil
		}
		got = append(got, c.path+strings.Replace(fmt.Sprint(spans), fmt.Sprint(wholeFile), "[all]", 1))
	}
	want := []string{
		"committed[{2 2}]", "deleted[]", "hidden[all]", "new[{7 8}]", "old[]", "shortened[{4 5}]", "staged[{3 3}]",
		"undone[]", "unstaged[{4 4} {9 9}]", "untracked[all]", `é "*"[{4 4} {9 9}]`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestABaseMustBeOneCommitInCommon(t *testing.T) {
	r := scratchRepository(t, `touch file; git add file; git commit -qm first; git switch -q --orphan work; git commit -q --allow-empty -m other`)
	for ref, says := range map[string]string{
		"main": "no commit in common", "absent": "names no commit", "--all": "names no commit",
		"^work": "names no commit", "main..work": "names no commit", "main:file": "names no commit",
	} {
		if base, err := r.mergeBase(t.Context(), ref); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s gave %q, %v; want an error with %q", ref, base, err, says)
		}
	}
}
