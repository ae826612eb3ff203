// A two-point transform of a and b with the twiddle factor w, all in [0, q).
//
//   Inverse = 0 (Cooley-Tukey):     a + b*w,  a - b*w
//   Inverse = 1 (Gentleman-Sande):  a + b,    (a - b)*w
//
// Throughput: a pair a cycle. Latency: latency_pkg::Butterfly.
module butterfly #(
  parameter int Inverse = 0
) (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        in_valid_i,
  input  logic [63:0] in_a_i,
  input  logic [63:0] in_b_i,
  input  logic [63:0] in_twiddle_i,
  output logic        out_valid_o,
  output logic [63:0] out_a_o,
  output logic [63:0] out_b_o
);

  // verilator lint_off UNUSEDPARAM
  localparam int Latency = latency_pkg::Butterfly;
  // verilator lint_on UNUSEDPARAM

  logic unused_valid;

  if (Inverse == 0) begin : gen_cooley_tukey
    logic valid;
    logic [63:0] a, product;

    modmul i_multiply (
      .clk_i, .rst_ni, .in_valid_i, .in_a_i(in_b_i), .in_b_i(in_twiddle_i),
      .out_valid_o(valid), .out_data_o(product)
    );
    delay_line #(.Cycles(latency_pkg::ModMul)) i_a (.clk_i, .rst_ni, .data_i(in_a_i), .data_o(a));
    modadd i_add (
      .clk_i, .rst_ni, .in_valid_i(valid), .in_a_i(a), .in_b_i(product),
      .out_valid_o, .out_data_o(out_a_o)
    );
    modsub i_subtract (
      .clk_i, .rst_ni, .in_valid_i(valid), .in_a_i(a), .in_b_i(product),
      .out_valid_o(unused_valid), .out_data_o(out_b_o)
    );
  end else if (Inverse == 1) begin : gen_gentleman_sande
    logic valid;
    logic [63:0] sum, difference, twiddle;

    modadd i_add (
      .clk_i, .rst_ni, .in_valid_i, .in_a_i, .in_b_i, .out_valid_o(unused_valid), .out_data_o(sum)
    );
    modsub i_subtract (
      .clk_i, .rst_ni, .in_valid_i, .in_a_i, .in_b_i, .out_valid_o(valid), .out_data_o(difference)
    );
    delay_line #(.Cycles(latency_pkg::ModAdd)) i_twiddle (
      .clk_i, .rst_ni, .data_i(in_twiddle_i), .data_o(twiddle)
    );
    modmul i_multiply (
      .clk_i, .rst_ni, .in_valid_i(valid), .in_a_i(difference), .in_b_i(twiddle),
      .out_valid_o, .out_data_o(out_b_o)
    );
    delay_line #(.Cycles(latency_pkg::ModMul)) i_sum (.clk_i, .rst_ni, .data_i(sum), .data_o(out_a_o));
  end else begin : gen_bad_inverse
    Inverse_must_be_0_or_1 i_stop ();
  end

endmodule
