// The factors theta^j of one lane of ntt_twist, by beat.
//
// A coefficient's index is its residue's number, and then j in Bit + 1 bits. With Ranks ranks done,
// residue r is modulo X^M - psi^(M * e), where e is 2 * bitrev(r) + 1. An earlier twist has taken out
// all but the top six bits of e, and theta is psi to the power of those.
//
// Latency: latency_pkg::Ram.
module ntt_twist_rom #(
  parameter  int N        = 1024,
  parameter  int T        = 2,
  parameter  int Bit      = 4,
  parameter  int Lane     = 1,
  parameter  int Beats    = 512,
  parameter  int Inverse  = 0,
  localparam int BeatBits = index_pkg::bits(Beats)
) (
  input  logic                clk_i,
  input  logic [BeatBits-1:0] beat_i,
  output logic [63:0]         factor_o
);

  localparam int Ranks = $clog2(N) - 1 - Bit;
  localparam int BlockRanks = latency_pkg::BlockRanks;
  localparam logic [63:0] Psi = field_pkg::psi_power(N, Inverse != 0 ? -1 : 1);

  function automatic logic [63:0] entry(input int beat);
    // verilator no_inline_task
    logic [127:0] power, square;
    int index, node, e, exponent;
    index = (((beat >> Bit) * T + Lane) << Bit) + beat % (1 << Bit);
    node = (N + index) >> (Bit + 1);  // r under a leading 1, so that its reverse is e
    e = 0;
    for (int b = 0; b < BlockRanks; b = b + 1) e = e + (((node >> b) & 1) << (Ranks - b));
    power  = 128'd1;
    square = 128'(Psi);
    for (exponent = e * (index % (2 << Bit)); exponent != 0; exponent = exponent >> 1) begin
      if ((exponent & 1) != 0) power = (power * square) % 128'(field_pkg::Q);
      square = (square * square) % 128'(field_pkg::Q);
    end
    entry = 64'(power);
  endfunction

  logic [63:0] entries[Beats];

  initial for (int i = 0; i < Beats; i = i + 1) entries[i] = entry(i);

  always_ff @(posedge clk_i) factor_o <= entries[beat_i];

endmodule
