package coverage

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const source = `module m;
  logic [3:0] r;
  always_ff @(posedge clk)
    if (a) r <= 1;
    else if (a) r <= 2;
endmodule
`

// example is the data of a run in which the last if never ran, r[3:2] never
// toggled, the bin "rare" had one of its two hits, and "never" had none.
func example(t *testing.T, shift int) *Data {
	t.Helper()
	g := newGroup("g")
	g.Point("p", Value("hit", 1), Value("rare", 1).AtLeast(2), Value("never", 2)).Sample(1)
	d, err := (&Record{Groups: []*Group{g}}).Data()
	if err != nil {
		t.Fatal(err)
	}
	d.stored.Files["rtl/m.sv"] = &fileData{
		Text: strings.Repeat("// more\n", shift) + source,
		Blocks: []blockData{
			{place{shift + 3, 3, "block"}, []int{shift + 3}, 5}, {place{shift + 4, 5, "elsif"}, []int{shift + 4}, 2},
			{place{shift + 5, 10, "if"}, []int{shift + 5}, 0}, {place{shift + 5, 11, "else"}, nil, 3},
		},
		Signals: []signalData{{place: place{shift + 2, 15, "r"}, Bits: bitSet{0, 1, 2, 3}, Toggled: bitSet{0, 1}}},
	}
	d.AddSpec("u", "u adds", true)
	d.AddSpec("u", "u resets", false)
	return d
}

func text(t *testing.T, d *Data) string {
	t.Helper()
	data, err := d.MarshalJSON()
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestMergingAddsHitsAndJoinsBits(t *testing.T) {
	d, other := example(t, 0), example(t, 0)
	other.stored.Files["rtl/m.sv"].Signals[0] = signalData{place: place{2, 15, "r"}, Bits: bitSet{0, 1, 2, 3, 4}, Toggled: bitSet{3}}
	other.stored.Specs["u"] = map[string]bool{"u adds": false, "u resets": true}
	before := text(t, other)
	if err := d.Merge(other); err != nil {
		t.Fatal(err)
	}
	r := d.Report()
	var got []string
	for _, hole := range r.Holes() {
		got = append(got, hole.String())
	}
	want := []string{"rtl/m.sv:2: r[4,2] did not both rise and fall", "rtl/m.sv:5: if never ran", "the bin g/p/never was not hit"}
	if !slices.Equal(got, want) || r.Source("rtl/m.sv")[2].Hits != 10 {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	if specs := d.stored.Specs["u"]; specs["u adds"] || specs["u resets"] || text(t, other) != before {
		t.Errorf("a spec that failed once must stay failed, and the other data as it was: %v", specs)
	}
}

func TestDifferentTextsAndDefinitionsDoNotMerge(t *testing.T) {
	redefined := func(goal float64, bins ...Bin) *Data {
		g := newGroup("g").Goal(goal)
		g.Point("p", bins...)
		return &Data{stored{Groups: map[string]*groupData{"g": g.data()}}}
	}
	for i, other := range []*Data{
		example(t, 1),
		redefined(100, Value("hit", 7), Value("rare", 1).AtLeast(2), Value("never", 2)),
		redefined(100, Value("hit", 1), Value("rare", 1), Value("never", 2)),
		redefined(90, Value("hit", 1), Value("rare", 1).AtLeast(2), Value("never", 2)),
		{stored{Plans: map[string]planFile{"u": {Text: "another"}}}},
	} {
		d := planned(t, 0, "")
		before := text(t, d)
		if err := d.Merge(other); err == nil || !strings.Contains(err.Error(), "two different") || text(t, d) != before {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

func TestFilesRoundTripAndBadOnesAreRefused(t *testing.T) {
	path, d := filepath.Join(t.TempDir(), "coverage.json"), example(t, 0)
	if err := d.Write(path); err != nil {
		t.Fatal(err)
	}
	good := text(t, d)
	if back, err := Read(path); err != nil || text(t, back) != good {
		t.Fatal(err)
	}
	for content, want := range map[string]string{
		"\ufeff" + good:                                     "",
		good[:len(good)/2]:                                  "unexpected end",
		"null":                                              "not a coverage file",
		`{"format":1,"specs":[]}`:                           "not a coverage file",
		`{"format":2,"groups":{}}`:                          "has format 2",
		`{"format":1,"groups":{"g":null}}`:                  "damaged",
		strings.Replace(good, `"1:0"`, `"9:0"`, 1):          "damaged",
		strings.Replace(good, `"3:0"`, `"2000000000:0"`, 1): "not a list",
	} {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(path); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", content, err, want)
		}
	}
}

func TestCheckoutsInTwoPlacesMerge(t *testing.T) {
	var all Data
	for _, dir := range []string{"/a", "/b/c"} {
		d := example(t, 0)
		d.stored.Files = map[string]*fileData{dir + "/m.sv": d.stored.Files["rtl/m.sv"], "/lib/x.sv": {}}
		moved, err := d.Relative(dir)
		if err != nil || all.Merge(moved) != nil {
			t.Fatal(err)
		}
	}
	if got := all.Report().Paths(); !slices.Equal(got, []string{"/lib/x.sv", "m.sv"}) {
		t.Errorf("got %q", got)
	}
}

func TestBitSetsSurviveAsText(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var indices []int
		for range rng.IntN(12) {
			indices = append(indices, rng.IntN(16)-4)
		}
		var back bitSet
		if set := setOf(indices); back.UnmarshalText([]byte(set.String())) != nil || !slices.Equal(back, set) {
			t.Fatalf("%d as %q came back as %d", []int(set), set, []int(back))
		}
	}
}

func TestFiguresRoundDown(t *testing.T) {
	if got := (Tally{Total: 10001, Covered: 9999, Waived: 1}).String(); got != "99.9% (9999 of 10000, 1 more waived)" {
		t.Errorf("got %q", got)
	}
}
