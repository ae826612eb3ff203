// Package program is the host's side of the TFHE processor. docs/programs.md
// describes the assembly language and the instruction set.
//
// [Assemble] turns source into a [Program]. [Program.Link] adds keys and inputs,
// which gives an [Image] of the processor's memory. [Interpret], the
// instruction-level model, runs an image, and [Program.Results] reads its outputs.
package program
