package report

import (
	"fmt"
	"strings"
	"testing"
)

const icarusVCD = `$date #1 $end $timescale
10ps
$end
$scope module top $end
$var wire 1 ! clk $end $var wire 8 # data_i [7:0] $end $var reg 8 # data_o [7:0] $end $var reg 1 $ inner $end $var real 1 % level_o $end
$scope module below $end $var wire 1 & deep_o $end $upscope $end
$upscope $end $enddefinitions $end
#0 $dumpvars 0! bx # 0$ r0.5 % 0& $end
#100 1! b10100101 #
#150 1&
$comment 0! $end
#200 0! b1z0000 #
#300 x! b11`

func describe(w *waveform) (text string) {
	for _, t := range w.Times {
		text += t.Text + "; "
	}
	for _, row := range w.Rows {
		text += "\n" + row.Name + ":" + row.Line
		for _, box := range row.Boxes {
			text += fmt.Sprintf(" %s@%d", box.Value, box.X)
		}
	}
	return text
}

func TestTheEndOfAVCDIsDrawn(t *testing.T) {
	want := "1 ns; 3 ns; \nclk:M63 2H125L125 20H187 x@187\ndata_i: a5@63 x0@125\ndata_o: a5@63 x0@125\nlevel_o: 0.5@63"
	if got := describe(draw(readVCD(strings.NewReader(icarusVCD), 3), -1)); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	verilator := strings.Replace(icarusVCD, "module top", "module TOP", 1)
	if got := describe(draw(readVCD(strings.NewReader(verilator), 3), -1)); !strings.Contains(got, "inner:") {
		t.Errorf("a port of Verilator's is missing:\n%s", got)
	}
}

func TestAVCDThatIsCutShortGivesWhatItHas(t *testing.T) {
	firstValue := strings.Index(icarusVCD, "0! bx") + 2
	for end := range len(icarusVCD) {
		if w := draw(readVCD(strings.NewReader(icarusVCD[:end]), 3), -1); (w != nil) != (end >= firstValue) {
			t.Errorf("the first %d bytes give %+v", end, w)
		}
	}
}

func TestTheFailureIsMarked(t *testing.T) {
	for message, want := range map[string]int{
		"top: wrong, at 2 ns (cycle 1)\n  at 1 ns": 125, "top: wrong, at 1.5 ns": 94, "top: wrong, at 1,000 ns": 249, "top: wrong, at 500 ps": 0, "wrong": 0,
	} {
		if got := draw(readVCD(strings.NewReader(icarusVCD), 3), failedAt(message)).Failure; got != want {
			t.Errorf("%q is marked at %d, want %d", message, got, want)
		}
	}
}

func TestShortValuesAreExtendedAsVCDSays(t *testing.T) {
	for bits, want := range map[string]string{"1": "001", "x": "xxx", "z1": "zzx", "1111111111": "3ff", "": "xxx", "0x0000": "0x0"} {
		if got := hex(bits, 10); got != want {
			t.Errorf("%q is %s, want %s", bits, got, want)
		}
	}
}
