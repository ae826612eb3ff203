// The inverse of ntt without its factor 1/N: it turns the slots of f into N * f.
//
// In:  consecutive. Lane j of beat t is slot t * T + j.
// Out: strided. Lane j of beat t is coefficient j * N/T + t.
//
// Lane j is bits [64*j +: 64], in [0, q). Beats may have gaps between them.
// Throughput: a polynomial every N/T cycles. Latency: latency_pkg::ntt.
module intt #(
  parameter int N        = 1024,  // coefficients in a polynomial
  parameter int T        = 2,     // coefficients in a beat
  parameter int ShiftNtt = 1      // 1: twiddles by shifts. 0: a multiplier in every butterfly
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            in_valid_i,
  input  logic [64*T-1:0] in_data_i,
  output logic            out_valid_o,
  output logic [64*T-1:0] out_data_o
);

  // verilator lint_off UNUSEDPARAM
  localparam int Latency = latency_pkg::ntt(N, T, ShiftNtt);
  // verilator lint_on UNUSEDPARAM

  shape_guard #(.N(N), .T(T)) i_guard ();

  ntt_pipeline #(.N(N), .T(T), .Inverse(1), .ShiftNtt(ShiftNtt)) i_pipeline (
    .clk_i, .rst_ni, .in_valid_i, .in_data_i, .out_valid_o, .out_data_o
  );

endmodule
