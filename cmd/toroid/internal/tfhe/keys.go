package tfhe

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/arguments"
	"github.com/toroid-hdl/toroid/internal/tfhe/keyfiles"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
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
			p, err := refmodel.NamedParams(set)
			if err != nil {
				return fmt.Errorf("--params: %w", err)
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
	flags.StringVar(&set, "params", "", "the parameter set's `NAME`: toy (no security), paper (weak), std128 or large")
	flags.StringVar(&dir, "out", "", "write the keys to `DIR`")
	flags.IntVar(&pairs, "pairs", 1, "make `N` pairs of evaluation keys, for key=0 to key=N-1")
	flags.BoolVar(&force, "force", false, "replace the keys that are in the folder")
	return cmd
}

// Encrypt returns the command "toroid encrypt".
func Encrypt() *cobra.Command {
	var dir, path string
	cmd := &cobra.Command{
		Use:     "encrypt --keys DIR --out FILE VALUE...",
		Short:   "Encrypt small integers",
		Long:    "Write one ciphertext for each VALUE, from 0 to p-1. p is 4 at toy and paper, 16 at\nstd128 and 8 at large.",
		Example: "  toroid encrypt --keys keys --out in.ct 1 0 3",
		RunE: func(cmd *cobra.Command, values []string) (err error) {
			if err := arguments.NeedFlags(cmd, "keys", "out"); err != nil {
				return err
			}
			if len(values) == 0 {
				return errors.New("encrypt needs at least one VALUE")
			}
			messages := make([]int, len(values))
			for i, value := range values {
				if messages[i], err = strconv.Atoi(value); err != nil {
					return fmt.Errorf("value %d is %.40q, want a decimal integer from 0 to p-1", i+1, value)
				}
			}
			return keyfiles.Encrypt(dir, path, messages)
		},
	}
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
			if _, notNumber := strconv.Atoi(unknown.GetSpecifiedShortnames()); notNumber == nil {
				return fmt.Errorf("the value -%s is negative, want 0 to p-1", unknown.GetSpecifiedShortnames())
			}
		}
		return cmd.Parent().FlagErrorFunc()(cmd, err)
	})
	cmd.Flags().StringVar(&dir, "keys", "", "the `DIR` that holds secret.key")
	cmd.Flags().StringVar(&path, "out", "", "write the ciphertexts to `FILE`")
	return cmd
}

// Decrypt returns the command "toroid decrypt".
func Decrypt() *cobra.Command {
	var dir string
	cmd := &cobra.Command{
		Use:     "decrypt --keys DIR FILE",
		Short:   "Print the messages in a file of ciphertexts, one to a line",
		Example: "  toroid decrypt --keys keys out.ct",
		Args:    arguments.One("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := arguments.NeedFlags(cmd, "keys"); err != nil {
				return err
			}
			messages, p, err := keyfiles.Decrypt(dir, args[0])
			if err != nil {
				return err
			}
			overflowed := 0
			for _, m := range messages {
				if _, err := fmt.Fprintln(cmd.OutOrStdout(), m); err != nil {
					return err
				}
				overflowed += m / p.Messages()
			}
			if overflowed > 0 {
				fmt.Fprintf(cmd.ErrOrStderr(), "toroid: note: %d of the values passed %d, the largest message, and are shown modulo %d\n",
					overflowed, p.Messages()-1, 2*p.Messages())
			}
			return nil
		},
	}
	cmd.Flags().StringVar(&dir, "keys", "", "the `DIR` that holds secret.key")
	return cmd
}
