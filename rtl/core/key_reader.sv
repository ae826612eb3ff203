// Streams whole keys from read-only AXI4 ports to a unit's key port.
//
// The unit asks for Beats beats of Words words at consecutive addresses, so the first request says it
// all. The key must start on a beat of the bus, and fill whole ones.
//
// With several ports, each signal of the bus has a slice for each, and they read stripes of Longest beats in turn. The key
// must then reach every port, and its beats must be a multiple of the least power of two that is not below Ports.
//
// run_i is low in a reset, and rises only while idle_o is high.
module key_reader #(
  parameter int Words       = 8,
  parameter int Beats       = 512000,
  parameter int BusWidth    = 1024, // over all ports
  parameter int Ahead       = 256,  // beats of each port, asked for and not yet used
  parameter int Outstanding = 16,   // these two are burst_former's
  parameter int Longest     = 16,
  parameter int Ports       = 1,
  parameter int Slices      = 0     // axi_reader's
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

  output logic [Ports-1:0]    arvalid_o,
  input  logic [Ports-1:0]    arready_i,
  output logic [64*Ports-1:0] araddr_o,
  output logic [8*Ports-1:0]  arlen_o,
  input  logic [Ports-1:0]    rvalid_i,
  input  logic [BusWidth-1:0] rdata_i,
  input  logic [2*Ports-1:0]  rresp_i,
  output logic                owed_o         // see axi_reader; a burst that waits here for room does not count
);

  localparam int PortWidth = BusWidth / Ports;
  localparam int BusWords = PortWidth / 64;
  localparam int BusBeats = Beats * Words / BusWords;  // in a key
  localparam int Gather = 1 << $clog2(Ports);
  localparam int Round = Ports * Longest;  // beats, in a stripe on each port

  // A burst that took all the room would wait for ever to close.
  if (Ahead <= Longest) begin : gen_bad_ahead
    Ahead_must_exceed_Longest i_stop ();
  end
  if (Ports > 1 && (Gather > Longest || BusBeats % Gather != 0 || BusBeats <= Round - Longest)) begin : gen_bad_ports
    A_key_must_fill_whole_beats_of_all_its_ports i_stop ();
  end

  logic [index_pkg::bits(Beats)-1:0] unused_request;
  logic [31:0] key_q;
  logic [BusWidth-1:0] stored_data;
  logic [64*BusWords*Gather-1:0] merged_data;
  logic [Ports-1:0] reading_q, key_done, stored, used, error, idle, owed;
  logic first_q, last, merged, merged_used;

  assign req_ready_o = !first_q || reading_q == '0;
  assign error_o = |error;
  assign error_addr_o = gen_port[Ports-1].refused_addr << $clog2(BusWords);
  assign idle_o = &idle;
  assign owed_o = |owed;

  always_ff @(posedge clk_i) begin
    if (reading_q == '0) key_q <= req_addr_i >> $clog2(BusWords);
    first_q   <= !run_i || (req_valid_i && req_ready_o ? last : first_q);
    reading_q <= !run_i ? '0 : reading_q == '0 ? {Ports{req_valid_i && first_q}} : reading_q & ~key_done;
  end

  counter #(.Count(Beats)) i_request (
    .clk_i, .rst_ni(run_i), .step_i(req_valid_i && req_ready_o), .value_o(unused_request), .wrap_o(last)
  );

  for (genvar p = 0; p < Ports; p++) begin : gen_port
    localparam int Rest = BusBeats % Round - p * Longest;
    localparam int Share = BusBeats / Round * Longest + (Rest < 0 ? 0 : Rest < Longest ? Rest : Longest);

    logic [31:0] next_addr, addr, error_addr, refused_addr;  // the last is of the highest port so far that has an error
    logic [PortWidth-1:0] beat;
    logic next_valid, next_ready, addr_valid, addr_ready, beat_valid, beat_ready;

    address_run #(.Count(Share), .First(p * Longest), .Group(Longest), .Gap(Round - Longest)) i_run (
      .clk_i, .rst_ni(run_i), .base_valid_i(reading_q[p]), .base_ready_o(key_done[p]), .base_addr_i(key_q),
      .out_valid_o(next_valid), .out_ready_i(next_ready), .out_addr_o(next_addr)
    );
    register_slice i_addr (
      .clk_i, .rst_ni(run_i), .in_valid_i(next_valid), .in_ready_o(next_ready), .in_data_i(next_addr),
      .out_valid_o(addr_valid), .out_ready_i(addr_ready), .out_data_o(addr)
    );
    key_port #(.Width(PortWidth), .Ahead(Ahead), .Outstanding(Outstanding), .Longest(Longest), .Slices(Slices)) i_port (
      .clk_i, .rst_ni, .run_i, .base_i, .req_valid_i(addr_valid), .req_ready_o(addr_ready), .req_addr_i(addr),
      .rsp_valid_o(beat_valid), .rsp_ready_i(beat_ready), .rsp_data_o(beat),
      .error_o(error[p]), .error_addr_o(error_addr), .idle_o(idle[p]),
      .arvalid_o(arvalid_o[p]), .arready_i(arready_i[p]), .araddr_o(araddr_o[64*p+:64]), .arlen_o(arlen_o[8*p+:8]),
      .rvalid_i(rvalid_i[p]), .rdata_i(rdata_i[PortWidth*p+:PortWidth]), .rresp_i(rresp_i[2*p+:2]), .owed_o(owed[p])
    );
    register_slice #(.Width(PortWidth), .Alternate(1)) i_beat (
      .clk_i, .rst_ni(run_i), .in_valid_i(beat_valid), .in_ready_o(beat_ready), .in_data_i(beat),
      .out_valid_o(stored[p]), .out_ready_i(used[p]), .out_data_o(stored_data[PortWidth*p+:PortWidth])
    );

    if (p == 0) begin : gen_first
      assign refused_addr = error_addr;
    end else begin : gen_later
      assign refused_addr = error[p] ? error_addr : gen_port[p-1].refused_addr;
    end
  end

  if (Ports == 1) begin : gen_whole
    assign merged = stored;
    assign used = merged_used;
    assign merged_data = stored_data;
  end else begin : gen_striped
    stripe_merger #(.Ports(Ports), .Words(BusWords), .Gather(Gather), .Stripe(Longest), .Beats(BusBeats)) i_merger (
      .clk_i, .rst_ni(run_i), .in_valid_i(stored), .in_ready_o(used), .in_data_i(stored_data),
      .out_valid_o(merged), .out_ready_i(merged_used), .out_data_o(merged_data)
    );
  end

  gearbox #(.InWords(BusWords * Gather), .OutWords(Words)) i_gearbox (
    .clk_i, .rst_ni(run_i), .in_valid_i(merged), .in_ready_o(merged_used), .in_data_i(merged_data),
    .out_valid_o(rsp_valid_o), .out_ready_i(rsp_ready_i), .out_data_o(rsp_data_o)
  );

`ifndef SYNTHESIS
  contract i_key_starts_on_a_beat (
    .clk_i, .rst_ni(run_i), .holds_i(!req_valid_i || !first_q || (req_addr_i & 32'(BusWords - 1)) == 32'b0)
  );
`endif

endmodule
