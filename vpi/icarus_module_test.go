package vpi

import (
	"debug/elf"
	"testing"
)

// If vvp could unload it, the module's guard thread would now and then crash vvp as it exits.
func TestTheIcarusModuleCannotBeUnloaded(t *testing.T) {
	path, err := icarus{}.module(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	file, err := elf.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	flags, err := file.DynValue(elf.DT_FLAGS_1)
	if err != nil || len(flags) != 1 || elf.DynFlag1(flags[0])&elf.DF_1_NODELETE == 0 {
		t.Errorf("its flags are %#x: %v", flags, err)
	}
}
