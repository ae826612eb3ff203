package abc

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// gatesScript may optimise freely, since the model has no X.
const gatesScript = `read_json model.json
opt_expr
wreduce
opt_clean
techmap
opt_expr
opt_clean
aigmap
opt_clean
write_aiger -map model.map model.aig
`

// gates is a model in the binary AIGER format, which has a line for each flip-flop, one for each output, and then the gates.
type gates struct {
	variables, inputs, ands int
	flipFlops, outputs      []string
	rest                    string
	// columns leads from the file's inputs to the model's.
	columns map[int]int
}

func (s *Search) makeGates(ctx context.Context) (*gates, error) {
	if _, err := s.workspace.Run(ctx, gatesScript); err != nil {
		return nil, err
	}
	names, err := s.workspace.Read("model.map")
	if err != nil {
		return nil, err
	}
	columns := map[int]int{}
	for line := range strings.Lines(string(names)) {
		var (
			kind, port  string
			column, bit int
		)
		switch _, err := fmt.Sscan(line, &kind, &column, &bit, &port); {
		case err != nil:
		case kind == "input" && port == "in":
			columns[column] = bit
		case kind == "output" && column != bit:
			return nil, errors.New("the gates from Yosys have their outputs in another order than the model")
		}
	}
	file, err := s.workspace.Read("model.aig")
	if err != nil {
		return nil, err
	}
	g, err := parseGates(string(file))
	if err != nil {
		return nil, err
	}
	if g.columns = columns; g.inputs != len(s.inputs) || len(columns) != g.inputs || len(g.outputs) != s.goals {
		return nil, fmt.Errorf("the gates from Yosys have %d inputs and %d outputs, and the model %d and %d", g.inputs, len(g.outputs), len(s.inputs), s.goals)
	}
	return g, nil
}

func parseGates(file string) (*gates, error) {
	g := &gates{}
	header, body, _ := strings.Cut(file, "\n")
	var flipFlops, outputs int
	_, err := fmt.Sscanf(header+"\n", "aig %d %d %d %d %d\n", &g.variables, &g.inputs, &flipFlops, &outputs, &g.ands)
	lines := strings.SplitAfterN(body, "\n", flipFlops+outputs+1)
	if err != nil || len(lines) <= flipFlops+outputs {
		return nil, fmt.Errorf("a file of gates starts with %q, and is not whole", header)
	}
	g.flipFlops, g.outputs, g.rest = lines[:flipFlops], lines[flipFlops:][:outputs], lines[flipFlops+outputs]
	return g, nil
}

// with returns the file with only some of its outputs.
func (g *gates) with(first, count int) string {
	header := fmt.Sprintf("aig %d %d %d %d %d\n", g.variables, g.inputs, len(g.flipFlops), count, g.ands)
	return header + strings.Join(slices.Concat(g.flipFlops, g.outputs[first:][:count]), "") + g.rest
}
