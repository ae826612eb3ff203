package ci

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
)

func TestSelection(t *testing.T) {
	s, err := settings.Load()
	if err != nil {
		t.Fatal(err)
	}
	p := newProject(t) // the subtests share it, so that Go links its suites once
	t.Run("an edit runs the units that it can reach, and no other", func(t *testing.T) {
		p.T = t
		testRoutes(p)
	})
	t.Run("with a base the gate never passes what the whole gate rejects", func(t *testing.T) {
		p.T = t
		if s.Tier == settings.Nightly {
			testRandomEdits(p, s.Seed, 20, 16)
		} else {
			testRandomEdits(p, 1, 1, 10)
		}
	})
}

func testRoutes(p *project) {
	p.start(map[string][]string{
		"a": {"leaf", "leaked macro", "search", "library", "linked file", "memory", "opened"},
		"b": {"listed", "leaked condition", "included prose", "linked folder", "submodule", "named by a param", "leaked timescale"},
		"c": {"ignored by git", "include of a macro"},
		"d": {},
	})
	for _, c := range []struct {
		edit, ran string
		passes    bool
		says      string
	}{
		{"echo more >>README.md; echo new >docs/new.txt", "c", true, "c runs: generated is not in the base"},
		{"echo more >>README.md; git add -f out; git commit -qam reports", "c", true, "1 file changed"},
		{"echo more >>notes.txt", "a b c d", true, "notes.txt changed, and its effect is unknown"},
		{"echo '// A remark.' | tee -a rtl/bystander.sv docs/slow.sv", "c", true, "a is skipped"},
		{"sed -i s,1ps/,1us/, docs/slow.sv", "b c", false, "icarus elaborates b otherwise"},
		{"sed -i s/b1/b0/ rtl/leaf.sv", "a c", false, "b is skipped"},
		{"echo oops >>docs/mode.sv", "b c", false, "b runs"},
		{"sed -i s/b1/b0/ rtl/leak.svh", "a c", false, "icarus elaborates a otherwise"},
		{"sed -i s/MODE_1/MODE_0/ docs/mode.sv", "b c", false, "icarus elaborates b otherwise"},
		{"cp docs/third/found.svh docs/first", "a c", false, "docs/first/found.svh is not in the base"},
		{"rm docs/second/found.svh", "a c", false, "docs/second/found.svh was deleted"},
		{"sed s/b1/b0/ docs/far/shelved.sv >docs/near/shelved.sv", "a c", false, "docs/near/shelved.sv is not in the base"},
		{"ln -sf bad/linked.sv docs/current.sv", "a c", false, "docs/current.sv leads elsewhere"},
		{"echo 0 >docs/good/deep.bin; echo 0 >docs/rom.bin", "a b c", false, "b runs: docs/good/deep.bin changed"},
		{"echo 0 >docs/font.png; echo 0 >docs/in.md", "a b c", false, "a runs: docs/in.md changed"},
		{"sed -i s/b1/b0/ rtl/table.md", "b c", false, "rtl/table.md changed"},
		{"sed -i s/b1/b0/ docs/ip/core.sv; git -C docs/ip commit -qam bug; git commit -qam bump", "b c", false, "docs/ip/core.sv changed"},
		{"echo 0 >d/want.md", "c d", false, "d/want.md changed"},
		{"echo 0 >docs/want.txt", "c d", false, "docs/want.txt changed"},
		{"echo 0 >docs/TestModel", "", false, "TestModel"},
	} {
		p.sh(c.edit)
		if log, ran, err := p.gate("main"); strings.Join(ran, " ") != c.ran || (err == nil) != c.passes || !strings.Contains(log, c.says) {
			p.Errorf("%s\nran %s and gave %v; want %s, passing %v, and %q in:\n%s", c.edit, ran, err, c.ran, c.passes, c.says, log)
		}
		p.sh("git rm -rq --cached --ignore-unmatch out")
		p.sh("git reset -q --hard main; git -C docs/ip reset -q --hard main; git clean -qfd -e out")
	}
}

func testRandomEdits(p *project, seed uint64, projects, edits int) {
	var rejected, passed, skipped int
	for i := range projects {
		random, routesOf := rand.New(rand.NewPCG(seed, uint64(i))), map[string][]string{}
		names := slices.Sorted(maps.Keys(routes))
		for _, unit := range units {
			for _, pick := range random.Perm(len(names))[:1+random.IntN(4)] {
				routesOf[unit] = append(routesOf[unit], names[pick])
			}
		}
		p.start(routesOf)
		for j := range edits {
			done := p.editAtRandom(random)
			if random.IntN(4) == 0 {
				done += "; " + p.editAtRandom(random)
			}
			keep := []string{"", "git add -A . ':!out'", "git -C docs/ip commit -qam edit --allow-empty; git add -A . ':!out'; git commit -qm edit --allow-empty"}[random.IntN(3)]
			p.sh(keep)
			if log, ran, err := p.gate("main"); err != nil {
				rejected++
			} else if whole, _, err := p.gate(""); err != nil {
				p.Fatalf("seed %d, project %d, edit %d: %s; %s\nroutes: %q\nwith a base:\n%s\nwith none:\n%s", seed, i, j, done, keep, routesOf, log, whole)
			} else {
				passed, skipped = passed+1, skipped+len(units)-len(ran)
			}
			p.reset()
		}
	}
	p.Logf("seed %d: %d edits were rejected, and %d passed with %d runs of a unit skipped", seed, rejected, passed, skipped)
	if min(rejected, passed) < projects*edits/8 || skipped < passed {
		p.Error("that is too few to show anything")
	}
}

// shadows are the places at which a new file hides another.
var shadows = [][2]string{
	{"docs/first/found.svh", "docs/second/found.svh"}, {"rtl/found.svh", "docs/second/found.svh"},
	{"docs/near/shelved.sv", "docs/far/shelved.sv"}, {"docs/far/shelved.v", "docs/far/shelved.sv"},
}

// editAtRandom makes one edit, which may or may not do harm, and describes it.
func (p *project) editAtRandom(random *rand.Rand) string {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(p.files)), func(name string) bool {
		return filepath.Ext(name) == ".go" || strings.HasPrefix(name, "go.") || name == PolicyFile || name == ".gitignore"
	})
	kind := random.IntN(10)
	if kind < 6 {
		names = slices.DeleteFunc(names, func(name string) bool { return broke(p.files[name]) == p.files[name] })
	}
	name := names[random.IntN(len(names))]
	text := p.files[name]
	switch {
	case kind < 6:
		text = broke(text)
	case kind == 6:
		text += "// A remark.\n"
	case kind == 7:
		text += "endmodule\n"
	case kind == 8:
		shadow := shadows[random.IntN(len(shadows))]
		name, text = shadow[0], broke(p.files[shadow[1]])
	default:
		_ = os.Remove(name) // the edit before may have removed it
		return "removed " + name
	}
	p.write(name, text)
	return fmt.Sprintf("wrote %q to %s", text, name)
}

func TestAnInstanceInACommentIsNoUse(t *testing.T) {
	got := namesIn("top.sv", `\a//b u(), \v" (); // leaf w();`)
	if want := []string{"a//b", "u", `v"`}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
