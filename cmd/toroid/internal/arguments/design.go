package arguments

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/toroid-hdl/toroid/internal/project/bindgen"
	"github.com/toroid-hdl/toroid/vpi"
)

// DesignFlags are the flags with which a command names a design.
type DesignFlags struct {
	top                           string
	parameters, defines, includes []string
}

// Register adds the flags to a command's.
func (f *DesignFlags) Register(flags *pflag.FlagSet) {
	flags.SortFlags = false
	flags.StringVar(&f.top, "top", "", "the top `MODULE` (required)")
	flags.StringArrayVarP(&f.parameters, "param", "P", nil, "set a parameter of the top module, as `NAME=VALUE`")
	flags.StringArrayVarP(&f.defines, "define", "D", nil, "define a macro, as `NAME[=VALUE]`")
	flags.StringArrayVarP(&f.includes, "include", "I", nil, "search `DIR` for included files")
}

// Design returns the design that the flags and the files name.
func (f *DesignFlags) Design(files []string) (vpi.Design, error) {
	d := vpi.Design{Top: f.top, Sources: files, IncludeDirs: f.includes, Parameters: map[string]any{}, Defines: map[string]string{}}
	if f.top == "" {
		return d, errors.New("name the top module with --top")
	}
	if len(files) == 0 {
		return d, errors.New("name at least one source file or .f list")
	}
	for _, text := range f.parameters {
		name, value, ok := strings.Cut(text, "=")
		if !ok {
			return d, fmt.Errorf("--param %s: write it as NAME=VALUE", text)
		}
		var err error
		if d.Parameters[name], err = bindgen.ParseParameter(value); err != nil {
			return d, fmt.Errorf("--param %s: %w", name, err)
		}
	}
	for _, text := range f.defines {
		name, value, _ := strings.Cut(text, "=")
		d.Defines[name] = value
	}
	return d, nil
}

// Words returns the flags as a command line would give them.
func (f *DesignFlags) Words() []string {
	words := []string{"--top", f.top}
	repeat := func(flag string, values []string) {
		for _, value := range values {
			words = append(words, flag, value)
		}
	}
	repeat("-P", f.parameters)
	repeat("-D", f.defines)
	repeat("-I", f.includes)
	return words
}
