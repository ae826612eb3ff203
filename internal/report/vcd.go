package report

import (
	"bufio"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// trace is the end of a simulation, as the top module's signals saw it.
type trace struct {
	tick    int64 // in femtoseconds
	signals []signal
	steps   []step
}

type signal struct {
	name  string
	width int
	slot  int // in a step's values; signals that are one net share it
}

// step is a time at which a signal changed, and the values from then on.
type step struct {
	time   int64    // in ticks
	values []string // bits as the file has them, or "r" and a real number
}

// portName matches the names that mark a port by convention.
var portName = regexp.MustCompile(`_n?(i|o|io)$`)

// readVCD keeps the last steps of a VCD file. A file that is cut short gives what it has.
func readVCD(r io.Reader, steps int) trace {
	const longestWord = 1 << 24
	words := bufio.NewScanner(r)
	words.Buffer(nil, longestWord)
	words.Split(bufio.ScanWords)
	t, slots := readHeader(words)

	now, changed := step{values: make([]string, len(slots))}, false
	set := func(id, value string) {
		if slot, ours := slots[id]; ours && now.values[slot] != value {
			now.values[slot], changed = value, true
		}
	}
	keep := func() {
		if changed {
			t.steps = append(t.steps[max(0, len(t.steps)+1-steps):], step{now.time, slices.Clone(now.values)})
		}
		changed = false
	}
	for words.Scan() {
		switch word := words.Text(); word[0] {
		case '#':
			keep()
			now.time, _ = strconv.ParseInt(word[1:], 10, 64)
		case 'b', 'B', 'r', 'R':
			if words.Scan() {
				set(words.Text(), strings.TrimPrefix(strings.ToLower(word), "b"))
			}
		case '0', '1', 'x', 'X', 'z', 'Z':
			set(word[1:], strings.ToLower(word[:1]))
		case '$':
			if word == "$comment" {
				toEnd(words)
			}
		}
	}
	keep()
	return t
}

// readHeader finds the signals of the outermost scope. Verilator puts the ports
// there. Icarus puts all the top module's signals there, so names must tell.
func readHeader(words *bufio.Scanner) (t trace, slots map[string]int) {
	slots = map[string]int{}
	depth, portsOnly := 0, false
	for words.Scan() {
		keyword, args := words.Text(), toEnd(words)
		switch {
		case keyword == "$timescale":
			t.tick = femtoseconds(strings.Join(args, ""))
		case keyword == "$scope":
			depth++
			portsOnly = portsOnly || depth == 1 && slices.Contains(args, "TOP")
		case keyword == "$upscope":
			depth--
		case keyword == "$var" && depth == 1 && len(args) >= 4 && args[0] != "parameter":
			if _, known := slots[args[2]]; !known {
				slots[args[2]] = len(slots)
			}
			width, _ := strconv.Atoi(args[1])
			t.signals = append(t.signals, signal{args[3], width, slots[args[2]]})
		}
		if keyword == "$enddefinitions" {
			break
		}
	}
	ports := slices.DeleteFunc(slices.Clone(t.signals), func(s signal) bool { return !portName.MatchString(s.name) })
	if !portsOnly && slices.ContainsFunc(ports, func(s signal) bool { return strings.HasSuffix(s.name, "o") }) {
		t.signals = slices.DeleteFunc(t.signals, func(s signal) bool { return !portName.MatchString(s.name) && !clockOrReset.MatchString(s.name) })
	}
	return t, slots
}

var clockOrReset = regexp.MustCompile(`(?i)^a?(clk|clock|rst|reset)`)

func toEnd(words *bufio.Scanner) (args []string) {
	for words.Scan() && words.Text() != "$end" {
		args = append(args, words.Text())
	}
	return args
}

// femtoseconds reads a timescale such as "10ps".
func femtoseconds(scale string) int64 {
	unit := strings.TrimLeft(scale, "0123456789")
	n, _ := strconv.ParseInt(strings.TrimSuffix(scale, unit), 10, 64)
	for range slices.Index([]string{"fs", "ps", "ns", "us", "ms", "s"}, unit) {
		n *= 1000
	}
	return n
}
