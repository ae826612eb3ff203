// A RAM with one write port and one read port.
//
// Reading an address while it is written gives the old word. read_data_o holds between reads.
// Latency: latency_pkg::Ram.
module ram #(
  parameter  int Width     = 64,
  parameter  int Depth     = 16,
  localparam int AddrWidth = index_pkg::bits(Depth)
) (
  input  logic                 clk_i,
  input  logic                 write_i,
  input  logic [AddrWidth-1:0] write_addr_i,
  input  logic [Width-1:0]     write_data_i,
  input  logic                 read_i,
  input  logic [AddrWidth-1:0] read_addr_i,
  output logic [Width-1:0]     read_data_o
);

  logic [Width-1:0] words_q[Depth];

  always_ff @(posedge clk_i) begin
    if (read_i) read_data_o <= words_q[read_addr_i];
    if (write_i) words_q[write_addr_i] <= write_data_i;
  end

endmodule
