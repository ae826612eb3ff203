// Package circuits has Verilog modules for "toroid compile". Its tests compile them, and run
// the programs on ciphertexts: on the instruction-level model, and on the processor's RTL.
package circuits
