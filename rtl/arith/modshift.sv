// (x * 2^(Offset + Step * shift)) mod q, for any 64-bit x. It needs no multiplier, and a multiplexer only for
// each of the shift's low Bits bits. It ignores the others.
//
// It works modulo 2^96 + 1, a multiple of q, on one less than the value. Doubling is then a rotation of 96 bits that
// inverts the bit which comes round.
//
// Throughput: a result a cycle. Latency: latency_pkg::ModShift.
module modshift #(
  parameter int Offset = 0,
  parameter int Step   = 1,  // either may be negative
  parameter int Bits   = 7
) (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        in_valid_i,
  input  logic [63:0] in_data_i,
  input  logic [6:0]  in_shift_i,
  output logic        out_valid_o,
  output logic [63:0] out_data_o
);

  localparam int Latency = latency_pkg::ModShift;
  // Tier 0 turns by Offset, and tier i by bit i - 1 of the shift. The later of two stages has two tiers or more,
  // since a LUT of six inputs holds two.
  localparam int LastEarly = Bits < 2 ? 0 : Bits < 4 ? Bits - 2 : Bits / 2;

  if (Bits < 0 || Bits > 7) begin : gen_bad_bits
    Bits_must_be_from_0_to_7 i_stop ();
  end

  logic [32:0] upper_q;  // of x + q - 1
  logic [31:0] lower_q;
  logic [95:0] rotated_q;
  logic [6:0] early_shift_q, late_shift_q;
  logic unused_shift;

  assign unused_shift = ^{early_shift_q, late_shift_q};

  for (genvar i = 0; i <= Bits; i++) begin : gen_tier
    localparam int Exponent = ((i == 0 ? Offset : Step * (1 << i) / 2) % 192 + 192) % 192;  // 2 has order 192
    localparam int Places = Exponent % 96;

    logic [95:0] given, turned, chosen, passed;

    if (Places == 0) begin : gen_whole_turns
      assign turned = given ^ {96{Exponent >= 96}};
    end else begin : gen_rotation  // Slices simulate much faster than shifts this wide.
      assign turned = {given[95-Places:0], ~given[95:96-Places]} ^ {96{Exponent >= 96}};
    end

    if (i == 0) begin : gen_offset
      assign given  = {31'd0, upper_q, lower_q};
      assign chosen = turned;
    end else begin : gen_choice
      assign given  = gen_tier[i-1].passed;
      assign chosen = (i <= LastEarly ? early_shift_q[i-1] : late_shift_q[i-1]) ? turned : given;
    end

    if (i == LastEarly) begin : gen_register
      always_ff @(posedge clk_i) passed <= chosen;
    end else begin : gen_wire
      assign passed = chosen;
    end
  end

  always_ff @(posedge clk_i) begin
    upper_q       <= 33'(in_data_i[63:32]) + 33'(field_pkg::Q[63:32]);
    lower_q       <= in_data_i[31:0];
    early_shift_q <= in_shift_i;

    late_shift_q <= early_shift_q;

    rotated_q <= gen_tier[Bits].passed;
  end

  modfold i_reduce (.clk_i, .data_i(rotated_q), .data_o(out_data_o));
  valid_delay #(.Cycles(Latency)) i_valid (.clk_i, .rst_ni, .valid_i(in_valid_i), .valid_o(out_valid_o));

endmodule
