// Counts the beats of a stream, and gives the number of the next one a cycle early.
//
// A ROM with that address has a beat's word on its output as the beat comes, so the word can take a register beside it.
module beat_ahead #(
  parameter int Bits = 4  // it wraps after 2^Bits beats
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            step_i,
  output logic [Bits-1:0] next_o
);

  logic [Bits-1:0] beat_q;

  assign next_o = rst_ni ? beat_q + Bits'(step_i) : '0;

  always_ff @(posedge clk_i) beat_q <= next_o;

endmodule
