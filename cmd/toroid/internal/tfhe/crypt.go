package tfhe

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/arguments"
	"github.com/toroid-hdl/toroid/internal/tfhe/keyfiles"
)

const widthUsage = "take integers of `W` bits, in blocks of two; a list such as 8,8,1 gives each its own"

func checkWidths(widths []int) error {
	if len(widths) == 0 || slices.Min(widths) < 1 || slices.Max(widths) > keyfiles.MaxWidth {
		return fmt.Errorf("--width is %v, want bits from 1 to %d", widths, keyfiles.MaxWidth)
	}
	return nil
}

func encryptIntegers(dir, path string, texts []string, widths []int) error {
	if err := checkWidths(widths); err != nil {
		return err
	}
	values := make([]*big.Int, len(texts))
	for i, text := range texts {
		base := 10 // so that a leading 0 is no octal
		if strings.HasPrefix(strings.TrimPrefix(text, "-"), "0x") {
			base = 0
		}
		if values[i], _ = new(big.Int).SetString(text, base); values[i] == nil {
			return fmt.Errorf("value %d is %.40q, want an integer in decimal, or in hexadecimal after 0x", i+1, text)
		}
	}
	return keyfiles.EncryptIntegers(dir, path, values, widths)
}

func decryptIntegers(cmd *cobra.Command, dir, path string, widths []int, signed bool) error {
	if err := checkWidths(widths); err != nil {
		return err
	}
	values, err := keyfiles.DecryptIntegers(dir, path, widths, signed)
	for _, value := range values {
		if _, err := fmt.Fprintln(cmd.OutOrStdout(), value); err != nil {
			return err
		}
	}
	return err
}

// Encrypt returns the command "toroid encrypt".
func Encrypt() *cobra.Command {
	var (
		dir, path string
		widths    []int
	)
	cmd := &cobra.Command{
		Use:   "encrypt --keys DIR --out FILE VALUE...",
		Short: "Encrypt messages or integers",
		Long: `Write one ciphertext for each VALUE, from 0 to p-1. p is 4 at toy and paper, 16 at
std128 and tfhers, and 8 at large.

With --width, write each VALUE as an integer for a program from compile --words.
Negative ones go after --.`,
		Example: "  toroid encrypt --keys keys --out in.ct 1 0 3\n  toroid encrypt --keys keys --width 8 --out in.ct 200 100",
		RunE: func(cmd *cobra.Command, values []string) (err error) {
			if err := arguments.NeedFlags(cmd, "keys", "out"); err != nil {
				return err
			}
			if len(values) == 0 {
				return errors.New("encrypt needs at least one VALUE")
			}
			if cmd.Flags().Changed("width") {
				return encryptIntegers(dir, path, values, widths)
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
				return fmt.Errorf("the value -%s is negative, want 0 to p-1; with --width, negative values go after --", unknown.GetSpecifiedShortnames())
			}
		}
		return cmd.Parent().FlagErrorFunc()(cmd, err)
	})
	cmd.Flags().StringVar(&dir, "keys", "", "the `DIR` that holds secret.key")
	cmd.Flags().StringVar(&path, "out", "", "write the ciphertexts to `FILE`")
	cmd.Flags().IntSliceVar(&widths, "width", nil, widthUsage)
	return cmd
}

// Decrypt returns the command "toroid decrypt".
func Decrypt() *cobra.Command {
	var (
		dir    string
		widths []int
		signed bool
	)
	cmd := &cobra.Command{
		Use:     "decrypt --keys DIR FILE",
		Short:   "Print the messages or the integers in a file of ciphertexts, one to a line",
		Example: "  toroid decrypt --keys keys out.ct\n  toroid decrypt --keys keys --width 8 out.ct",
		Args:    arguments.One("FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := arguments.NeedFlags(cmd, "keys"); err != nil {
				return err
			}
			if cmd.Flags().Changed("width") {
				return decryptIntegers(cmd, dir, args[0], widths, signed)
			} else if signed {
				return errors.New("--signed needs --width")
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
	cmd.Flags().IntSliceVar(&widths, "width", nil, widthUsage)
	cmd.Flags().BoolVar(&signed, "signed", false, "take those integers to be in two's complement")
	return cmd
}
