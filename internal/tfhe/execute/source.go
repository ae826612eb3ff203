package execute

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/toroid-hdl/toroid/internal/tfhe/keyfiles"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

// A Source is a program's file, and those of its inputs.
type Source struct {
	Program string
	// Inputs may be empty, for no inputs or for fresh ones.
	Inputs     []string
	AllowNoise bool
}

// Assemble assembles the program without running it. If p is zero, the
// parameter set is that of the inputs.
func (s Source) Assemble(p refmodel.Params) (*program.Program, error) {
	var files keyfiles.Group
	defer files.Close()
	_, inputs, err := files.Inputs(s.Inputs)
	if err != nil {
		return nil, err
	}
	if p == (refmodel.Params{}) {
		p = files.Params()
	}
	return s.assemble(p, inputs)
}

func (s Source) assemble(p refmodel.Params, inputs refmodel.FileHeader) (*program.Program, error) {
	text, err := s.read()
	if err != nil {
		return nil, err
	}
	options := program.Options{AllowNoise: s.AllowNoise}
	if len(s.Inputs) > 0 {
		options.Inputs = &inputs
	}
	prog, err := program.Assemble(p, text, options)
	_, placed := errors.AsType[*program.SourceError](err)
	switch {
	case errors.Is(err, program.ErrNoisy):
		return nil, fmt.Errorf("%s:%w (--allow-noise accepts it)", s.Program, err)
	case placed:
		return nil, fmt.Errorf("%s:%w", s.Program, err)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", s.Program, err)
	}
	return prog, nil
}

func (s Source) read() ([]byte, error) {
	if err := keyfiles.RefuseSecret(s.Program); err != nil {
		return nil, err
	}
	file, err := os.Open(s.Program)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(io.LimitReader(file, program.MaxSourceBytes+1))
	return text, errors.Join(err, file.Close())
}

// Describe writes a program's size and its worst failure probability, with a prefix on each line.
func Describe(w io.Writer, prefix string, prog *program.Program) {
	code, counts := prog.Instructions(), map[program.Op]int{}
	for _, in := range code {
		counts[in.Op]++
	}
	fmt.Fprintf(w, "%sinputs: %d, outputs: %d, instructions: %d (%d pbs, %d ks, %d muladd)\n", prefix,
		len(prog.Inputs()), len(prog.Outputs()), len(code), counts[program.PBS], counts[program.KS], counts[program.MulAdd])
	risk, warning := prog.WorstRisk(), ""
	if risk.Log2Failure > program.Log2FailureLimit {
		warning = fmt.Sprintf(": above the limit of 2^%d, so results may be wrong", program.Log2FailureLimit)
	}
	fmt.Fprintf(w, "%sworst failure probability: %v%s\n", prefix, risk, warning)
}
