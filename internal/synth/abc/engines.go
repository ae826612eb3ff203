package abc

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// recipes changes with the scripts below, whose answers are in the cache.
const recipes = "1"

// An engine works on the file question.aig. Its passes may drop flip-flops, but keep the inputs, so a run that it finds is one of the model.
type engine struct {
	name   string
	decide func(*turn) (Answer, error)
	// second gives it only the time that other programs leave.
	second bool
}

func enginesFor(q Question) []engine {
	if q.Expected {
		return []engine{{"ABC's BMC", (*turn).bmc, false}, {"ABC's PDR", (*turn).pdr, true}}
	}
	bounded := q.Depth > 0
	return []engine{{"ABC's PDR", (*turn).pdr, bounded}, {"ABC's BMC", (*turn).bmc, !bounded}, {"ABC's induction", (*turn).induct, false}}
}

// turn is an engine's work on a question.
type turn struct {
	*Search
	Question
	engine
	ctx  context.Context
	file string // its own
}

// pdr looks for an invariant by itself. With -t it leaves out flip-flops until it needs them, which suits wide data.
func (t *turn) pdr() (Answer, error) {
	script := fmt.Sprintf("scorr; dc2; write_aiger %s.aig; pdr -F 1000000 -S %d", t.file, 1+t.Seed%(1<<30))
	if !t.Expected {
		script += " -t"
	}
	answer, err := t.run(script, 0)
	if err != nil { // Some releases give no verdict if no logic is left.
		file, _ := t.workspace.Read(t.file + ".aig")
		if g, failure := parseGates(string(file)); failure == nil && strings.Join(g.outputs, "") == strings.Repeat("0\n", t.Count) {
			return Answer{}, nil
		}
	}
	return answer, err
}

// bmc tries runs of growing length, so it finds a shortest one.
func (t *turn) bmc() (Answer, error) {
	return t.run(fmt.Sprint("scorr; dc2; bmc3 -g -F ", t.Depth), t.Depth)
}

// induct is quick where the goals state an invariant: if none is 1 for some cycles, none is in the next.
// It merges only flip-flops, since scorr would remove the goals that it proves, on which the others rest.
func (t *turn) induct() (answer Answer, err error) {
	for _, cycles := range []int{4, 16, 64} {
		if answer, err = t.run(fmt.Sprint("lcorr; orpos; ind -C 100000 -F ", cycles), 0); err == nil && !answer.Found() {
			return t.run(fmt.Sprint("lcorr; bmc3 -g -F ", cycles+1), cycles+1)
		}
		t.second = true
	}
	return Answer{}, errors.New("the goals state no invariant")
}

// race returns the first answer. An engine that fails only drops out.
func (s *Search) race(ctx context.Context, q Question) (Answer, error) {
	engines := enginesFor(q)
	type outcome struct {
		answer Answer
		err    error
	}
	racing, stop := context.WithCancel(ctx)
	defer stop()
	outcomes := make(chan outcome)
	for i, e := range engines {
		go func() {
			answer, err := e.decide(&turn{s, q, e, racing, fmt.Sprint("engine", i)})
			if answer.Engine = e.name; err != nil {
				err = fmt.Errorf("%s gave no answer: %w", e.name, err)
			}
			outcomes <- outcome{answer, err}
		}()
	}
	var (
		winner   *Answer
		failures error
	)
	for range engines {
		if o := <-outcomes; o.err != nil {
			failures = errors.Join(failures, o.err)
		} else if winner == nil {
			winner = &o.answer
			stop()
		}
	}
	switch {
	case winner != nil:
		return *winner, nil
	case ctx.Err() != nil:
		return Answer{}, context.Cause(ctx)
	}
	return Answer{}, failures
}

// run runs a script, which stops after depth cycles unless that is 0.
func (t *turn) run(script string, depth int) (Answer, error) {
	// Nothing is to be read that an earlier script wrote.
	if err := errors.Join(t.workspace.Write(t.file, ""), t.workspace.Write(t.file+".aig", "")); err != nil {
		return Answer{}, err
	}
	command := []string{t.program, "-s", "-c", "read_aiger question.aig; strash; scleanup; " + script + "; write_status " + t.file}
	if t.second {
		command = append([]string{"nice", "-n", "15"}, command...)
	}
	output, err := t.workspace.Exec(t.ctx, command...)
	var answer Answer
	if err == nil {
		var status []byte
		if status, err = t.workspace.Read(t.file); err == nil {
			answer, err = t.parse(string(status), depth)
		}
	}
	if err != nil {
		lines := strings.Split(strings.TrimSpace(output), "\n")
		return Answer{}, fmt.Errorf("%w, and its last words are %q", err, lines[len(lines)-1])
	}
	return answer, nil
}

// parse reads a file of write_status. Its first line has the verdict, the last cycle in which no goal can be 1, a word, and for
// a run its goal and its last cycle. Then come a line of the flip-flops' first values, and one with the inputs of all cycles.
func (t *turn) parse(status string, depth int) (answer Answer, _ error) {
	var (
		verdict, word string
		safe, cycles  int
	)
	lines := strings.Split(status, "\n")
	fields, _ := fmt.Sscan(lines[0], &verdict, &safe, &word, &answer.Goal, &cycles)
	cycles++
	switch width := len(t.inputs); {
	case verdict == "snl_UNSAT", verdict == "snl_UNK" && depth > 0 && fields == 3 && safe >= depth-1:
		return Answer{}, nil
	case verdict != "snl_SAT" || fields != 5 || len(lines) < 3 || cycles < 1 || len(lines[2]) != cycles*width || answer.Goal >= t.Count:
		return Answer{}, fmt.Errorf("its status is %q", lines[0])
	case t.Depth > 0 && cycles > t.Depth:
		return Answer{}, errors.New("its run is longer than the depth")
	default:
		for cycle := range cycles {
			digits := make([]byte, width)
			for column, input := range t.gates.columns {
				digits[input] = lines[2][cycle*width+column]
			}
			answer.Inputs = append(answer.Inputs, string(digits))
		}
	}
	answer.Goal += t.First
	return answer, nil
}
