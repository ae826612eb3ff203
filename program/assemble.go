package program

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/toroid-hdl/toroid/program/internal/syntax"
	"github.com/toroid-hdl/toroid/refmodel"
)

// MaxSourceBytes is the size of the largest source that [Assemble] takes.
const MaxSourceBytes = syntax.MaxBytes

// Options are the choices in assembling. The zero value takes fresh inputs and
// enforces the noise limit.
type Options struct {
	// AllowNoise accepts a program that passes [Log2FailureLimit].
	AllowNoise bool
	// Inputs, if not nil, is the header of the file that the program will run on.
	// Its noise is taken for the inputs', and so is its dimension where no
	// instruction fixes that. Its Bits must vouch for each .bit and .block.
	Inputs *refmodel.FileHeader
}

// A SourceError is a mistake in a program's source. Lines and columns count
// from 1, and a column is one character.
type SourceError struct {
	Line, Column int
	Err          error
}

// Error starts with "LINE:COLUMN: ", for the caller to put a file's name before.
func (e *SourceError) Error() string { return fmt.Sprintf("%d:%d: %v", e.Line, e.Column, e.Err) }

// Unwrap returns e.Err.
func (e *SourceError) Unwrap() error { return e.Err }

// A Program is assembled for one parameter set. It is read-only.
type Program struct {
	layout
	budget
	inputNames, outputNames []string
	inputBits               []int
}

// Assemble translates source, in UTF-8 or UTF-16, for the parameter set p. It
// infers dimensions, tracks noise and lays out memory. A mistake in the source,
// [ErrNoisy] included, is a *[SourceError].
func Assemble(p refmodel.Params, source []byte, options Options) (*Program, error) {
	prog, err := assemble(p, source, options)
	if at, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, &SourceError{at.Line, at.Column, at.Err}
	}
	return prog, err
}

func assemble(p refmodel.Params, source []byte, options Options) (*Program, error) {
	if p == (refmodel.Params{}) {
		return nil, errors.New("no parameter set to assemble for")
	}
	file, err := syntax.Parse(source)
	if err != nil {
		return nil, err
	}
	d, err := resolve(p, file)
	if err != nil {
		return nil, err
	}
	var notes refmodel.FileNotes
	if options.Inputs != nil {
		if err := d.takeInputs(*options.Inputs); err != nil {
			return nil, err
		}
		notes = options.Inputs.FileNotes
	}
	// Outputs that are only constants have the dimension of the blocks, if the inputs are those.
	if slices.ContainsFunc(d.inputs, func(v *value) bool { return v.bits != 0 }) {
		d.outputs[0].dim.unify(d.inputDim)
	}
	prog := &Program{budget: d.trackNoise(notes)}
	if err := prog.worst.check(); err != nil && !options.AllowNoise {
		return nil, err
	}
	prog.resultNotes.Bits = d.outputBits(notes.Bits)
	if prog.layout, err = d.allocate(); err != nil {
		return nil, err
	}
	for _, v := range d.inputs {
		prog.inputNames, prog.inputBits = append(prog.inputNames, v.name.Text), append(prog.inputBits, v.bits)
	}
	for _, o := range d.outputs {
		prog.outputNames = append(prog.outputNames, o.name.Text)
	}
	return prog, nil
}

func (d *dataflow) takeInputs(h refmodel.FileHeader) error {
	if h.Kind != refmodel.LWEFile || len(h.Shape) != 2 || h.Params != d.params {
		return fmt.Errorf("the input file is %s for %v, want %s for %v", h.Kind, h.Params, refmodel.LWEFile, d.params)
	}
	if h.Shape[0] != len(d.inputs) {
		return fmt.Errorf("the program has %d inputs, but the input file has %d ciphertexts", len(d.inputs), h.Shape[0])
	}
	if !(h.Variance >= 0) {
		return fmt.Errorf("the input file's variance is %g", h.Variance)
	}
	if len(d.inputs) == 0 {
		return nil
	}
	first, wide := d.inputs[0].name, h.Shape[1] == lweSize(d.params, true)
	if !d.inputDim.unify(&dimension{wide: wide, line: first.Line}) {
		return first.Errorf("the inputs need %v, but the input file has dimension %s", d.inputDim, dimensionName(wide))
	}
	return d.checkBits(h.Bits)
}

// Params returns the parameter set that p is for.
func (p *Program) Params() refmodel.Params { return p.params }

// Inputs returns the inputs' names, in the order that [Program.Link] takes them.
func (p *Program) Inputs() []string { return slices.Clone(p.inputNames) }

// Outputs returns the outputs' names, in the order of [Program.Results].
func (p *Program) Outputs() []string { return slices.Clone(p.outputNames) }

// Instructions returns the code, as [Program.Link] puts it in memory.
func (p *Program) Instructions() []Instruction {
	var code []Instruction
	for words := range slices.Chunk(p.code, InstructionWords) {
		in, err := Decode(p.params, [InstructionWords]uint64(words))
		if err != nil {
			panic(fmt.Sprintf("the assembler made a bad instruction: %v", err))
		}
		code = append(code, in)
	}
	return code
}

// KeysUsed returns the numbers of the keys that the [PBS] or the [KS] instructions use, in order.
func (p *Program) KeysUsed(op Op) []int { return slices.Sorted(maps.Keys(p.keys(op))) }

// WorstRisk returns the bootstrap, or the decryption of an output, that is the likeliest to fail.
func (p *Program) WorstRisk() Risk { return p.worst }

// ResultNotes describes the noise and the range of [Program.Results], for their file's header.
func (p *Program) ResultNotes() refmodel.FileNotes { return p.resultNotes }
