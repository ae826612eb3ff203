// (a * b) mod q, for any 64-bit a and b.
//
// Throughput: a product a cycle. Latency: latency_pkg::ModMul.
module modmul #(
  parameter int Native = 0  // 1: modulo 2^64, for any words
) (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        in_valid_i,
  input  logic [63:0] in_a_i,
  input  logic [63:0] in_b_i,
  output logic        out_valid_o,
  output logic [63:0] out_data_o
);

  // verilator lint_off UNUSEDPARAM
  localparam int Latency = latency_pkg::ModMul;
  // verilator lint_on UNUSEDPARAM

  logic product_valid;
  logic [127:0] product;

  karatsuba i_multiply (
    .clk_i, .rst_ni, .in_valid_i, .in_a_i, .in_b_i, .out_valid_o(product_valid), .out_data_o(product)
  );
  modred #(.Native(Native)) i_reduce (
    .clk_i, .rst_ni, .in_valid_i(product_valid), .in_data_i(product), .out_valid_o, .out_data_o
  );

endmodule
