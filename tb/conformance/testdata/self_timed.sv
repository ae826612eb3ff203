// A design with delays of its own.
`timescale 1ns / 100ps
module self_timed (
    input  logic       slow,
    input  logic [7:0] d,
    output logic       clk,
    output logic [7:0] count,
    output logic [7:0] q,
    output logic [7:0] late
);
  initial {clk, count, q, late} = '0;
  always #3.5 clk = ~clk;
  always @(posedge clk) count <= count + 1;
  always @(posedge clk) q <= d;
  always @(posedge clk) late <= #2 d;

  // These values of d make it a testbench that ends by itself.
  always @(posedge clk) if (d >= 250 && count == 3) $finish;
  always @(posedge clk) if (d == 251 && count == 2) $error("too soon");
  final if (d == 252) $error("too late");
endmodule
