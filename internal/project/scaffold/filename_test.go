package scaffold

import "testing"

func TestSpecFileNameIsNoBuildConstraint(t *testing.T) {
	for top, want := range map[string]string{
		"counter": "counter_test.go", "arm": "arm_test.go", "_uart": "uart_test.go",
		"core_riscv": "core_riscv_spec_test.go", "boot_ARM": "boot_arm_spec_test.go", "soc_linux": "soc_linux_spec_test.go",
	} {
		if got := specFileName(top); got != want {
			t.Errorf("%s: got %s, want %s", top, got, want)
		}
	}
}
