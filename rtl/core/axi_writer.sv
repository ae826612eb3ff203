// Serves two clients that write a word at a time, through the write channels of an AXI4 manager port.
//
// Each client has its own ID, and gets a response for each word of a burst that the memory accepts. A
// burst starts only when all its words are here, so a client that stops leaves none half written.
module axi_writer #(
  parameter int Slices = 0  // 1: a register slice on each channel
) (
  input  logic         clk_i,
  input  logic         rst_ni,
  input  logic [63:0]  base_i,
  input  logic [1:0]   req_valid_i,
  output logic [1:0]   req_ready_o,
  input  logic [63:0]  req_addr_i,    // 32 bits each, in words
  input  logic [127:0] req_data_i,
  output logic [1:0]   rsp_valid_o,   // never stalled
  output logic [1:0]   error_o,       // the memory has refused a burst
  output logic [31:0]  error_addr_o,  // its first word
  output logic [1:0]   idle_o,

  output logic         awvalid_o,
  input  logic         awready_i,
  output logic         awid_o,
  output logic [63:0]  awaddr_o,
  output logic [7:0]   awlen_o,
  output logic         wvalid_o,
  input  logic         wready_i,
  output logic [63:0]  wdata_o,
  output logic         wlast_o,
  input  logic         bvalid_i,
  input  logic         bid_i,
  input  logic [1:0]   bresp_i,
  output logic         owed_o         // a burst is on offer to the memory, or lacks its response
);

  // The channels, on this side of their slices.
  logic [63:0] awaddr, wdata;
  logic [7:0] awlen;
  logic [1:0] bresp;
  logic awvalid, awready, awid, wvalid_q, wready, wlast_q, bvalid, bid, unused_ready;

  register_slice #(.Width(73), .Registered(Slices)) i_aw (
    .clk_i, .rst_ni, .in_valid_i(awvalid), .in_ready_o(awready), .in_data_i({awid, awaddr, awlen}),
    .out_valid_o(awvalid_o), .out_ready_i(awready_i), .out_data_o({awid_o, awaddr_o, awlen_o})
  );
  register_slice #(.Width(65), .Registered(Slices)) i_w (
    .clk_i, .rst_ni, .in_valid_i(wvalid_q), .in_ready_o(wready), .in_data_i({wlast_q, wdata}),
    .out_valid_o(wvalid_o), .out_ready_i(wready_i), .out_data_o({wlast_o, wdata_o})
  );
  register_slice #(.Width(3), .Registered(Slices)) i_b (
    .clk_i, .rst_ni, .in_valid_i(bvalid_i), .in_ready_o(unused_ready), .in_data_i({bid_i, bresp_i}),
    .out_valid_o(bvalid), .out_ready_i(1'b1), .out_data_o({bid, bresp})
  );

  logic [1:0] burst_valid, burst_ready, owed;
  logic [63:0] burst_addr, oldest_addr;
  logic [7:0] burst_len;
  logic [127:0] words;
  logic [3:0] next_len, left_q;  // words after the first, and after the one on offer
  logic sent, valid_q, id_q, refused_q;

  assign sent = wvalid_q && wready;
  assign wdata = words[64*awid+:64];
  assign next_len = burst_valid[0] ? burst_len[3:0] : burst_len[7:4];
  assign error_addr_o = oldest_addr[32*id_q+:32];
  assign owed_o = |owed;

  burst_arbiter #(.Clients(2)) i_arbiter (
    .clk_i, .rst_ni, .base_i, .enable_i(!wvalid_q || (sent && wlast_q)),
    .in_valid_i(burst_valid), .in_ready_o(burst_ready), .in_addr_i(burst_addr), .in_len_i(burst_len),
    .out_valid_o(awvalid), .out_ready_i(awready), .out_id_o(awid), .out_addr_o(awaddr), .out_len_o(awlen)
  );

  always_ff @(posedge clk_i) begin
    if (!wvalid_q || (sent && wlast_q)) {left_q, wlast_q} <= {next_len, next_len == '0};
    else if (sent) {left_q, wlast_q} <= {left_q - 4'd1, left_q == 4'd1};
    wvalid_q <= rst_ni && (burst_ready != '0 || (wvalid_q && !(sent && wlast_q)));
    valid_q  <= rst_ni && bvalid;
    if (bvalid) {id_q, refused_q} <= {bid, bresp != '0};
  end

  for (genvar i = 0; i < 2; i++) begin : gen_client
    logic [3:0] oldest_len;
    logic [8:0] accepted_q;  // words that the client has yet to hear of
    logic room, answered, no_bursts, unused_valid;

    assign answered = valid_q && id_q == 1'(i);
    assign error_o[i] = answered && refused_q;
    assign rsp_valid_o[i] = accepted_q != '0;
    assign idle_o[i] = no_bursts && !rsp_valid_o[i];

    burst_former i_former (
      .clk_i, .rst_ni,
      .req_valid_i(req_valid_i[i]), .req_ready_o(req_ready_o[i]), .req_addr_i(req_addr_i[32*i+:32]),
      .pause_i(!room),
      .burst_valid_o(burst_valid[i]), .burst_ready_i(burst_ready[i]),
      .burst_addr_o(burst_addr[32*i+:32]), .burst_len_o(burst_len[4*i+:4]),
      .oldest_addr_o(oldest_addr[32*i+:32]), .oldest_len_o(oldest_len), .answered_i(answered),
      .idle_o(no_bursts), .owed_o(owed[i])
    );
    fifo #(.Depth(32), .NeverFull(1), .NeverEmpty(1), .Eager(1)) i_words (
      .clk_i, .rst_ni, .in_valid_i(req_valid_i[i] && req_ready_o[i]), .in_ready_o(room), .in_data_i(req_data_i[64*i+:64]),
      .out_valid_o(unused_valid), .out_ready_i(sent && awid == 1'(i)), .out_data_o(words[64*i+:64])
    );

    always_ff @(posedge clk_i) begin
      if (!rst_ni) accepted_q <= '0;
      else accepted_q <= accepted_q + (answered && !refused_q ? 9'(oldest_len) + 9'd1 : '0) - 9'(rsp_valid_o[i]);
    end
  end

endmodule
