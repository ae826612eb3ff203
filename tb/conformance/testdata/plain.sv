// A design that uses only the rises of its one clock, for which a cycle takes the short ways.
module plain (
    input  logic        clk,
    input  logic [63:0] d,
    input  logic [69:0] wide,
    input  logic        poke,
    output logic [63:0] q,
    output logic [63:0] inverted,
    output logic [69:0] wide_q
);
  plain_inverter u_inverter (.a(d), .y(inverted));

  always @(posedge clk) begin
    q <= d;
    wide_q <= wide;
    if (d == 7) $display("seven at %0d", $time);
    if (d == 13) $error("thirteen");
  end

  always @(posedge poke) begin
    if (d == 8) $display("poked at %0d", $time);
    if (d == 14) $error("fourteen");
  end
endmodule

module plain_inverter (
    input  wire [63:0] a,
    output wire [63:0] y
);
  assign y = ~a;
endmodule
