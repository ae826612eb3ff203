// Package program is the host's side of the TFHE processor: its instruction
// set, the layout of its memory, and a model that says what every program must
// leave there. docs/programs.md describes them.
package program
