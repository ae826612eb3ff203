// A RAM with one write port and one read port.
//
// Reading an address while it is written gives the old word. That costs logic on some devices, so a user that never does
// so sets NeverCollides. read_data_o holds between reads.
// Latency: latency_pkg::Ram, or latency_pkg::RegisteredRam with the register that a block RAM offers on its output.
module ram #(
  parameter  int Width         = 64,
  parameter  int Depth         = 16,
  parameter  int Registered    = 0,
  parameter  int NeverCollides = 0,
  localparam int AddrWidth     = index_pkg::bits(Depth)
) (
  input  logic                 clk_i,
  input  logic                 write_i,
  input  logic [AddrWidth-1:0] write_addr_i,
  input  logic [Width-1:0]     write_data_i,
  input  logic                 read_i,
  input  logic [AddrWidth-1:0] read_addr_i,
  output logic [Width-1:0]     read_data_o
);

  (* no_rw_check = NeverCollides *) logic [Width-1:0] words_q[Depth];
  logic [Width-1:0] word_q;

  always_ff @(posedge clk_i) begin
    if (read_i) word_q <= words_q[read_addr_i];
`ifndef SYNTHESIS
    // There is no reset to arm a contract, so a broken promise spoils the word, as the hardware may.
    // verilator coverage_off
    if (NeverCollides != 0 && read_i && write_i && read_addr_i == write_addr_i) word_q <= ~words_q[read_addr_i];
    // verilator coverage_on
`endif
    if (write_i) words_q[write_addr_i] <= write_data_i;
  end

  if (Registered != 0) begin : gen_register
    always_ff @(posedge clk_i) read_data_o <= word_q;
  end else begin : gen_wire
    assign read_data_o = word_q;
  end

endmodule
