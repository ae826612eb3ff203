// Each signal is a way to count toggles wrongly.
interface flag_if;
  logic level;
endinterface

module pick (input logic clk, input logic a, output logic q);
  always_ff @(posedge clk)
    if (a) q <= 1'b1;
    else q <= 1'b0;
endmodule

module probe (
  input  logic          clk,
  input  logic          go,
  input  logic          low,
  input  logic [4:3]    pair,
  input  logic [95:0]   wide,
  input  logic [1024:0] too_wide,
  output logic [15:0]   drained,
  output logic [1:0]    picked,
  output logic          both,
  output logic          parity
);
  logic [15:0] first, second;
  always_ff @(posedge clk) {drained, second, first} <= {second, first, 16'd0};

  pick i_go (.clk, .a(go), .q(picked[0]));
  pick i_low (.clk, .a(low), .q(picked[1]));

  flag_if x (), y ();
  always_ff @(posedge clk) if (go) {x.level, y.level} <= 2'b11;
  assign both = x.level && y.level;

  always_ff @(posedge clk) begin
    if (pair == 2'd3) begin
      parity <= ^{wide, too_wide};
    end
  end
endmodule
