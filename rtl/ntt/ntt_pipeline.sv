// The multi-path delay-commutator pipeline behind ntt and intt: log2(N) ranks of butterflies.
//
// Forward, the ranks take the index bits from the top down. The first log2(T) of them find their
// pairs within a beat, and each later one follows a reordering. Inverse is the mirror image.
// ShiftNtt chooses the kind of rank. Both kinds have the same order, and give the same transform.
//
// Storage: N - T words in the commutators. Throughput: a beat a cycle. Latency: latency_pkg::ntt.
module ntt_pipeline #(
  parameter int N        = 1024,
  parameter int T        = 2,
  parameter int Inverse  = 0,
  parameter int ShiftNtt = 1
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            in_valid_i,
  input  logic [64*T-1:0] in_data_i,
  output logic            out_valid_o,
  output logic [64*T-1:0] out_data_o
);

  localparam int LogN = index_pkg::bits(N);
  localparam int Beats = latency_pkg::beats(N, T);

  if (ShiftNtt != 0 && ShiftNtt != 1) begin : gen_bad_shift_ntt
    ShiftNtt_must_be_0_or_1 i_stop ();
  end

  for (genvar rank = 0; rank < LogN; rank++) begin : gen_rank
    localparam int Bit = Inverse != 0 ? rank : LogN - 1 - rank;
    localparam int SpanBit = Inverse != 0 ? Bit - 1 : Bit;  // the lower of this bit and the last rank's

    logic paired_valid, valid;
    logic [64*T-1:0] paired, data;

    if (rank == 0) begin : gen_first
      assign paired_valid = in_valid_i;
      assign paired = in_data_i;
    end else if (SpanBit >= $clog2(Beats)) begin : gen_within_beat
      assign paired_valid = gen_rank[rank-1].valid;
      assign paired = gen_rank[rank-1].data;
    end else begin : gen_across_beats
      ntt_reorder #(.T(T), .Span(1 << SpanBit), .Inverse(Inverse)) i_reorder (
        .clk_i, .rst_ni, .in_valid_i(gen_rank[rank-1].valid), .in_data_i(gen_rank[rank-1].data),
        .out_valid_o(paired_valid), .out_data_o(paired)
      );
    end

    if (ShiftNtt != 0) begin : gen_shifts
      ntt_shift_stage #(.N(N), .T(T), .Bit(Bit), .Inverse(Inverse)) i_stage (
        .clk_i, .rst_ni, .in_valid_i(paired_valid), .in_data_i(paired), .out_valid_o(valid), .out_data_o(data)
      );
    end else begin : gen_multipliers
      ntt_stage #(.N(N), .T(T), .Bit(Bit), .Inverse(Inverse)) i_stage (
        .clk_i, .rst_ni, .in_valid_i(paired_valid), .in_data_i(paired), .out_valid_o(valid), .out_data_o(data)
      );
    end
  end

  assign out_valid_o = gen_rank[LogN-1].valid;
  assign out_data_o  = gen_rank[LogN-1].data;

endmodule
