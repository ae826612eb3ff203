// The design on which a toolchain must show the timing model before it is used. probe.go has the steps.
`timescale 1ns / 1ps
module toroid_probe (
    input  logic        clk,
    input  logic        rst_n,
    input  logic        fail,
    input  logic [ 7:0] d,
    input  logic [69:0] wide,
    output logic [ 7:0] sum,
    output logic [69:0] inverted,
    output logic [ 7:0] q,
    output logic [ 7:0] late,
    output logic        divided,
    output logic        caught = 0
);
  logic [7:0] grid[2][3];
  logic [7:0] offset = 1;
  wire gated = clk & ~fail;
  wire rst = ~rst_n;

  assign sum = d + offset + grid[1][2];
  assign inverted = ~wide;
  always @* if (fail || rst_n && d == 0) caught = 1;
  always @(posedge clk) if (fail) $error("on purpose");
  always @(posedge clk or posedge rst) {q, divided} <= rst ? 9'd0 : {d, ~divided};

  toroid_probe_edges u_clk (.clk);
  toroid_probe_edges u_gated (.clk(gated));
  toroid_probe_delay u_delay (.clk, .d, .late);
endmodule

module toroid_probe_edges (
    input logic clk
);
  /*verilator no_inline_module*/
  logic [7:0] rises = 0, falls = 0;
  always @(posedge clk) rises <= rises + 1;
  always @(negedge clk) falls <= falls + 1;
endmodule

`timescale 1ps / 1ps
module toroid_probe_delay (
    input  logic       clk,
    input  logic [7:0] d,
    output logic [7:0] late
);
  always @(posedge clk) late <= #100 d;
endmodule
