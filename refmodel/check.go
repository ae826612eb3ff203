package refmodel

import "fmt"

func checkRange(what string, value, lowest, highest int) error {
	if value < lowest || value > highest {
		return fmt.Errorf("%s is %d, want %d to %d", what, value, lowest, highest)
	}
	return nil
}

func checkPowerOfTwo(what string, value, lowest, highest int) error {
	if value < lowest || value > highest || value&(value-1) != 0 {
		return fmt.Errorf("%s is %d, want a power of two from %d to %d", what, value, lowest, highest)
	}
	return nil
}

func checkCoefficients(length, n int) error {
	if length != n {
		return fmt.Errorf("polynomial has %d coefficients, want N = %d", length, n)
	}
	return nil
}
