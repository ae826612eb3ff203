package savedcase

import (
	"math"
	"math/big"
	"reflect"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/refmodel"
)

type shape interface{ corners() int }

type square struct{ side uint8 }

func (square) corners() int { return 4 }

type everything struct {
	square
	Words    []uint64
	Signed   [3]int64
	Sparse   refmodel.Poly
	Real     []float64
	Complex  complex64
	Text     []string
	Big      *big.Int
	Table    map[string][]bool
	Any      []any
	Shape    shape
	Next     *everything
	Empty    []int
	Callback func()
}

func load(text string) (any, error) {
	cases, err := ReadAll(fstest.MapFS{Dir + "/a.json": {Data: []byte(text)}, Dir + "/README.md": {}, Dir + "/.keep": {}}, "pkg", Dir)
	if err != nil {
		return nil, err
	}
	return cases[0].Value(reflect.TypeFor[everything](), everything{Shape: square{}})
}

func TestAValueComesBackAsItWas(t *testing.T) {
	want := everything{
		square: square{7}, Words: []uint64{0, 65535, 65536, math.MaxUint64}, Signed: [3]int64{math.MinInt64, -1, math.MaxInt64},
		Sparse: make(refmodel.Poly, 1024), Real: []float64{0.1, math.Inf(-1), 1e-300}, Complex: 1 - 2i, Text: []string{"<é>\n", "\xff", "007"},
		Big: new(big.Int).Lsh(big.NewInt(-3), 200), Table: map[string][]bool{"b": {true, false}, "a": nil},
		Any: []any{uint8(1), "x", nil}, Shape: square{2}, Next: &everything{}, Empty: []int{},
	}
	want.Sparse[517] = refmodel.ReduceInt(-1)
	c, err := New("a spec", math.MaxUint64, reflect.TypeFor[everything](), want)
	if err != nil {
		t.Fatal(err)
	}
	data, err := c.Text()
	text := string(data)
	if err != nil || !strings.Contains(text, `"Sparse": {"length": 1024, "517": "0xffffffff00000000"}`) {
		t.Errorf("%v\n%s", err, text)
	}
	for _, variant := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")} {
		if got, err := load(variant); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v (%v) from\n%s", got, err, variant)
		}
	}
	for end := range len(text) - 1 {
		if _, err := load(text[:end]); err == nil {
			t.Fatalf("the first %d bytes pass for a case", end)
		}
	}
}

func TestWhatIsNotDataIsNotSaved(t *testing.T) {
	loop := &everything{}
	loop.Next = loop
	for says, value := range map[string]everything{"not data": {Callback: func() {}}, "nested deeper": *loop} {
		if _, err := New("", 0, reflect.TypeFor[everything](), value); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want %q", err, says)
		}
	}
}

func TestAFaultyFileIsNamedWithItsFault(t *testing.T) {
	with := func(value string) string { return `{"format": 1, "spec": "s", "seed": 1, "value": ` + value + `}` }
	for text, says := range map[string]string{
		`[]`:                          `no "format"`,
		`{"format": 2, "novelty": 1}`: "it has format 2, and this toroid reads format 1",
		`{"format": 1, "spec": "s", "value": {}}`: `no "seed"`,
		"{\n\n\"format\" 1}":                      "line 3",
		with(`{}`) + "{}":                         "more after the case",
		with(`{}, "colour": 1`):                   `unknown field "colour"`,
		with(`{}, "seed": 2`):                     `"seed" is given twice`,
		with(strings.Repeat("[", 200)):            "limit of 100 levels",
		with(`{"Wirds": []}`):                     `no field "Wirds"`,
		with(`{"Words": [1, -1]}`):                "value.Words[1]: -1 is not a value of type uint64",
		with(`{"Words": ["010"]}`):                `"010" is not a value`,
		with(`{"Words": [null]}`):                 "null is not a value",
		with(`{"square": {"side": 256}}`):         "256 is not a value of type uint8",
		with(`{"Signed": [1]}`):                   "1 elements do not make a [3]int64",
		with(`{"Words": {"length": 2, "2": 1}}`):  `"2" is no index`,
		with(`{"Words": {"length": 9999999999}}`): "limit of 4194304 elements",
		with(`{"Shape": {"int": 1}}`):             "gives no int here",
	} {
		if _, err := load(text); err == nil || !strings.Contains(err.Error(), says) || !strings.Contains(err.Error(), "pkg/testdata/cases/a.json") {
			t.Errorf("%.80s\ngave %v, want %q", text, err, says)
		}
	}
}
