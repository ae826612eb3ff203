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
	resumed int // the step that follows a lull which is left out; 0 if there is none
}

type signal struct {
	name  string
	code  string // by which the file gives its values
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

// A simulation that times out ends in a long lull, in which only the restless signals change.
const (
	shortestLull = 100 // steps
	lullStart    = 2   // steps of it that are drawn before the gap,
	lullEnd      = 4   // and after
)

var restless = regexp.MustCompile(`(?i)clk|clock|ready|rdy`)

// readVCD keeps the last steps of a VCD file or, if those end a lull, the ones
// that lead into it too. A file that is cut short gives what it has.
func readVCD(r io.Reader, steps int) trace {
	const longestWord = 1 << 24
	words := bufio.NewScanner(r)
	words.Buffer(nil, longestWord)
	words.Split(bufio.ScanWords)
	t, slots := readHeader(words)

	now, changed := step{values: make([]string, len(slots))}, false
	active := make([]bool, len(slots))
	for _, s := range t.signals {
		active[s.slot] = true
	}
	for _, s := range t.signals {
		active[s.slot] = active[s.slot] && !restless.MatchString(s.name)
	}
	var beforeLull []step
	lull := 0
	set := func(id, value string) {
		if slot, ours := slots[id]; ours && now.values[slot] != value {
			if now.values[slot], changed = value, true; active[slot] {
				lull = -1
			}
		}
	}
	keep := func() {
		if changed {
			t.steps = append(t.steps[max(0, len(t.steps)+1-steps):], step{now.time, slices.Clone(now.values)})
			if lull++; lull == lullStart && steps > lullEnd {
				beforeLull = slices.Clone(t.steps[max(0, len(t.steps)+lullEnd-steps):])
			}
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
	if keep(); lull >= shortestLull && beforeLull != nil {
		t.resumed, t.steps = len(beforeLull), append(beforeLull, t.steps[len(t.steps)-lullEnd:]...)
	}
	return t
}

// portScopes are the names of the scope with which Verilator starts a file, and which holds the ports:
// "top" in 5.006, none in 5.020 and "$rootio" in 5.048. Release 5.032 leaves that empty, and puts the ports outside any scope.
var portScopes = []string{"top", "", "$rootio", "TOP"}

// readHeader finds the top module's ports. Verilator lists them apart. Icarus
// puts all the top module's signals in the outermost scope, so names must tell.
func readHeader(words *bufio.Scanner) (t trace, slots map[string]int) {
	var verilator, inPorts bool
	depth, scopes := 0, 0
	for words.Scan() {
		keyword, args := words.Text(), toEnd(words)
		switch keyword {
		case "$version":
			verilator = slices.Contains(args, "VerilatedVcd")
		case "$timescale":
			t.tick = femtoseconds(strings.Join(args, ""))
		case "$scope":
			if depth == 0 {
				name := strings.Join(args[min(len(args), 1):], " ")
				inPorts = scopes == 0 && (!verilator || slices.Contains(portScopes, name))
			}
			depth, scopes = depth+1, scopes+1
		case "$upscope":
			depth--
		case "$var":
			if (depth == 0 || depth == 1 && inPorts) && len(args) >= 4 && args[0] != "parameter" {
				width, _ := strconv.Atoi(args[1])
				t.signals = append(t.signals, signal{name: args[3], code: args[2], width: width})
			}
		}
		if keyword == "$enddefinitions" {
			break
		}
	}
	isOutput := func(s signal) bool { return portName.MatchString(s.name) && strings.HasSuffix(s.name, "o") }
	if !verilator && slices.ContainsFunc(t.signals, isOutput) {
		t.signals = slices.DeleteFunc(t.signals, func(s signal) bool { return !portName.MatchString(s.name) && !clockOrReset.MatchString(s.name) })
	}
	slots = map[string]int{}
	for i, s := range t.signals {
		if _, known := slots[s.code]; !known {
			slots[s.code] = len(slots)
		}
		t.signals[i].slot = slots[s.code]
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
