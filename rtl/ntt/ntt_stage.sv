// One rank of T/2 butterflies. It pairs the coefficients whose indices differ in bit Bit alone.
//
// The lane number holds the index bits from Base up, where Base is the lesser of Bit and log2(N/T).
// The beat number holds the other bits, in order. The index bits above Bit are the pair's group, and
// its twiddle factor is psi^bitrev(N / 2^(Bit+1) + group), or the inverse of that.
//
// Throughput: a beat a cycle. Latency: latency_pkg::NttStage.
module ntt_stage #(
  parameter int N       = 1024,
  parameter int T       = 2,
  parameter int Bit     = 0,
  parameter int Inverse = 0
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            in_valid_i,
  input  logic [64*T-1:0] in_data_i,
  output logic            out_valid_o,
  output logic [64*T-1:0] out_data_o
);

  localparam int LogN = $clog2(N);
  localparam int Beats = latency_pkg::beats(N, T);
  localparam int BeatBits = $clog2(Beats);
  localparam int Base = Bit < BeatBits ? Bit : BeatBits;
  localparam int Distance = 1 << (Bit - Base);  // between a pair's lanes
  localparam int AddrBits = BeatBits - Base;  // the group's bits in the beat number
  localparam int Sign = Inverse != 0 ? -1 : 1;

  // The beat waits here while its twiddle factors take a register.
  logic valid_q;
  logic [64*T-1:0] data_q;

  always_ff @(posedge clk_i) begin
    valid_q <= rst_ni && in_valid_i;
    data_q  <= in_data_i;
  end

  logic [BeatBits-1:0] beat;
  logic [T/2-1:0] pair_valid;
  logic unused_beat;

  beat_ahead #(.Bits(BeatBits)) i_beat (.clk_i, .rst_ni, .step_i(in_valid_i), .next_o(beat));

  assign unused_beat = ^beat;  // the bits below Base choose no twiddle factor
  assign out_valid_o = &pair_valid;

  for (genvar pair = 0; pair < T / 2; pair++) begin : gen_pair
    localparam int Group = pair / Distance;  // in the first beat
    localparam int LaneA = 2 * Distance * Group + pair % Distance;
    localparam int LaneB = LaneA + Distance;
    localparam int Exponent = Sign * index_pkg::reversed((N >> (Bit + 1)) + Group, LogN);

    logic [63:0] twiddle;

    if (AddrBits == 0) begin : gen_constant
      localparam logic [63:0] Twiddle = field_pkg::psi_power(N, Exponent);
      assign twiddle = Twiddle;
    end else begin : gen_rom
      logic [63:0] entry;

      twiddle_rom #(.N(N), .AddrBits(AddrBits), .First(Exponent), .Stride(Sign * (2 << Bit))) i_rom (
        .clk_i, .addr_i(beat[BeatBits-1:Base]), .twiddle_o(entry)
      );

      always_ff @(posedge clk_i) twiddle <= entry;
    end

    butterfly #(.Inverse(Inverse)) i_butterfly (
      .clk_i, .rst_ni,
      .in_valid_i(valid_q), .in_a_i(data_q[64*LaneA+:64]), .in_b_i(data_q[64*LaneB+:64]),
      .in_twiddle_i(twiddle),
      .out_valid_o(pair_valid[pair]), .out_a_o(out_data_o[64*LaneA+:64]), .out_b_o(out_data_o[64*LaneB+:64])
    );
  end

endmodule
