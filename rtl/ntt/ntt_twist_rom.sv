// The factors theta^j of one lane of ntt_twist, by beat.
//
// A coefficient's index is its residue's number, and then j in Bit + 1 bits. With Ranks ranks done,
// residue r is modulo X^M - psi^(M * e), where e is 2 * bitrev(r) + 1. An earlier twist has taken out
// all but the top six bits of e, and theta is psi to the power of those.
//
// It is filled as twiddle_rom is. Latency: latency_pkg::Ram.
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
  localparam int Sign = Inverse != 0 ? -1 : 1;
  localparam int Run = 1 << Bit;  // beats of one residue, in which j counts up
  localparam int Words = Run < field_pkg::RowWords ? Run : field_pkg::RowWords;

  function automatic int theta(input int index);  // as a power of psi
    int node, e;
    node = (N + index) >> (Bit + 1);  // r under a leading 1, so that its reverse is e
    e = 0;
    for (int b = 0; b < BlockRanks; b = b + 1) e = e + (((node >> b) & 1) << (Ranks - b));
    theta = Sign * e;
  endfunction

  logic [63:0] entries[Beats];

  for (genvar first = 0; first < Beats; first = first + Words) begin : gen_row
    localparam int Index = (first / Run * T + Lane) * Run + first % Run;
    localparam int Theta = theta(Index);
    localparam logic [64*field_pkg::RowWords-1:0] Row = field_pkg::psi_row(N, Theta * (Index % (2 * Run)), Theta);

    for (genvar i = 0; i < Words && first + i < Beats; i++) begin : gen_word
`ifdef TOROID_NO_INITIAL
      assign entries[first+i] = Row[64*i+:64];
`else
      initial entries[first+i] = Row[64*i+:64];
`endif
    end
  end

  always_ff @(posedge clk_i) factor_o <= entries[beat_i];

endmodule
