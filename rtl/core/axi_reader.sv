// Serves clients that read a beat at a time, through the read channels of an AXI4 manager port.
//
// Each client has its own ID, and gets its responses in order. It must have room for what it asks
// for: nothing stalls a response, so one client cannot block another, or the interconnect.
module axi_reader #(
  parameter  int Clients     = 3,
  parameter  int DataWidth   = 64,
  parameter  int Outstanding = 16,  // these two are burst_former's, for each client
  parameter  int Longest     = 16,
  parameter  int Slices      = 0,   // 1: a register slice on each channel
  localparam int IdBits      = index_pkg::bits(Clients)
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic [63:0]           base_i,       // a multiple of 4,096
  input  logic [Clients-1:0]    req_valid_i,
  output logic [Clients-1:0]    req_ready_o,
  input  logic [32*Clients-1:0] req_addr_i,   // in beats
  input  logic [Clients-1:0]    pause_i,      // see burst_former
  output logic [Clients-1:0]    rsp_valid_o,
  output logic [DataWidth-1:0]  rsp_data_o,
  output logic                  rsp_error_o,
  output logic [31:0]           rsp_addr_o,
  output logic                  idle_o,

  output logic                  arvalid_o,
  input  logic                  arready_i,
  output logic [IdBits-1:0]     arid_o,
  output logic [63:0]           araddr_o,
  output logic [7:0]            arlen_o,
  input  logic                  rvalid_i,
  input  logic [IdBits-1:0]     rid_i,
  input  logic [DataWidth-1:0]  rdata_i,
  input  logic [1:0]            rresp_i,
  output logic                  owed_o        // a burst is on offer to the memory, or lacks a beat from it
);

  logic [Clients-1:0] burst_valid, burst_ready, idle, owed;
  logic [32*Clients-1:0] burst_addr, addresses;
  logic [4*Clients-1:0] burst_len;
  logic [IdBits-1:0] id_q;
  logic valid_q;

  // The channels, on this side of their slices.
  logic [DataWidth-1:0] rdata;
  logic [63:0] araddr;
  logic [7:0] arlen;
  logic [IdBits-1:0] arid, rid;
  logic [1:0] rresp;
  logic arvalid, arready, rvalid, unused_ready;

  register_slice #(.Width(IdBits + 72), .Registered(Slices)) i_ar (
    .clk_i, .rst_ni, .in_valid_i(arvalid), .in_ready_o(arready), .in_data_i({arid, araddr, arlen}),
    .out_valid_o(arvalid_o), .out_ready_i(arready_i), .out_data_o({arid_o, araddr_o, arlen_o})
  );
  register_slice #(.Width(IdBits + 2 + DataWidth), .Registered(Slices)) i_r (
    .clk_i, .rst_ni, .in_valid_i(rvalid_i), .in_ready_o(unused_ready), .in_data_i({rid_i, rresp_i, rdata_i}),
    .out_valid_o(rvalid), .out_ready_i(1'b1), .out_data_o({rid, rresp, rdata})
  );

  always_ff @(posedge clk_i) begin
    valid_q <= rst_ni && rvalid;
    if (rvalid) {id_q, rsp_data_o, rsp_error_o} <= {rid, rdata, rresp != '0};
  end

  for (genvar i = 0; i < Clients; i++) begin : gen_client
    logic [31:0] oldest_addr;
    logic [3:0] oldest_len, beat_q;
    logic answered;

    assign rsp_valid_o[i] = valid_q && id_q == IdBits'(i);
    assign answered = rsp_valid_o[i] && beat_q == oldest_len;
    assign addresses[32*i+:32] = {oldest_addr[31:4], oldest_addr[3:0] + beat_q};

    burst_former #(.Outstanding(Outstanding), .Longest(Longest)) i_former (
      .clk_i, .rst_ni,
      .req_valid_i(req_valid_i[i]), .req_ready_o(req_ready_o[i]), .req_addr_i(req_addr_i[32*i+:32]), .pause_i(pause_i[i]),
      .burst_valid_o(burst_valid[i]), .burst_ready_i(burst_ready[i]),
      .burst_addr_o(burst_addr[32*i+:32]), .burst_len_o(burst_len[4*i+:4]),
      .oldest_addr_o(oldest_addr), .oldest_len_o(oldest_len), .answered_i(answered),
      .idle_o(idle[i]), .owed_o(owed[i])
    );

    always_ff @(posedge clk_i) begin
      if (!rst_ni || answered) beat_q <= '0;
      else if (rsp_valid_o[i]) beat_q <= beat_q + 4'd1;
    end
  end

  burst_arbiter #(.Clients(Clients), .DataWidth(DataWidth)) i_arbiter (
    .clk_i, .rst_ni, .base_i, .enable_i(1'b1),
    .in_valid_i(burst_valid), .in_ready_o(burst_ready), .in_addr_i(burst_addr), .in_len_i(burst_len),
    .out_valid_o(arvalid), .out_ready_i(arready), .out_id_o(arid), .out_addr_o(araddr), .out_len_o(arlen)
  );

  assign rsp_addr_o = addresses[32*id_q+:32];
  assign idle_o = &idle;
  assign owed_o = |owed;

`ifndef SYNTHESIS
  contract i_response_only_to_a_request (.clk_i, .rst_ni, .holds_i(!valid_q || |(rsp_valid_o & ~idle)));
`endif

endmodule
