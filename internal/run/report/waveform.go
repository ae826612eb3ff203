package report

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/tb"
)

// The size of a waveform. Two steps are one cycle of a clock, and have room for a 64-bit word.
const (
	maxSteps    = 14
	maxSignals  = 24
	maxVCDBytes = 256 << 20

	stepWidth   = 62
	rowHeight   = 26
	charWidth   = 7
	longestName = 28
)

// waveform is a trace, laid out for SVG. Its steps are equally wide, whatever their lengths in time.
type waveform struct {
	Width, Height int
	Failure       int     // where to mark it; 0 for nowhere
	Gap           int     // likewise for the part of a lull that is left out,
	Lull          tb.Time // and how long that is
	Times         []timeLabel
	Rows          []waveRow
	Unlisted      int
}

type timeLabel struct {
	X    int
	Text string
}

type waveRow struct {
	Y           int
	Name, Short string
	Line        string // the path of a single bit, where it is 0 or 1
	Boxes       []waveBox
}

// waveBox is a stretch in which a bus, or an unknown bit, has one value.
type waveBox struct {
	X, Width, Middle int
	Value, Short     string
	Unknown          bool
}

// drawFile draws the end of a VCD file, or returns nil.
func drawFile(path string, failure tb.Time) *waveform {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err != nil || info.Size() > maxVCDBytes {
		return nil
	}
	return draw(readVCD(file, maxSteps), failure)
}

func draw(t trace, failure tb.Time) *waveform {
	if len(t.steps) == 0 {
		return nil
	}
	slices.SortStableFunc(t.signals, func(a, b signal) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a.name, b.name)) })
	w := &waveform{Unlisted: max(0, len(t.signals)-maxSignals)}
	signals, left := t.signals[:len(t.signals)-w.Unlisted], 0
	for _, s := range signals {
		left = max(left, charWidth*(2+min(len(s.name), longestName)))
	}
	x := func(step int) int { // the last step has room for a word too
		return left + stepWidth*(step+step/len(t.steps))
	}
	w.Width, w.Height = x(len(t.steps))+1, rowHeight*(len(signals)+1)
	for i := (len(t.steps) - 1) % 2; i < len(t.steps); i += 2 {
		w.Times = append(w.Times, timeLabel{x(i), tb.Time(t.steps[i].time * t.tick).String()})
	}
	if i := t.resumed; i > 0 {
		w.Gap, w.Lull = x(i)-stepWidth/2, tb.Time((t.steps[i].time-t.steps[i-1].time)*t.tick)
	}
	if step, exact := slices.BinarySearchFunc(t.steps, failure, func(s step, at tb.Time) int {
		return cmp.Compare(tb.Time(s.time*t.tick), at)
	}); exact {
		w.Failure = x(step)
	} else if step > 0 {
		w.Failure = x(step-1) + stepWidth*(1+step/len(t.steps))/2
	}
	for i, s := range signals {
		row := waveRow{Y: rowHeight * (i + 1), Name: s.name, Short: shorten(s.name, longestName)}
		pen := "M"
		for from, to := 0, 1; from < len(t.steps); from, to = to, to+1 {
			bits := t.steps[from].values[s.slot]
			for to < len(t.steps) && t.steps[to].values[s.slot] == bits {
				to++
			}
			if y, level := map[string]int{"0": 20, "1": 2}[bits]; level && s.width == 1 {
				row.Line, pen = fmt.Sprintf("%s%s%d %dH%d", row.Line, pen, x(from), y, x(to)), "L"
				continue
			}
			value, width := hex(bits, s.width), x(to)-x(from)
			row.Boxes, pen = append(row.Boxes, waveBox{
				x(from), width, x(from) + width/2, value, shorten(value, width/charWidth), strings.ContainsAny(value, "xz"),
			}), "M"
		}
		w.Rows = append(w.Rows, row)
	}
	return w
}

// rank puts clocks and resets at the top.
func rank(s signal) int {
	if clockOrReset.MatchString(s.name) {
		return 0
	}
	return 1
}

// hex writes a VCD value in hexadecimal. A digit with an unknown bit is x, or z if all its bits float.
func hex(bits string, width int) string {
	if real, ok := strings.CutPrefix(bits, "r"); ok {
		return real
	}
	bits = cmp.Or(bits, "x")
	const widest = 1 << 16
	width = max(min(width, widest), len(bits))
	bits = strings.Repeat(strings.Replace(bits[:1], "1", "0", 1), (width+3)/4*4-len(bits)) + bits
	var digits strings.Builder
	for nibble := range slices.Chunk([]byte(bits), 4) {
		switch text := string(nibble); {
		case text == "zzzz":
			digits.WriteByte('z')
		case strings.Trim(text, "01") != "":
			digits.WriteByte('x')
		default:
			digits.WriteByte("0123456789abcdef"[nibble[0]&1<<3|nibble[1]&1<<2|nibble[2]&1<<1|nibble[3]&1])
		}
	}
	return digits.String()
}

// shorten keeps the end of a text.
func shorten(text string, room int) string {
	if runes := []rune(text); len(runes) > room {
		return "…" + string(runes[len(runes)-room+1:])
	}
	return text
}
