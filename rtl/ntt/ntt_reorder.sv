// Moves a stream from one ntt_stage's order to the next one's.
//
// Forward, the lane number's top bit trades places with the beat number's bit of weight Span, which
// enters the lane number at the bottom. Inverse undoes that.
//
// Throughput and latency: commutator's.
module ntt_reorder #(
  parameter int T       = 2,
  parameter int Span    = 4,
  parameter int Inverse = 0
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            in_valid_i,
  input  logic [64*T-1:0] in_data_i,
  output logic            out_valid_o,
  output logic [64*T-1:0] out_data_o
);

  logic [32*T-1:0] in_a, in_b, out_a, out_b;

  commutator #(.Width(32 * T), .Span(Span)) i_commutator (
    .clk_i, .rst_ni, .in_valid_i, .in_a_i(in_a), .in_b_i(in_b),
    .out_valid_o, .out_a_o(out_a), .out_b_o(out_b)
  );

  if (Inverse == 0) begin : gen_forward
    assign {in_b, in_a} = in_data_i;
    for (genvar j = 0; j < T / 2; j++) begin : gen_pair
      assign out_data_o[128*j+:128] = {out_b[64*j+:64], out_a[64*j+:64]};
    end
  end else begin : gen_inverse
    for (genvar j = 0; j < T / 2; j++) begin : gen_pair
      assign in_a[64*j+:64] = in_data_i[128*j+:64];
      assign in_b[64*j+:64] = in_data_i[128*j+64+:64];
    end
    assign out_data_o = {out_b, out_a};
  end

endmodule
