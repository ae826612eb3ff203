// Package execute takes a program from files to files, on the instruction-level
// model or on the simulated processor. It never opens a secret key.
package execute

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime/debug"

	"github.com/toroid-hdl/toroid/internal/tfhe/keyfiles"
	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

const hugeKeyWords = 1 << 26

// A Request is one run.
type Request struct {
	Source
	Engine
	// Keys is the folder of the evaluation keys, and Outputs the file to write.
	Keys, Outputs string
	// Report takes the figures, and Progress what is shown meanwhile.
	Report, Progress io.Writer
}

// Run checks every file, then loads them, runs the program and writes its
// outputs. A run that fails leaves the output file as it was.
func Run(ctx context.Context, r Request) error {
	if err := r.checkOutputs(); err != nil {
		return err
	}
	prog, image, keyID, err := r.load()
	if err != nil {
		return err
	}
	Describe(r.Report, "", prog)
	figures, err := r.run(ctx, prog, image, r.Progress)
	if err != nil {
		return err
	}
	results, err := prog.Results(image)
	if err != nil {
		return err
	}
	notes := prog.ResultNotes()
	notes.KeyID = keyID
	if err := keyfiles.Save(r.Outputs, image.Params, results, notes); err != nil {
		return err
	}
	fmt.Fprintf(r.Report, "%swrote %s\n", figures, r.Outputs)
	return nil
}

func (r Request) checkOutputs() error {
	source, _ := os.Stat(r.Program)
	if outputs, err := os.Stat(r.Outputs); err == nil && outputs.Mode().IsRegular() && os.SameFile(source, outputs) {
		return fmt.Errorf("%s is the program, which its results must not replace", r.Outputs)
	}
	return keyfiles.CheckOutput(r.Outputs)
}

func (r Request) load() (prog *program.Program, image program.Image, keyID string, err error) {
	var files keyfiles.Group
	defer files.Close()
	if err := r.openFirstKeys(&files); err != nil {
		return nil, image, "", err
	}
	inputs, header, err := files.Inputs(r.Inputs)
	if err != nil {
		return nil, image, "", err
	}
	if prog, err = r.assemble(files.Params(), header); err != nil {
		return nil, image, "", err
	}
	if len(r.Inputs) == 0 && len(prog.Inputs()) > 0 {
		return nil, image, "", fmt.Errorf("%s has inputs: name their file with --in", r.Program)
	}
	if err := r.check(files.Params()); err != nil {
		return nil, image, "", err
	}
	if keylayout.BootstrapSize(files.Params()) > hugeKeyWords {
		debug.SetGCPercent(10) // by default, dead copies of the keys would double the heap
	}
	image, err = r.link(prog, &files, inputs)
	return prog, image, files.KeyID(), err
}

// openFirstKeys finds the parameter set, which says what the program means.
func (r Request) openFirstKeys(files *keyfiles.Group) error {
	for _, kind := range []refmodel.FileKind{refmodel.BootstrapKeyFile, refmodel.SwitchKeyFile} {
		if _, err := files.Open(keyfiles.Path(r.Keys, kind, 0), kind); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	if files.Params() == (refmodel.Params{}) {
		return fmt.Errorf("%s has no bootstrap.key and no switch.key: toroid keygen makes them", r.Keys)
	}
	return nil
}

func (r Request) link(prog *program.Program, files *keyfiles.Group, inputs []refmodel.LWE) (image program.Image, err error) {
	bootstrapFiles, err := r.openKeys(files, refmodel.BootstrapKeyFile, prog.KeysUsed(program.PBS))
	if err != nil {
		return image, err
	}
	switchFiles, err := r.openKeys(files, refmodel.SwitchKeyFile, prog.KeysUsed(program.KS))
	if err != nil {
		return image, err
	}
	if err := files.Verify(); err != nil {
		return image, err
	}
	var keys program.Keys
	if keys.Bootstrap, err = loadKeys(bootstrapFiles, (*refmodel.FileReader).BootstrapKey); err != nil {
		return image, err
	}
	if keys.Switch, err = loadKeys(switchFiles, (*refmodel.FileReader).SwitchKey); err != nil {
		return image, err
	}
	return prog.Link(keys, inputs)
}

// openKeys returns the files by number, with nil for those that are not used.
func (r Request) openKeys(files *keyfiles.Group, kind refmodel.FileKind, numbers []int) ([]*keyfiles.File, error) {
	var opened []*keyfiles.File
	for _, number := range numbers {
		path := keyfiles.Path(r.Keys, kind, number)
		f, err := files.Open(path, kind)
		if errors.Is(err, fs.ErrNotExist) && number > 0 {
			return nil, fmt.Errorf("%s has key=%d, but %s does not exist: toroid keygen --pairs %d makes a folder that has it", r.Program, number, path, number+1)
		} else if err != nil {
			return nil, err
		}
		opened = append(append(opened, make([]*keyfiles.File, number-len(opened))...), f)
	}
	return opened, nil
}

func loadKeys[Key any](files []*keyfiles.File, method func(*refmodel.FileReader) (Key, error)) (keys []Key, err error) {
	keys = make([]Key, len(files))
	for number, f := range files {
		if f != nil {
			if keys[number], err = keyfiles.Load(f, method); err != nil {
				return nil, err
			}
		}
	}
	return keys, nil
}
