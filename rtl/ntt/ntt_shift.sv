// Multiplies the second coefficient of each of a rank's pairs by 8^angle, and delays the first.
// Inverse multiplies by -8^-angle, which is 8^(32 - angle).
//
// Bit, Base and a pair's group are as in ntt_stage. The angle is the low AngleBits bits of
// N / 2^(Bit+1) + group, reversed within five bits. The bits that come from the lane, and the leading 1, are a fixed
// shift. Only those that come from the beat need multiplexers.
//
// Throughput: a beat a cycle. Latency: latency_pkg::NttShift.
module ntt_shift #(
  parameter int N         = 1024,
  parameter int T         = 2,
  parameter int Bit       = 0,
  parameter int Base      = 0,
  parameter int AngleBits = 4,
  parameter int Inverse   = 0
) (
  input  logic            clk_i,
  input  logic            rst_ni,
  input  logic            in_valid_i,
  input  logic [64*T-1:0] in_data_i,
  output logic            out_valid_o,
  output logic [64*T-1:0] out_data_o
);

  localparam int Beats = latency_pkg::beats(N, T);
  localparam int Distance = 1 << (Bit - Base);
  localparam int Groups = T / (2 * Distance);  // in a beat
  localparam int GroupBits = $clog2(Groups);
  // The bits of the angle that change with the beat.
  localparam int Room = AngleBits > GroupBits ? AngleBits - GroupBits : 0;
  localparam int Varying = $clog2(Beats) - Base < Room ? $clog2(Beats) - Base : Room;
  localparam int Sign = Inverse != 0 ? -1 : 1;

  logic [$clog2(Beats)-1:0] beat;
  logic [6:0] choice;
  logic [T/2-1:0] pair_valid;
  logic unused_wrap, unused_beat;

  counter #(.Count(Beats)) i_beat (.clk_i, .rst_ni, .step_i(in_valid_i), .value_o(beat), .wrap_o(unused_wrap));

  for (genvar i = 0; i < 7; i++) begin : gen_choice
    if (i < Varying) begin : gen_varying
      assign choice[i] = beat[Base+Varying-1-i];
    end else begin : gen_fixed
      assign choice[i] = 1'b0;
    end
  end

  assign unused_beat = ^beat;
  assign out_valid_o = &pair_valid;

  for (genvar pair = 0; pair < T / 2; pair++) begin : gen_pair
    localparam int Group = pair / Distance;  // in the first beat
    localparam int LaneA = pair + Group * Distance;
    localparam int LaneB = LaneA + Distance;
    localparam int FirstAngle = index_pkg::reversed((N >> (Bit + 1)) + Group, AngleBits) << (5 - AngleBits);
    localparam int Offset = (Inverse != 0 ? 96 : 0) + Sign * 3 * FirstAngle;

    delay_line #(.Cycles(latency_pkg::NttShift)) i_a (
      .clk_i, .rst_ni, .data_i(in_data_i[64*LaneA+:64]), .data_o(out_data_o[64*LaneA+:64])
    );
    modshift #(.Offset(Offset), .Step(Sign * (96 >> (GroupBits + Varying))), .Bits(Varying)) i_b (
      .clk_i, .rst_ni, .in_valid_i, .in_data_i(in_data_i[64*LaneB+:64]), .in_shift_i(choice),
      .out_valid_o(pair_valid[pair]), .out_data_o(out_data_o[64*LaneB+:64])
    );
  end

endmodule
