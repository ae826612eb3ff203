// Parameters and arrays of several types, in a top module around cells in microseconds and in picoseconds.
module values #(
    parameter logic [7:0] Narrow = 1,
    parameter int Count = 1,
    parameter Untyped = 1,
    parameter logic [15:0] Letters = "a",
    parameter real Ratio = 1.0
) (
    input  logic        clk,
    input  logic        d,
    input  bit          two_states,
    output logic        fast,
    output logic        slow,
    output logic [63:0] stamp,
    output logic        positive,
    output logic [31:0] percent,
    output logic [ 7:0] picked
);
  values_outer u_outer (.clk, .d, .fast, .slow, .stamp);
  assign positive = Untyped > -1;

  real taps[5:4];
  int counts[2];
  logic [7:0] nets[2];
  initial begin
    taps[4] = 1.0;
    taps[5] = 1.0;
  end
  assign nets[0] = {8{d}};
  assign nets[1] = {8{two_states}};
  assign picked  = nets[0] ^ nets[1];
  always @(posedge clk) percent <= $rtoi(taps[5] * 100.0 + taps[4]) + counts[0];
endmodule

`timescale 1us / 1ps
module values_outer (
    input  logic        clk,
    input  logic        d,
    output logic        fast,
    output logic        slow,
    output logic [63:0] stamp
);
  always @(posedge clk) slow <= #0.002 d;
  values_inner u_inner (.clk, .d, .fast, .stamp);
endmodule

module values_inner (
    input  logic        clk,
    input  logic        d,
    output logic        fast,
    output logic [63:0] stamp
);
  timeunit 1ps;
  timeprecision 1ps;
  always @(posedge clk) fast <= #100 d;
  always @(posedge clk) stamp <= $time;
endmodule
