// Groups pbs commands into batches, and starts each batch once its operands are on chip.
//
// A batch closes when it is full, when the command on offer names another key, or when flush_i is
// high and no command is on offer.
module pbs_batcher #(
  parameter  int Batch       = 3,
  parameter  int AddrWidth   = 32,
  parameter  int CompareKeys = 1,  // pbs's
  localparam int SizeBits    = $clog2(Batch + 1)
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  logic                 cmd_valid_i,
  output logic                 cmd_fits_o,      // the open batch can take the command on offer
  input  logic                 cmd_taken_i,
  input  logic [AddrWidth-1:0] cmd_key_addr_i,
  input  logic                 flush_i,
  input  logic                 loaded_i,        // one more command's operands are on chip
  output logic                 start_o,
  input  logic                 start_ready_i,   // falls only after a start
  output logic [SizeBits-1:0]  start_size_o,
  output logic [AddrWidth-1:0] start_key_addr_o
);

  logic [SizeBits-1:0] size_q, loaded_q;
  logic [AddrWidth-1:0] key_addr_q;
  logic open, sealed_q, close, close_ready, closed;

  // sealed_q remembers a reason to close while the queue of closed batches is full.
  assign open = size_q != '0;
  assign cmd_fits_o = !open || !(sealed_q || size_q == SizeBits'(Batch) || (CompareKeys != 0 && cmd_valid_i && cmd_key_addr_i != key_addr_q));
  assign close = !cmd_fits_o || (open && flush_i && !cmd_valid_i);

  fifo #(.Width(SizeBits + AddrWidth), .Depth(2), .NeverEmpty(1)) i_closed (
    .clk_i, .rst_ni, .in_valid_i(close), .in_ready_o(close_ready), .in_data_i({size_q, key_addr_q}),
    .out_valid_o(closed), .out_ready_i(start_o), .out_data_o({start_size_o, start_key_addr_o})
  );

  always_ff @(posedge clk_i) begin
    if (!open) key_addr_q <= cmd_key_addr_i;
    start_o  <= rst_ni && !start_o && closed && loaded_q >= start_size_o && start_ready_i;
    sealed_q <= close && !close_ready;  // needs no reset: an empty batch ignores and clears it
    if (!rst_ni) begin
      size_q   <= '0;
      loaded_q <= '0;
    end else begin
      size_q   <= close && close_ready ? '0 : size_q + SizeBits'(cmd_taken_i);
      loaded_q <= loaded_q + SizeBits'(loaded_i) - (start_o ? start_size_o : '0);
    end
  end

`ifndef SYNTHESIS
  contract i_taken_only_if_it_fits (.clk_i, .rst_ni, .holds_i(!cmd_taken_i || (cmd_valid_i && cmd_fits_o)));
  contract i_one_key_in_a_batch (.clk_i, .rst_ni, .holds_i(!cmd_taken_i || !open || cmd_key_addr_i == key_addr_q));
`endif

endmodule
