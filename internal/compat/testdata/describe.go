package main

import (
	"fmt"
	"os"
	"runtime"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// In a build of cmd/toroid, this prints the facts of the commands. With the argument "all", hidden ones count too.
func init() {
	all := os.Args[1] == "all"
	var describe func(path string, cmd *cobra.Command)
	describe = func(path string, cmd *cobra.Command) {
		if !all && (cmd.Hidden || cmd.Deprecated != "") {
			return
		}
		fmt.Printf("%s: a command\n", path)
		cmd.InitDefaultHelpFlag() // which also brings in the inherited flags
		cmd.InitDefaultVersionFlag()
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if !all && f.Hidden {
				return
			}
			usual := strconv.Quote(f.DefValue)
			if f.DefValue == strconv.Itoa(runtime.GOMAXPROCS(0)) {
				usual = "one for each core"
			}
			if f.NoOptDefVal != "" {
				usual += fmt.Sprintf(", alone %q", f.NoOptDefVal)
			}
			fmt.Printf("%s --%s: %s, default %s\n", path, f.Name, f.Value.Type(), usual)
			if f.Shorthand != "" {
				fmt.Printf("%s -%s: --%s\n", path, f.Shorthand, f.Name)
			}
		})
		for _, inner := range cmd.Commands() {
			for _, name := range append([]string{inner.Name()}, inner.Aliases...) {
				describe(path+" "+name, inner)
			}
		}
	}
	describe("toroid", rootCommand())
	os.Exit(0)
}
