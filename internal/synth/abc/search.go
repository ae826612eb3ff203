package abc

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// Search puts questions about some bits of a model, which must not change afterwards.
type Search struct {
	workspace *yosys.Workspace
	program   string
	key       string
	inputs    map[yosys.Bit]int
	goals     int
	gates     *gates // nil until a question needs them
}

// Find returns the path of the ABC that comes with Yosys.
func Find() (string, error) { return yosys.FindBeside("yosys-abc") }

// Search prepares for questions about some goals. The caller must close it.
func (m *Model) Search(ctx context.Context, goals []yosys.Bit) (*Search, error) {
	s := &Search{inputs: map[yosys.Bit]int{}, goals: len(goals)}
	version, err := yosys.Version(ctx)
	if err != nil {
		return nil, err
	}
	if s.program, err = Find(); err != nil {
		return nil, err
	}
	if s.workspace, err = yosys.Open(); err != nil {
		return nil, err
	}
	var text []byte
	if err = s.workspace.WriteTop("model.json", m.module(goals)); err == nil {
		text, err = s.workspace.Read("model.json")
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	for i, bit := range m.inputs {
		s.inputs[bit] = i
	}
	s.key = cache.Key(version, gatesScript, string(text))
	return s, nil
}

// Close removes the search's files.
func (s *Search) Close() { s.workspace.Close() }

// Question asks for a run in which one of Count goals, from First on, is 1.
type Question struct {
	First, Count int
	// Depth, unless it is 0, limits the run to that many cycles.
	Depth int
	// Expected says that there should be such a run, which decides the engine that gets most of the time.
	Expected bool
	Seed     uint64
}

// Answer is a run, or the lack of any.
type Answer struct {
	// Inputs has a digit for each input of the model, in each cycle of the run. It is empty if there is no run.
	Inputs []string
	// Goal is 1 in the last cycle.
	Goal   int
	Engine string
	Cached bool `json:"-"`

	index map[yosys.Bit]int
}

// Found reports whether there is a run.
func (a Answer) Found() bool { return len(a.Inputs) > 0 }

// Value returns that of some of the model's inputs and constants in a cycle. Any other bit counts as 0.
func (a Answer) Value(bits []yosys.Bit, cycle int) *big.Int {
	value := new(big.Int)
	for i, bit := range bits {
		if at, input := a.index[bit]; bit == yosys.One || input && a.Inputs[cycle][at] == '1' {
			value.SetBit(value, i, 1)
		}
	}
	return value
}

// Ask works until it has an answer or ctx ends.
func (s *Search) Ask(ctx context.Context, q Question) (Answer, error) {
	const product = "answer.json"
	answer := Answer{Cached: true, index: s.inputs}
	path, err := cache.Get(ctx, "proofs/abc-"+cache.Key(s.key, recipes, fmt.Sprint(q)), product, func(dir string) (err error) {
		answer.Cached = false
		if s.gates == nil {
			if s.gates, err = s.makeGates(ctx); err != nil {
				return err
			}
		}
		if err := s.workspace.Write("question.aig", s.gates.with(q.First, q.Count)); err != nil {
			return err
		}
		found, err := s.race(ctx, q)
		if err != nil {
			return err
		}
		data, err := json.Marshal(found)
		return errors.Join(err, os.WriteFile(filepath.Join(dir, product), data, 0o666))
	})
	if err != nil {
		return Answer{}, err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return Answer{}, err
	}
	return answer, json.Unmarshal(data, &answer)
}
