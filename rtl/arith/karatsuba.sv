// a * b for any 64-bit operands, by Karatsuba's method at depth 2: nine small multipliers.
//
// With a = a1 * 2^32 + a0, and b alike, the middle term is a1*b1 + a0*b0 - (a1 - a0)(b1 - b0).
// Multiplying the differences' magnitudes keeps all three products at 32 bits a side, where sums
// would need 33 and overflow the DSPs one level down.
//
// Throughput: a product a cycle. Latency: latency_pkg::Karatsuba.
module karatsuba (
  input  logic         clk_i,
  input  logic         rst_ni,
  input  logic         in_valid_i,
  input  logic [63:0]  in_a_i,
  input  logic [63:0]  in_b_i,
  output logic         out_valid_o,
  output logic [127:0] out_data_o
);

  localparam int Latency = latency_pkg::Karatsuba;
  localparam int Inner = latency_pkg::Karatsuba32;

  logic [32:0] a_difference_q, b_difference_q;  // signed
  logic [31:0] a_gap_q, b_gap_q;
  logic [Inner:0] same_sign_q;
  logic [63:0] high, low, gaps;

  // gaps comes two cycles after high and low, which spend them on the first column sums.
  karatsuba32 i_high (.clk_i, .a_i(in_a_i[63:32]), .b_i(in_b_i[63:32]), .product_o(high));
  karatsuba32 i_low  (.clk_i, .a_i(in_a_i[31:0]),  .b_i(in_b_i[31:0]),  .product_o(low));
  karatsuba32 i_gaps (.clk_i, .a_i(a_gap_q),       .b_i(b_gap_q),       .product_o(gaps));

  // The product's four 32-bit columns. The inner two are signed and keep their carries to the end.
  logic [31:0] first0_q, first3_q, outer0_q, outer3_q, column0_q, column3_q;
  logic [32:0] shared_q;
  logic [34:0] outer1_q, outer2_q, column1_q, column2_q;
  logic subtract;

  assign subtract = same_sign_q[Inner];

  always_ff @(posedge clk_i) begin
    a_difference_q <= 33'(in_a_i[63:32]) - 33'(in_a_i[31:0]);
    b_difference_q <= 33'(in_b_i[63:32]) - 33'(in_b_i[31:0]);

    a_gap_q <= (a_difference_q[31:0] ^ {32{a_difference_q[32]}}) + 32'(a_difference_q[32]);
    b_gap_q <= (b_difference_q[31:0] ^ {32{b_difference_q[32]}}) + 32'(b_difference_q[32]);
    same_sign_q <= {same_sign_q[Inner-1:0], a_difference_q[32] == b_difference_q[32]};

    first0_q <= low[31:0];
    shared_q <= 33'(low[63:32]) + 33'(high[31:0]);
    first3_q <= high[63:32];

    outer0_q <= first0_q;
    outer1_q <= 35'(shared_q) + 35'(first0_q);
    outer2_q <= 35'(shared_q) + 35'(first3_q);
    outer3_q <= first3_q;

    column0_q <= outer0_q;
    column1_q <= outer1_q + (35'(gaps[31:0]) ^ {35{subtract}}) + 35'(subtract);
    column2_q <= outer2_q + (35'(gaps[63:32]) ^ {35{subtract}}) + 35'(subtract);
    column3_q <= outer3_q;

    out_data_o <= {
      {column3_q, 32'd0} + {{29{column2_q[34]}}, column2_q} + {{61{column1_q[34]}}, column1_q[34:32]},
      column1_q[31:0],
      column0_q
    };
  end

  valid_delay #(.Cycles(Latency)) i_valid (.clk_i, .rst_ni, .valid_i(in_valid_i), .valid_o(out_valid_o));

endmodule
