// Logic that would remember any value which the test never wrote, and resets that reach their registers in many ways.
module start (
    input  logic       clk,
    input  logic       rd,
    input  logic       wr,
    input  logic [7:0] d,
    input  logic [7:0] mode,
    input  logic       rst_n,
    input  logic [1:0] resets,
    input  logic       listed [2],
    output logic [3:0] caught = 0,
    output logic       ready,
    output logic       masked,
    output logic [7:0] next,
    output logic [7:0] rises = 0,
    output logic [7:0] falls = 0,
    output logic [8:0] cleared
);
  always @* if (rd) caught[0] = 1;
  always @* if (d != 0) caught[1] = 1;
  always @* if (clk) caught[2] = 1;
  always @* if (rst_n) caught[3] = 1;
  always @* if (rd && wr) $error("rd and wr together");

  logic idle = 0;
  always @(posedge clk) idle <= 1;
  assign ready  = !rd;
  assign masked = idle & !rd;
  assign next   = d + 1;

  wire gated = clk & !wr;
  always @(posedge gated) rises <= rises + 1;
  always @(negedge gated) falls <= falls + 1;

  logic decoded_n;
  always_comb begin
    case (mode)
      3, 5: decoded_n = 0;
      default: decoded_n = 1;
    endcase
  end
  wire [1:0] joined = {resets[0], rst_n};
  start_flop u_plain (.clk, .rst_n, .q(cleared[0]));
  start_flop u_inverted (.clk, .rst_n(~resets[1]), .q(cleared[1]));
  start_flop u_selected (.clk, .rst_n(joined[1]), .q(cleared[2]));
  start_flop u_combined (.clk, .rst_n(rst_n & resets[1]), .q(cleared[3]));
  start_flop u_decoded (.clk, .rst_n(decoded_n), .q(cleared[4]));
  start_flop u_listed (.clk, .rst_n(listed[1]), .q(cleared[5]));
  start_flop u_many[1:0] (.clk, .rst_n(joined), .q(cleared[7:6]));
  for (genvar i = 0; i < 1; i++) begin : gen_far
    wire far_n = rst_n;
  end
  start_flop u_far (.clk, .rst_n(gen_far[0].far_n), .q(cleared[8]));
endmodule

module start_flop (
    input  logic clk,
    input  logic rst_n,
    output logic q
);
  always @(posedge clk or negedge rst_n) q <= !rst_n;
endmodule
