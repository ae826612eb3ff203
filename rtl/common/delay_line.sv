// Delays data by Cycles (at least 1), in a circular buffer.
//
// What is in the line at a reset comes out in no defined order.
module delay_line #(
  parameter int Width  = 64,
  parameter int Cycles = 4
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic [Width-1:0] data_i,
  output logic [Width-1:0] data_o
);

  if (Cycles == 1) begin : gen_register
    logic unused_reset;
    assign unused_reset = rst_ni;
    always_ff @(posedge clk_i) data_o <= data_i;
  end else begin : gen_buffer
    localparam int Depth = Cycles - 1;
    localparam int AddrWidth = index_pkg::bits(Depth);

    logic [Width-1:0] words_q[Depth];
    logic [AddrWidth-1:0] addr_q;

    always_ff @(posedge clk_i) begin
      data_o <= words_q[addr_q];
      words_q[addr_q] <= data_i;
      if (!rst_ni || addr_q == AddrWidth'(Depth - 1)) addr_q <= '0;
      else addr_q <= addr_q + AddrWidth'(1);
    end
  end

endmodule
