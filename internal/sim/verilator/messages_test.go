package verilator

import (
	"testing"
	"testing/fstest"
)

func TestOwnStops(t *testing.T) {
	const text = `wire \a//b , \a"b , \a/*b , \case ; initial $stop;
unique case (s) 0: y = \$stop ; endcase // $error
unique case (s) 0: $fatal; endcase
initial $error("a case of priority");
` + "`CHECK(s)\n"
	for more, want := range map[string]string{
		"":                           "\na.sv:1\na.sv:4\n",
		`string s = "none matched";`: "\na.sv:1\na.sv:4\na.sv:3\na.sv:5\n",
	} {
		if got, err := OwnStops(fstest.MapFS{"0/a.sv": {Data: []byte(text + more)}}); got != want || err != nil {
			t.Errorf("with %q: got %q, %v; want %q", more, got, err, want)
		}
	}
}

func TestSourceModule(t *testing.T) {
	const text = `wire \a//b , \a"b , \fifo__x__W8/* ; module fifo__x; // not fifo__x__W8`
	if got := SourceModule("fifo__x__W8", text); got != "fifo__x" {
		t.Errorf("got %s", got)
	}
}
