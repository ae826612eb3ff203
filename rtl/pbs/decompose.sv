// The signed gadget decomposition of x in [0, q), in base B = 2^BaseLog.
//
// It rounds |x|, taking x between -q/2 and q/2, to its top BaseLog * Levels bits. It splits those
// into digits in [-B/2, B/2], and gives them x's sign. A digit of exactly B/2 turns negative when
// the next one is at least B/2.
//
// With Native, x is any word. It is rounded half up as a signed number, which keeps its sign, but a word that rounds
// to -2^63 or 2^63 takes the other of the two.
//
// Out: digit i is bits [64*i +: 64], as a field element, least significant digit first.
// Throughput: a coefficient a cycle. Latency: latency_pkg::decompose.
module decompose #(
  parameter int BaseLog      = 10,
  parameter int Levels       = 2,
  parameter int Native       = 0,   // 1: x is modulo 2^64
  parameter int NativeDigits = 0    // 1: so are the digits
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  logic                 in_valid_i,
  input  logic [63:0]          in_data_i,
  output logic                 out_valid_o,
  output logic [64*Levels-1:0] out_data_o
);

  localparam int Latency = latency_pkg::decompose(Levels);
  localparam int Kept = BaseLog * Levels;

  if (BaseLog < 1 || Levels < 1) begin : gen_bad_gadget
    BaseLog_and_Levels_must_be_at_least_1 i_stop ();
  end else if (Kept > 63) begin : gen_bad_precision
    BaseLog_times_Levels_must_be_at_most_63 i_stop ();
  end else begin : gen_digits
    localparam logic [BaseLog-1:0] HalfBase = BaseLog'(1) << (BaseLog - 1);
    localparam logic [63:0] Half = 64'd1 << (63 - Kept);  // of the last place that is kept

    logic [Levels+1:0] negative_q;  // bit i goes with the i-th register stage
    logic [63:0] data_q;
    logic [Kept-1:0] rounded_q;
    logic sign_q;                   // of rounded_q

    always_ff @(posedge clk_i) begin
      negative_q <= {negative_q[Levels:0], Native == 0 && in_data_i > (field_pkg::Q >> 1)};
      data_q     <= in_data_i;

      // q - x is ~x + q + 1, so one sum both negates and rounds.
      rounded_q <= Kept'(((data_q ^ {64{negative_q[0]}}) + (negative_q[0] ? field_pkg::Q + 64'd1 + Half : Half)) >> (64 - Kept));
      sign_q    <= Native != 0 && (data_q[63] ? |data_q[62-:Kept] : &data_q[62-:Kept]);
    end

    for (genvar i = 0; i < Levels; i++) begin : gen_level
      logic signed [Kept:0] value, rest;
      logic [BaseLog-1:0] residue, next_residue;
      logic [BaseLog:0] digit, signed_q;  // two's complement
      logic [63:0] element_q;
      logic carry, unused_rest;

      if (i == 0) begin : gen_first
        assign value = {sign_q, rounded_q};
      end else begin : gen_later
        logic [Kept:0] value_q;
        always_ff @(posedge clk_i) value_q <= gen_level[i-1].rest + (Kept + 1)'(gen_level[i-1].carry);
        assign value = value_q;
      end

      assign residue = BaseLog'(value);
      assign rest = Native != 0 ? value >>> BaseLog : value >> BaseLog;
      assign unused_rest = ^rest;
      assign next_residue = BaseLog'(rest);
      assign carry = residue == HalfBase ? next_residue >= HalfBase : residue[BaseLog-1];

      delay_line #(.Width(BaseLog + 1), .Cycles(Levels - i)) i_align (
        .clk_i, .rst_ni, .data_i({carry, residue}), .data_o(digit)
      );

      always_ff @(posedge clk_i) begin
        signed_q  <= (digit ^ {(BaseLog + 1) {negative_q[Levels+1]}}) + (BaseLog + 1)'(negative_q[Levels+1]);
        element_q <= 64'($signed(signed_q)) + (field_pkg::Q & {64{NativeDigits == 0 && signed_q[BaseLog]}});
      end

      assign out_data_o[64*i+:64] = element_q;
    end
  end

  valid_delay #(.Cycles(Latency)) i_valid (.clk_i, .rst_ni, .valid_i(in_valid_i), .valid_o(out_valid_o));

endmodule
