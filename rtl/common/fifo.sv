// A first-in, first-out queue that holds Depth items in RAM, and one more on its output.
//
// A user that does not wait for in_ready_o sets NeverFull, and one that does not wait for out_valid_o
// sets NeverEmpty. A simulation then fails if an item is lost, or a missing one is taken. The hardware
// is the same.
//
// Registered adds a register after the RAM, which holds another item. A block RAM needs it to feed logic at speed.
// Eager writes the next free place in every cycle. That costs power, and keeps a late in_valid_i from the RAM's enables.
//
// Throughput: an item a cycle, if Depth is at least 2. Latency: latency_pkg::Fifo, or latency_pkg::RegisteredFifo.
module fifo #(
  parameter int Width      = 64,
  parameter int Depth      = 16,
  parameter int NeverFull  = 0,   // 1: in_valid_i comes only with in_ready_o
  parameter int NeverEmpty = 0,   // 1: out_ready_i comes only with out_valid_o
  parameter int Registered = 0,
  parameter int Eager      = 0
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic             in_valid_i,
  output logic             in_ready_o,
  input  logic [Width-1:0] in_data_i,
  output logic             out_valid_o,
  input  logic             out_ready_i,
  output logic [Width-1:0] out_data_o
);

  localparam int AddrWidth = index_pkg::bits(Depth);

  logic [AddrWidth-1:0] write_addr, read_addr;
  logic [Width-1:0] item;
  logic write, read, empty, full, valid_q, ready, unused_write_wrap, unused_read_wrap;

  assign in_ready_o = !full;
  assign write = in_valid_i && !full;
  assign read = !empty && (!valid_q || ready);

  occupancy #(.Capacity(Depth)) i_stored (
    .clk_i, .rst_ni, .add_i(write), .remove_i(read), .empty_o(empty), .full_o(full)
  );
  counter #(.Count(Depth)) i_write_addr (
    .clk_i, .rst_ni, .step_i(write), .value_o(write_addr), .wrap_o(unused_write_wrap)
  );
  counter #(.Count(Depth)) i_read_addr (
    .clk_i, .rst_ni, .step_i(read), .value_o(read_addr), .wrap_o(unused_read_wrap)
  );
  ram #(.Width(Width), .Depth(Depth), .NeverCollides(1)) i_items (
    .clk_i,
    .write_i(Eager != 0 ? !full : write), .write_addr_i(write_addr), .write_data_i(in_data_i),
    .read_i(read), .read_addr_i(read_addr), .read_data_o(item)
  );

  always_ff @(posedge clk_i) valid_q <= rst_ni && (read || (valid_q && !ready));

  if (Registered != 0) begin : gen_register
    assign ready = !out_valid_o || out_ready_i;

    always_ff @(posedge clk_i) begin
      if (ready) out_data_o <= item;
      out_valid_o <= rst_ni && (valid_q || !ready);
    end
  end else begin : gen_wire
    assign ready = out_ready_i;
    assign out_valid_o = valid_q;
    assign out_data_o = item;
  end

`ifndef SYNTHESIS
  if (NeverFull < 0 || NeverFull > 1 || NeverEmpty < 0 || NeverEmpty > 1) begin : gen_bad_promise
    NeverFull_and_NeverEmpty_must_be_0_or_1 i_stop ();
  end
  if (NeverFull == 1) begin : gen_never_full
    contract i_no_overflow (.clk_i, .rst_ni, .holds_i(!in_valid_i || in_ready_o));
  end
  if (NeverEmpty == 1) begin : gen_never_empty
    contract i_no_underflow (.clk_i, .rst_ni, .holds_i(!out_ready_i || out_valid_o));
  end
`endif

endmodule
