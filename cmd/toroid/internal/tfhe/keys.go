package tfhe

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/arguments"
	"github.com/toroid-hdl/toroid/internal/tfhe/keyfiles"
	"github.com/toroid-hdl/toroid/program"
)

// Keygen returns the command "toroid keygen".
func Keygen() *cobra.Command {
	var (
		set, dir string
		pairs    int
		force    bool
	)
	cmd := &cobra.Command{
		Use:   "keygen --params NAME --out DIR",
		Short: "Make a secret key and its evaluation keys",
		Long: `Write secret.key, bootstrap.key and switch.key. Only encrypt and decrypt need
secret.key, and only its owner can read it.`,
		Example: "  toroid keygen --params std128 --out keys",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := arguments.NeedFlags(cmd, "params", "out"); err != nil {
				return err
			}
			p, err := arguments.Params(set)
			if err != nil {
				return err
			}
			if pairs < 1 || pairs > program.MaxKeys {
				return fmt.Errorf("--pairs is %d, want 1 to %d", pairs, program.MaxKeys)
			}
			paths, err := keyfiles.Generate(cmd.Context(), dir, p, pairs, force)
			if errors.Is(err, keyfiles.ErrExists) {
				return fmt.Errorf("%w: choose another folder, or pass --force to replace the keys and lose what they encrypt", err)
			}
			for _, path := range paths {
				fmt.Fprintln(cmd.OutOrStdout(), "wrote", path)
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&set, "params", "", "the parameter set's `NAME`: toy (no security), paper (weak), std128, large or tfhers; or a file that describes one")
	flags.StringVar(&dir, "out", "", "write the keys to `DIR`")
	flags.IntVar(&pairs, "pairs", 1, "make `N` pairs of evaluation keys, for key=0 to key=N-1")
	flags.BoolVar(&force, "force", false, "replace the keys that are in the folder")
	return cmd
}
