package keyfiles

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/toroid-hdl/toroid/refmodel"
)

const (
	// MaxWidth is the most bits in an integer.
	MaxWidth = 4096
	// maxBlocks is the most that a header can vouch for.
	maxBlocks = 60_000
)

func checkBlocks(p refmodel.Params) error {
	if p.Messages() < 16 {
		return fmt.Errorf("integers need a parameter set with p of 16 or more, such as tfhers, but the keys are for %v", p)
	}
	return nil
}

// EncryptIntegers writes integers to path as blocks of two bits, of dimension k·N, the least significant first.
// They have the given widths in turn, again and again. A negative one is written in two's complement.
func EncryptIntegers(dir, path string, values []*big.Int, widths []int) error {
	if len(values)%len(widths) != 0 {
		return fmt.Errorf("there are %d values, want a multiple of the %d widths", len(values), len(widths))
	}
	var (
		messages []int
		bits     strings.Builder
	)
	for i, value := range values {
		width, size := widths[i%len(widths)], value.BitLen()
		if value.Sign() < 0 {
			size = new(big.Int).Not(value).BitLen() + 1
		}
		if size > width {
			return fmt.Errorf("value %d has %d bits, and its width is %d", i+1, size, width)
		}
		for bit := 0; bit < width; bit += 2 {
			count := min(width-bit, 2)
			messages = append(messages, int(value.Bit(bit)+2*value.Bit(bit+1))%(1<<count))
			fmt.Fprint(&bits, count)
		}
		if len(messages) > maxBlocks {
			return fmt.Errorf("the values have more than the limit of %d blocks", maxBlocks)
		}
	}
	return encrypt(dir, path, messages, bits.String())
}

// DecryptIntegers is the inverse of [EncryptIntegers].
func DecryptIntegers(dir, path string, widths []int, signed bool) (values []*big.Int, _ error) {
	messages, p, err := Decrypt(dir, path)
	if err != nil {
		return nil, err
	}
	if err := checkBlocks(p); err != nil {
		return nil, err
	}
	for rest := messages; len(rest) > 0 || len(values)%len(widths) != 0; {
		width, value := widths[len(values)%len(widths)], new(big.Int)
		if len(rest) < (width+1)/2 {
			return nil, fmt.Errorf("%s has %d blocks of two bits, which is no whole number of integers of %v bits", path, len(messages), widths)
		}
		for bit := 0; bit < width; bit, rest = bit+2, rest[1:] {
			if rest[0] >= 1<<min(width-bit, 2) {
				return nil, fmt.Errorf("%s: ciphertext %d holds %d, which is too large for its place in an integer of %d bits",
					path, len(messages)-len(rest)+1, rest[0], width)
			}
			value.Or(value, new(big.Int).Lsh(big.NewInt(int64(rest[0])), uint(bit)))
		}
		if signed && value.Bit(width-1) == 1 {
			value.Sub(value, new(big.Int).Lsh(big.NewInt(1), uint(width)))
		}
		values = append(values, value)
	}
	return values, nil
}
