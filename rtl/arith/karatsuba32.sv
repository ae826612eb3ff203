// a * b for 32-bit operands: the inner level of karatsuba.
//
// Its three products have at most 17 unsigned bits a side, so each fits one 27x18 signed DSP. Each
// has the two registers that a DSP offers after its multiplier.
//
// Throughput: a product a cycle. Latency: latency_pkg::Karatsuba32.
module karatsuba32 (
  input  logic        clk_i,
  input  logic [31:0] a_i,
  input  logic [31:0] b_i,
  output logic [63:0] product_o
);

  // verilator lint_off UNUSEDPARAM
  localparam int Latency = latency_pkg::Karatsuba32;
  // verilator lint_on UNUSEDPARAM

  logic [31:0] a_q, b_q, new_high_q, new_low_q, high_q, low_q;
  logic [16:0] a_sum_q, b_sum_q;
  logic [33:0] new_sums_q, sums_q, middle_q;
  logic [63:0] outer_q;

  always_ff @(posedge clk_i) begin
    a_q     <= a_i;
    b_q     <= b_i;
    a_sum_q <= 17'(a_i[31:16]) + 17'(a_i[15:0]);
    b_sum_q <= 17'(b_i[31:16]) + 17'(b_i[15:0]);

    new_high_q <= a_q[31:16] * b_q[31:16];
    new_low_q  <= a_q[15:0] * b_q[15:0];
    new_sums_q <= a_sum_q * b_sum_q;

    high_q <= new_high_q;
    low_q  <= new_low_q;
    sums_q <= new_sums_q;

    outer_q  <= {high_q, low_q};
    middle_q <= sums_q - 34'(high_q) - 34'(low_q);

    product_o <= outer_q + {14'd0, middle_q, 16'd0};
  end

endmodule
