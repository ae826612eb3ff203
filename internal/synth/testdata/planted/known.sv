// A design whose cells can be counted by hand.
module known #(parameter int Copies = 1) (
  input  logic                 clk_i,
  input  logic [9:0]           addr_i,
  input  logic [15:0]          a_i,
  input  logic [15:0]          b_i,
  output logic [32*Copies-1:0] product_o,
  output logic [35:0]          block_o,
  output logic                 distributed_o,
  output logic                 delayed_o,
  output logic                 parity_o
);
  for (genvar i = 0; i < Copies; i++) begin : gen_copy  // a DSP and 32 flip-flops each
    multiplier i_multiplier (.clk_i, .a_i, .b_i, .product_o(product_o[32*i+:32]));
  end

  logic [35:0] block_q[1024];  // 36 Kib
  always_ff @(posedge clk_i) begin
    block_q[addr_i] <= {a_i, b_i, addr_i[3:0]};
    block_o <= block_q[addr_i];
  end

  logic distributed_q[64];  // a LUT
  always_ff @(posedge clk_i) distributed_q[addr_i[5:0]] <= a_i[0];
  assign distributed_o = distributed_q[addr_i[5:0]];

  logic [7:0] delay_q;  // a LUT
  always_ff @(posedge clk_i) delay_q <= {delay_q[6:0], a_i[1]};
  assign delayed_o = delay_q[7];

  logic first, second;  // three LUTs in a row
  parity i_first (.bits_i(a_i[5:0]), .parity_o(first));
  parity i_second (.bits_i({b_i[4:0], first}), .parity_o(second));
  parity i_third (.bits_i({b_i[9:5], second}), .parity_o);
endmodule

module multiplier (input logic clk_i, input logic [15:0] a_i, b_i, output logic [31:0] product_o);
  always_ff @(posedge clk_i) product_o <= 32'(a_i) * 32'(b_i);
endmodule

module parity (input logic [5:0] bits_i, output logic parity_o);
  assign parity_o = ^bits_i;
endmodule
