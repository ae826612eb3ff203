// Reads each command's input ciphertext and then its table, and switches the input's modulus.
//
// It asks only for what there is room for, so it never stalls a response: at most Batch commands
// are loaded, or loading, and not yet released.
//
// Throughput: a word a cycle.
module pbs_loader #(
  parameter int N             = 1024,
  parameter int K             = 1,
  parameter int LweDim        = 500,
  parameter int Batch         = 3,
  parameter int AddrWidth     = 32,
  parameter int Native        = 0,  // these two are pbs's
  parameter int CentredSwitch = 0
) (
  input  logic                 clk_i,
  input  logic                 rst_ni,
  input  logic                 cmd_valid_i,
  output logic                 cmd_ready_o,
  input  logic [AddrWidth-1:0] cmd_input_addr_i,
  input  logic [AddrWidth-1:0] cmd_table_addr_i,
  input  logic                 release_i,         // the oldest table has left its buffer
  output logic                 read_req_valid_o,
  input  logic                 read_req_ready_i,
  output logic [AddrWidth-1:0] read_req_addr_o,
  input  logic                 read_rsp_valid_i,
  input  logic [63:0]          read_rsp_data_i,
  output logic                 mask_valid_o,
  output logic [$clog2(N):0]   mask_data_o,       // in [0, 2N)
  output logic                 table_valid_o,
  output logic [63:0]          table_data_o,
  output logic [$clog2(N):0]   table_body_o,      // the input's body, in [0, 2N)
  output logic                 loaded_o           // this is a command's last word
);

  localparam int TableWords = (K + 1) * N;
  localparam int Words = LweDim + 1 + TableWords;
  localparam int WordBits = $clog2(Words);

  logic [AddrWidth-1:0] input_base, table_base, input_addr, table_addr;
  logic queued, no_room, input_valid, table_valid, input_done, table_done, in_table_q, unused_empty;

  fifo #(.Width(2 * AddrWidth), .Depth(Batch), .NeverFull(1), .NeverEmpty(1)) i_commands (
    .clk_i, .rst_ni,
    .in_valid_i(cmd_valid_i), .in_ready_o(cmd_ready_o), .in_data_i({cmd_input_addr_i, cmd_table_addr_i}),
    .out_valid_o(queued), .out_ready_i(table_done), .out_data_o({input_base, table_base})
  );
  occupancy #(.Capacity(Batch)) i_reserved (
    .clk_i, .rst_ni, .add_i(table_done), .remove_i(release_i), .empty_o(unused_empty), .full_o(no_room)
  );
  address_run #(.AddrWidth(AddrWidth), .Count(LweDim + 1)) i_input_run (
    .clk_i, .rst_ni, .base_valid_i(queued && !no_room && !in_table_q), .base_ready_o(input_done), .base_addr_i(input_base),
    .out_valid_o(input_valid), .out_ready_i(read_req_ready_i), .out_addr_o(input_addr)
  );
  address_run #(.AddrWidth(AddrWidth), .Count(TableWords)) i_table_run (
    .clk_i, .rst_ni, .base_valid_i(in_table_q), .base_ready_o(table_done), .base_addr_i(table_base),
    .out_valid_o(table_valid), .out_ready_i(read_req_ready_i), .out_addr_o(table_addr)
  );

  assign read_req_valid_o = input_valid || table_valid;
  assign read_req_addr_o = in_table_q ? table_addr : input_addr;

  always_ff @(posedge clk_i) in_table_q <= rst_ni && (input_done || (in_table_q && !table_done));

  // Responses pass through the modulus switch and, beside it, a plain delay.
  logic [WordBits-1:0] word;
  logic word_valid;

  if (CentredSwitch != 0) begin : gen_centred
    logic [WordBits-1:0] arriving;
    logic unused_wrap, unused_valid;

    counter #(.Count(Words)) i_arriving (.clk_i, .rst_ni, .step_i(read_rsp_valid_i), .value_o(arriving), .wrap_o(unused_wrap));
    centred_switch #(.N(N), .LweDim(LweDim)) i_modswitch (
      .clk_i, .rst_ni, .in_valid_i(read_rsp_valid_i && arriving <= WordBits'(LweDim)), .in_data_i(read_rsp_data_i),
      .out_valid_o(unused_valid), .out_data_o(mask_data_o)
    );
    valid_delay #(.Cycles(latency_pkg::ModSwitch)) i_valid (.clk_i, .rst_ni, .valid_i(read_rsp_valid_i), .valid_o(word_valid));
  end else begin : gen_plain
    modswitch #(.N(N), .Native(Native)) i_modswitch (
      .clk_i, .rst_ni, .in_valid_i(read_rsp_valid_i), .in_data_i(read_rsp_data_i),
      .out_valid_o(word_valid), .out_data_o(mask_data_o)
    );
  end

  delay_line #(.Cycles(latency_pkg::ModSwitch)) i_unswitched (
    .clk_i, .rst_ni, .data_i(read_rsp_data_i), .data_o(table_data_o)
  );
  counter #(.Count(Words)) i_word (.clk_i, .rst_ni, .step_i(word_valid), .value_o(word), .wrap_o(loaded_o));

  assign mask_valid_o = word_valid && word < WordBits'(LweDim);
  assign table_valid_o = word_valid && word > WordBits'(LweDim);

  always_ff @(posedge clk_i) if (word == WordBits'(LweDim)) table_body_o <= mask_data_o;

endmodule
