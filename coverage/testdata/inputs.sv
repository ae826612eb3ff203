// The inputs of probe, without the interfaces that Icarus lacks.
module inputs (input logic clk, go, low, input logic [4:3] pair, input logic [95:0] wide, output logic parity);
  assign parity = ^{clk, go, low, pair, wide};
endmodule
