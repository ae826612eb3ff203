// The twiddle factors of one butterfly: entry i is psi^(First + Stride * bitrev(i)).
//
// psi has order 2N, and bitrev reverses AddrBits bits (at least 1). Latency: latency_pkg::Ram.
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

  localparam logic [63:0] FirstPower = field_pkg::psi_power(N, First);
  localparam logic [63:0] StridePower = field_pkg::psi_power(N, Stride);

  // FirstPower * StridePower^bitrev(i), by squaring.
  function automatic logic [63:0] entry(input int i);
    // verilator no_inline_task
    logic [127:0] power, square;
    power  = 128'(FirstPower);
    square = 128'(StridePower);
    for (int b = AddrBits - 1; b >= 0; b = b - 1) begin
      if (((i >> b) & 1) != 0) power = (power * square) % 128'(field_pkg::Q);
      square = (square * square) % 128'(field_pkg::Q);
    end
    entry = 64'(power);
  endfunction

  logic [63:0] entries[2**AddrBits];

  initial for (int i = 0; i < 2 ** AddrBits; i = i + 1) entries[i] = entry(i);

  always_ff @(posedge clk_i) twiddle_o <= entries[addr_i];

endmodule
