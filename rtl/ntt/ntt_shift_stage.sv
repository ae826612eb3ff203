// One rank of the transform that multiplies by shifts. Its pairs and its order are ntt_stage's.
//
// 8 is a 64th root of unity, so the first five ranks, a negacyclic transform of 32 points, have
// powers of two for twiddle factors. So has a cyclic transform of up to 64 points, which is the next
// six ranks. Each cyclic block begins with a twist: one general multiplication of every coefficient.
// That rank's own twiddle factors are all 1.
//
// Forward, a rank scales and then adds and subtracts. Inverse is the mirror image.
//
// Throughput: a beat a cycle. Latency: latency_pkg::TwistStage or latency_pkg::ShiftStage.
module ntt_shift_stage #(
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

  localparam int BeatBits = $clog2(latency_pkg::beats(N, T));
  localparam int Base = Bit < BeatBits ? Bit : BeatBits;
  localparam int Distance = 1 << (Bit - Base);  // between a pair's lanes
  // The bits in a twiddle factor's exponent, as a power of 8.
  localparam int AngleBits = ($clog2(N) - Bit) % latency_pkg::BlockRanks;
  // The inverse of a shift by s is minus a shift by 96 - s. Subtracting the other way round gives the sign.
  localparam bit Negated = Inverse != 0 && AngleBits != 0;

  logic unscaled_valid, scaled_valid, operands_valid;
  logic [T/2-1:0] results_valid;
  logic [64*T-1:0] unscaled, scaled, operands, results;

  if (Inverse == 0) begin : gen_forward
    assign unscaled_valid = in_valid_i;
    assign unscaled = in_data_i;
    assign operands_valid = scaled_valid;
    assign operands = scaled;
    assign out_valid_o = &results_valid;
    assign out_data_o = results;
  end else begin : gen_inverse
    assign operands_valid = in_valid_i;
    assign operands = in_data_i;
    assign unscaled_valid = &results_valid;
    assign unscaled = results;
    assign out_valid_o = scaled_valid;
    assign out_data_o = scaled;
  end

  if (AngleBits == 0) begin : gen_twist
    ntt_twist #(.N(N), .T(T), .Bit(Bit), .Inverse(Inverse)) i_twist (
      .clk_i, .rst_ni, .in_valid_i(unscaled_valid), .in_data_i(unscaled), .out_valid_o(scaled_valid), .out_data_o(scaled)
    );
  end else begin : gen_shift
    ntt_shift #(.N(N), .T(T), .Bit(Bit), .Base(Base), .AngleBits(AngleBits), .Inverse(Inverse)) i_shift (
      .clk_i, .rst_ni, .in_valid_i(unscaled_valid), .in_data_i(unscaled), .out_valid_o(scaled_valid), .out_data_o(scaled)
    );
  end

  for (genvar pair = 0; pair < T / 2; pair++) begin : gen_pair
    localparam int LaneA = pair + pair / Distance * Distance;
    localparam int LaneB = LaneA + Distance;

    logic [63:0] a, b;
    logic unused_valid;

    assign a = operands[64*LaneA+:64];
    assign b = operands[64*LaneB+:64];

    modadd i_add (
      .clk_i, .rst_ni, .in_valid_i(operands_valid), .in_a_i(a), .in_b_i(b),
      .out_valid_o(results_valid[pair]), .out_data_o(results[64*LaneA+:64])
    );
    modsub i_subtract (
      .clk_i, .rst_ni, .in_valid_i(operands_valid), .in_a_i(Negated ? b : a), .in_b_i(Negated ? a : b),
      .out_valid_o(unused_valid), .out_data_o(results[64*LaneB+:64])
    );
  end

endmodule
