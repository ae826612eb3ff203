// Each clock is used in one way. Only for plain and other can a fall be ignored.
module edges (
    input  logic       plain,
    input  logic       other,
    input  logic       both,
    input  logic       gated,
    input  logic       inverted,
    input  logic       latching,
    input  logic       passed,
    input  logic       sampled,
    input  logic       checked,
    input  logic       rst_n,
    input  logic [7:0] d,
    output logic       plain_out,
    output logic [7:0] count,
    output logic [7:0] sum,
    output logic [7:0] q_other,
    output logic [7:0] q_rise,
    output logic [7:0] q_fall,
    output logic [7:0] q_gated,
    output logic [7:0] q_inverted,
    output logic [7:0] q_latched,
    output logic       q_passed,
    output logic       q_sampled
);
  logic [7:0] next;
  logic gate, inverse;

  assign plain_out = plain;
  assign next = count + 8'd1;
  assign sum = count + d;
  edges_register u_count (.clk(plain), .rst_n, .d(next), .q(count));
  edges_register u_other (.clk(other), .rst_n, .d(sum), .q(q_other));

  edges_register u_rise (.clk(both), .rst_n, .d, .q(q_rise));
  always_ff @(negedge both or negedge rst_n) q_fall <= rst_n ? q_rise + d : 8'd0;

  assign gate = gated | ~rst_n;
  edges_register u_gated (.clk(gate), .rst_n, .d(q_gated + 8'd1), .q(q_gated));

  assign inverse = ~inverted;
  edges_register u_inverted (.clk(inverse), .rst_n, .d(q_inverted + 8'd1), .q(q_inverted));

  always_latch if (!latching || !rst_n) q_latched = d;
  always_latch if (d[0]) q_passed = passed;
  always_ff @(posedge other or negedge rst_n) q_sampled <= rst_n & sampled;

  always @(checked or d) if (!checked && rst_n && d == 8'hff) $error("all ones while low");
  always @(posedge plain) if (rst_n && sum == 8'hfe) $error("the sum is too large");
endmodule

module edges_register (
    input  logic       clk,
    input  logic       rst_n,
    input  logic [7:0] d,
    output logic [7:0] q
);
  always_ff @(posedge clk or negedge rst_n) q <= rst_n ? d : 8'd0;
endmodule
