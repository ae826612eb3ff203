// Version 1 of the instruction set: opcodes, causes of a halt, and the sizes of keys.
//
// An instruction is three words. Addresses count 64-bit words from the base of the memory.
//
//   word 0:  [7:0] opcode, [8] wide, [11:9] outputs after the first, [31:16] extraction index, [63:32] output
//   word 1:  [31:0] x, the input; [63:32] y, the table or the addend
//   word 2:  [31:0] the key and [47:32] the stride between extractions, or [63:0] the factor
package isa_pkg;

  // verilator lint_off UNUSEDPARAM
  localparam logic [7:0] OpPbs = 8'h11;
  localparam logic [7:0] OpKs = 8'h12;
  localparam logic [7:0] OpMulAdd = 8'h13;

  localparam logic [2:0] NoFault = 3'd0;
  localparam logic [2:0] BadInstruction = 3'd1;
  localparam logic [2:0] BadAddress = 3'd2;
  localparam logic [2:0] BusError = 3'd3;
  localparam logic [2:0] Timeout = 3'd4;

  localparam int KeyAlignment = 512;  // words
  // verilator lint_on UNUSEDPARAM

endpackage
