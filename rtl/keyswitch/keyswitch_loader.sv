// Reads each command's x and then, for a MulAdd, its y, and says what each response is.
//
// There is room on chip for a whole batch, so it never stalls a response.
// Throughput: a word a cycle. Latency: one cycle, from a response to its word.
module keyswitch_loader #(
  parameter int Batch     = 3,
  parameter int WordBits  = 11,
  parameter int AddrWidth = 32
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  logic                 cmd_taken_i,
  input  logic [AddrWidth-1:0] cmd_x_addr_i,
  input  logic                 muladd_i,
  input  logic [AddrWidth-1:0] y_addr_i,
  input  logic [WordBits-1:0]  last_word_i,   // of an operand
  output logic                 read_req_valid_o,
  input  logic                 read_req_ready_i,
  output logic [AddrWidth-1:0] read_req_addr_o,
  input  logic                 read_rsp_valid_i,
  input  logic [63:0]          read_rsp_data_i,
  output logic                 mask_valid_o,  // a key switch's mask word,
  output logic                 body_valid_o,  // its body,
  output logic                 x_valid_o,     // a word of a MulAdd's x,
  output logic                 y_valid_o,     // or of its y
  output logic [63:0]          data_o
);

  logic [AddrWidth-1:0] x_addr;
  logic [WordBits-1:0] word, unused_word;
  logic queued, asked, received, asking_y_q, receiving_y_q, valid_q, unused_ready;

  fifo #(.Width(AddrWidth), .Depth(Batch), .NeverFull(1)) i_addresses (
    .clk_i, .rst_ni, .in_valid_i(cmd_taken_i), .in_ready_o(unused_ready), .in_data_i(cmd_x_addr_i),
    .out_valid_o(queued), .out_ready_i(asked), .out_data_o(x_addr)
  );
  span_counter #(.Width(WordBits)) i_asked (
    .clk_i, .rst_ni, .last_i(last_word_i), .step_i(read_req_valid_o && read_req_ready_i), .value_o(word), .wrap_o(asked)
  );
  span_counter #(.Width(WordBits)) i_received (
    .clk_i, .rst_ni, .last_i(last_word_i), .step_i(valid_q), .value_o(unused_word), .wrap_o(received)
  );

  assign read_req_valid_o = queued || asking_y_q;
  assign read_req_addr_o = (asking_y_q ? y_addr_i : x_addr) + AddrWidth'(word);

  assign mask_valid_o = valid_q && !muladd_i && !received;
  assign body_valid_o = received && !muladd_i;
  assign x_valid_o = valid_q && muladd_i && !receiving_y_q;
  assign y_valid_o = valid_q && receiving_y_q;

  always_ff @(posedge clk_i) begin
    if (read_rsp_valid_i) data_o <= read_rsp_data_i;
    if (!rst_ni) begin
      valid_q       <= 1'b0;
      asking_y_q    <= 1'b0;
      receiving_y_q <= 1'b0;
    end else begin
      valid_q <= read_rsp_valid_i;
      if (asked) asking_y_q <= muladd_i && !asking_y_q;
      if (received) receiving_y_q <= muladd_i && !receiving_y_q;
    end
  end

endmodule
