package main

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/tfhe"
	"github.com/toroid-hdl/toroid/internal/run/mutation"
	suites "github.com/toroid-hdl/toroid/regress"
	"github.com/toroid-hdl/toroid/rtl"
	"github.com/toroid-hdl/toroid/vpi"
)

// addCompletion gives root the commands "help" and "completion", and teaches the shells every command's values.
func addCompletion(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	examples := map[string]string{
		"help":       "toroid help regress",
		"completion": "source <(toroid completion bash)",
		"bash":       "source <(toroid completion bash)",
		"zsh":        "source <(toroid completion zsh)",
		"fish":       "toroid completion fish | source",
		"powershell": "toroid completion powershell | Out-String | Invoke-Expression",
	}
	for _, cmd := range allCommands(root) {
		if example, ok := examples[cmd.Name()]; ok {
			cmd.Example = "  " + example
		}
		if cmd.Name() == "completion" { // or an unknown shell would get the help as its script, and exit 0
			cmd.RunE = func(cmd *cobra.Command, _ []string) error {
				return errors.New("name a shell: bash, zsh, fish or powershell")
			}
		}
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			if complete := flagCompletion(flag); complete != nil {
				_ = cmd.RegisterFlagCompletionFunc(flag.Name, complete) // a command's own comes first
			}
		})
		switch _, arguments, _ := strings.Cut(cmd.Use, " "); {
		case cmd.ValidArgsFunction != nil:
		case cmd.Name() == "synth":
			cmd.ValidArgsFunction = completeModule
		case strings.HasPrefix(arguments, "UNIT"):
			cmd.ValidArgsFunction = completeUnitArgument
		case arguments == "" || cmd.Name() == "keygen" || cmd.Name() == "encrypt":
			cmd.ValidArgsFunction = cobra.NoFileCompletions
		}
	}
}

func allCommands(cmd *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{cmd}
	for _, inner := range cmd.Commands() {
		all = append(all, allCommands(inner)...)
	}
	return all
}

// flagValues are the choices of the flags that have few, by the flag's name.
func flagValues() map[string][]string {
	var simulators []string
	for _, s := range vpi.Simulators() {
		simulators = append(simulators, string(s))
	}
	var operators []string
	for _, o := range mutation.Operators {
		operators = append(operators, string(o))
	}
	return map[string][]string{
		"operator": operators,
		"proofs":   {"all", "only", "none"},
		"tier":     {"smoke", "merge", "nightly"},
		"unit":     suites.Units(),
		"sim":      simulators,
		"engine":   append(slices.Clone(simulators), tfhe.ModelEngine),
		"params":   {"toy", "paper", "std128", "large", "tfhers"},
		"lanes":    {"2", "4", "8", "16", "32"},
		"ntt":      {"shift", "paper"},
		"waves":    {"fst", "vcd"},
		"coverage": {"off", "functional", "line", "toggle"},
		"on":       {"local", "slurm"},
	}
}

// flagCompletion returns nil for a flag that takes a file, or nothing.
func flagCompletion(flag *pflag.Flag) cobra.CompletionFunc {
	switch placeholder, _ := pflag.UnquoteUsage(flag); {
	case flagValues()[flag.Name] != nil:
		return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
			return offer(flagValues()[flag.Name], typed)
		}
	case strings.HasSuffix(placeholder, "DIR"):
		return cobra.FixedCompletions(nil, cobra.ShellCompDirectiveFilterDirs)
	case placeholder == "" || placeholder == "FILE" || placeholder == "PROGRAM":
		return nil
	}
	return cobra.NoFileCompletions
}

func offer(values []string, typed string) ([]string, cobra.ShellCompDirective) {
	return slices.DeleteFunc(values, func(v string) bool { return !strings.HasPrefix(v, typed) }), cobra.ShellCompDirectiveNoFileComp
}

// completeUnitArgument completes a unit or, where the usage allows it, a list of them. Packages follow.
func completeUnitArgument(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveFilterDirs
	}
	units := suites.Units()
	if strings.Contains(cmd.Use, ",UNIT") {
		for i := range units {
			units[i] = typed[:strings.LastIndex(typed, ",")+1] + units[i]
		}
		units = append(units, "all")
	}
	return offer(units, typed)
}

// completeModule offers the names of the files in the RTL tree, but for packages.
func completeModule(cmd *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	tree, modules := rtl.FS, []string{}
	if dir := cmd.Flag("rtl").Value.String(); dir != "" {
		tree = os.DirFS(dir)
	}
	for _, pattern := range []string{"*.v", "*.sv", "*/*.v", "*/*.sv"} {
		files, _ := fs.Glob(tree, pattern)
		for _, file := range files {
			if name := strings.TrimSuffix(path.Base(file), path.Ext(file)); len(args) == 0 && !strings.HasSuffix(name, "_pkg") {
				modules = append(modules, name)
			}
		}
	}
	return offer(modules, typed)
}
