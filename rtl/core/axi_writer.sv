// Serves two clients that write a word at a time, through the write channels of an AXI4 manager port.
//
// Each client has its own ID, and gets a response for each word of a burst that the memory accepts. A
// burst starts only when all its words are here, so a client that stops leaves none half written.
module axi_writer (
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

  logic [1:0] burst_valid, burst_ready, owed;
  logic [63:0] burst_addr, oldest_addr;
  logic [7:0] burst_len;
  logic [127:0] words;
  logic [3:0] beat_q;
  logic sent, valid_q, id_q, refused_q;

  assign sent = wvalid_o && wready_i;
  assign wdata_o = words[64*awid_o+:64];
  assign wlast_o = 8'(beat_q) == awlen_o;
  assign error_addr_o = oldest_addr[32*id_q+:32];
  assign owed_o = |owed;

  burst_arbiter #(.Clients(2)) i_arbiter (
    .clk_i, .rst_ni, .base_i, .enable_i(!wvalid_o || (sent && wlast_o)),
    .in_valid_i(burst_valid), .in_ready_o(burst_ready), .in_addr_i(burst_addr), .in_len_i(burst_len),
    .out_valid_o(awvalid_o), .out_ready_i(awready_i), .out_id_o(awid_o), .out_addr_o(awaddr_o), .out_len_o(awlen_o)
  );

  always_ff @(posedge clk_i) begin
    if (burst_ready != '0) beat_q <= '0;
    else if (sent) beat_q <= beat_q + 4'd1;
    wvalid_o <= rst_ni && (burst_ready != '0 || (wvalid_o && !(sent && wlast_o)));
    valid_q  <= rst_ni && bvalid_i;
    if (bvalid_i) {id_q, refused_q} <= {bid_i, bresp_i != '0};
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
    fifo #(.Depth(32), .NeverFull(1), .NeverEmpty(1)) i_words (
      .clk_i, .rst_ni, .in_valid_i(req_valid_i[i] && req_ready_o[i]), .in_ready_o(room), .in_data_i(req_data_i[64*i+:64]),
      .out_valid_o(unused_valid), .out_ready_i(sent && awid_o == 1'(i)), .out_data_o(words[64*i+:64])
    );

    always_ff @(posedge clk_i) begin
      if (!rst_ni) accepted_q <= '0;
      else accepted_q <= accepted_q + (answered && !refused_q ? 9'(oldest_len) + 9'd1 : '0) - 9'(rsp_valid_o[i]);
    end
  end

endmodule
