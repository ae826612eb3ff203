// Streams whole keys from a read-only AXI4 port to a unit's key port.
//
// The unit asks for Beats beats of Words words at consecutive addresses, so the first request says it
// all. The key must start on a beat of the bus, and fill whole ones.
//
// run_i is low in a reset, and rises only while idle_o is high.
module key_reader #(
  parameter int Words       = 8,
  parameter int Beats       = 512000,
  parameter int BusWidth    = 1024,
  parameter int Ahead       = 256,  // beats of the bus, asked for and not yet used
  parameter int Outstanding = 16,   // these two are burst_former's
  parameter int Longest     = 16
) (
  input  logic                clk_i,
  input  logic                rst_ni,
  input  logic                run_i,         // low abandons the keys, and lets the open bursts finish
  input  logic [63:0]         base_i,
  input  logic                req_valid_i,
  output logic                req_ready_o,
  input  logic [31:0]         req_addr_i,
  output logic                rsp_valid_o,
  input  logic                rsp_ready_i,
  output logic [64*Words-1:0] rsp_data_o,
  output logic                error_o,       // the memory has refused a beat
  output logic [31:0]         error_addr_o,  // its first word
  output logic                idle_o,

  output logic                arvalid_o,
  input  logic                arready_i,
  output logic [63:0]         araddr_o,
  output logic [7:0]          arlen_o,
  input  logic                rvalid_i,
  input  logic [BusWidth-1:0] rdata_i,
  input  logic [1:0]          rresp_i,
  output logic                owed_o         // see axi_reader; a burst that waits here for room does not count
);

  localparam int BusWords = BusWidth / 64;

  // A burst that took all the room would wait for ever to close.
  if (Ahead <= Longest) begin : gen_bad_ahead
    Ahead_must_exceed_Longest i_stop ();
  end

  logic [index_pkg::bits(Beats)-1:0] request;
  logic [31:0] key_q, addr, rsp_addr;
  logic [BusWidth-1:0] arrived_data, stored_data;
  logic first, reading_q, key_done, addr_valid, addr_ready, no_room, arrived, refused, stored, used;
  logic unused_wrap, unused_empty, unused_id, unused_ready;

  assign first = request == '0;
  assign req_ready_o = !first || !reading_q;
  assign error_o = arrived && refused;
  assign error_addr_o = rsp_addr << $clog2(BusWords);

  always_ff @(posedge clk_i) begin
    if (!reading_q) key_q <= req_addr_i >> $clog2(BusWords);
    reading_q <= run_i && (reading_q ? !key_done : req_valid_i && first);
  end

  counter #(.Count(Beats)) i_request (
    .clk_i, .rst_ni(run_i), .step_i(req_valid_i && req_ready_o), .value_o(request), .wrap_o(unused_wrap)
  );
  address_run #(.Count(Beats * Words / BusWords)) i_run (
    .clk_i, .rst_ni(run_i), .base_valid_i(reading_q), .base_ready_o(key_done), .base_addr_i(key_q),
    .out_valid_o(addr_valid), .out_ready_i(addr_ready), .out_addr_o(addr)
  );
  occupancy #(.Capacity(Ahead)) i_reserved (
    .clk_i, .rst_ni(run_i), .add_i(addr_valid && addr_ready), .remove_i(stored && used),
    .empty_o(unused_empty), .full_o(no_room)
  );
  axi_reader #(.Clients(1), .DataWidth(BusWidth), .Outstanding(Outstanding), .Longest(Longest)) i_reader (
    .clk_i, .rst_ni, .base_i, .req_valid_i(addr_valid), .req_ready_o(addr_ready), .req_addr_i(addr), .pause_i(no_room),
    .rsp_valid_o(arrived), .rsp_data_o(arrived_data), .rsp_error_o(refused), .rsp_addr_o(rsp_addr), .idle_o,
    .arvalid_o, .arready_i, .arid_o(unused_id), .araddr_o, .arlen_o, .rvalid_i, .rid_i(1'b0), .rdata_i, .rresp_i,
    .owed_o
  );
  fifo #(.Width(BusWidth), .Depth(Ahead), .NeverFull(1)) i_beats (
    .clk_i, .rst_ni(run_i), .in_valid_i(arrived), .in_ready_o(unused_ready), .in_data_i(arrived_data),
    .out_valid_o(stored), .out_ready_i(used), .out_data_o(stored_data)
  );
  gearbox #(.InWords(BusWords), .OutWords(Words)) i_gearbox (
    .clk_i, .rst_ni(run_i), .in_valid_i(stored), .in_ready_o(used), .in_data_i(stored_data),
    .out_valid_o(rsp_valid_o), .out_ready_i(rsp_ready_i), .out_data_o(rsp_data_o)
  );

`ifndef SYNTHESIS
  contract i_key_starts_on_a_beat (
    .clk_i, .rst_ni(run_i), .holds_i(!req_valid_i || !first || (req_addr_i & 32'(BusWords - 1)) == 32'b0)
  );
`endif

endmodule
