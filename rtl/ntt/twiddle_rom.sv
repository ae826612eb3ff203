// The twiddle factors of one butterfly: entry i is psi^(First + Stride * bitrev(i)).
//
// psi has order 2N, and bitrev reverses AddrBits bits (at least 1). Latency: latency_pkg::Ram.
//
// The entries are constants of elaboration, which `initial` only copies: FPGA tools fill a block RAM from that.
// For a tool that ignores `initial`, define TOROID_NO_INITIAL.
module twiddle_rom #(
  parameter int N        = 1024,
  parameter int AddrBits = 1,
  parameter int First    = 256,
  parameter int Stride   = 512
) (
  input  logic                clk_i,
  input  logic [AddrBits-1:0] addr_i,
  output logic [63:0]         twiddle_o
);

  localparam int WordBits = AddrBits < $clog2(field_pkg::RowWords) ? AddrBits : $clog2(field_pkg::RowWords);
  localparam int RowBits = AddrBits - WordBits;

  logic [63:0] entries[2**AddrBits];

  for (genvar row = 0; row < 2 ** RowBits; row++) begin : gen_row
    localparam logic [64*field_pkg::RowWords-1:0] Row =
        field_pkg::psi_row(N, First + Stride * index_pkg::reversed(row, RowBits), Stride * 2 ** RowBits);

    for (genvar i = 0; i < 2 ** WordBits; i++) begin : gen_word
      localparam int Address = row * 2 ** WordBits + index_pkg::reversed(i, WordBits);
`ifdef TOROID_NO_INITIAL
      assign entries[Address] = Row[64*i+:64];
`else
      initial entries[Address] = Row[64*i+:64];
`endif
    end
  end

  always_ff @(posedge clk_i) twiddle_o <= entries[addr_i];

endmodule
