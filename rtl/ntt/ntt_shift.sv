// Multiplies the second coefficient of each of a rank's pairs by 8^angle, and delays the first.
// Inverse multiplies by -8^-angle, which is 8^(32 - angle).
//
// Bit, Base and a pair's group are as in ntt_stage. The angle is the low AngleBits bits of
// N / 2^(Bit+1) + group, reversed within five bits.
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
  localparam int Mask = (1 << AngleBits) - 1;

  logic [$clog2(Beats)-1:0] beat;
  logic [T/2-1:0] pair_valid;
  logic valid_q, unused_wrap;

  counter #(.Count(Beats)) i_beat (.clk_i, .rst_ni, .step_i(in_valid_i), .value_o(beat), .wrap_o(unused_wrap));

  always_ff @(posedge clk_i) valid_q <= rst_ni && in_valid_i;

  assign out_valid_o = &pair_valid;

  for (genvar pair = 0; pair < T / 2; pair++) begin : gen_pair
    localparam int Group = pair / Distance;  // in the first beat
    localparam int LaneA = pair + Group * Distance;
    localparam int LaneB = LaneA + Distance;
    localparam int FirstNode = (N >> (Bit + 1)) + Group;

    logic [4:0] node;
    logic [6:0] angle, shift, shift_q;
    logic [63:0] b_q;

    assign node = 5'((FirstNode | (32'(beat) >> Base) << $clog2(Groups)) & Mask);
    assign angle = {2'd0, node[0], node[1], node[2], node[3], node[4]};
    assign shift = (angle << 1) + angle;

    always_ff @(posedge clk_i) begin
      shift_q <= Inverse != 0 ? 7'd96 - shift : shift;
      b_q     <= in_data_i[64*LaneB+:64];
    end

    delay_line #(.Cycles(latency_pkg::NttShift)) i_a (
      .clk_i, .rst_ni, .data_i(in_data_i[64*LaneA+:64]), .data_o(out_data_o[64*LaneA+:64])
    );
    modshift i_b (
      .clk_i, .rst_ni, .in_valid_i(valid_q), .in_data_i(b_q), .in_shift_i(shift_q),
      .out_valid_o(pair_valid[pair]), .out_data_o(out_data_o[64*LaneB+:64])
    );
  end

endmodule
