// Reads a program ahead of need, and hands on its instructions up to the first that may not run.
//
// It starts a cycle after its reset ends. It reads nothing outside the program or the memory, and asks only for
// what it has room for.
module instruction_fetch #(
  parameter int N              = 1024,
  parameter int K              = 1,
  parameter int LweDim         = 500,
  parameter int BootstrapWords = 4096000,
  parameter int SwitchWords    = 4104192,
  parameter int Native         = 0  // format_check's
) (
  input  logic         clk_i,
  input  logic         rst_ni,
  input  logic [31:0]  size_i,            // these three hold still from before the reset ends
  input  logic [31:0]  start_i,
  input  logic [31:0]  count_i,
  output logic         read_req_valid_o,
  input  logic         read_req_ready_i,
  output logic [31:0]  read_req_addr_o,
  input  logic         read_rsp_valid_i,
  input  logic [63:0]  read_rsp_data_i,
  input  logic         read_rsp_error_i,
  output logic         out_valid_o,
  input  logic         out_ready_i,
  output logic [191:0] out_data_o,
  output logic [31:0]  out_addr_o,        // of the instruction that is next
  output logic         ended_o,           // no more will come
  output logic [2:0]   cause_o            // with ended_o: why the next may not run, if there is one
);

  localparam int Ahead = 8;  // instructions

  // The program's end takes two cycles to add up, of which the reset is one.
  logic [33:0] words_q;
  logic [34:0] end_q;
  logic [32:0] last_start_q;  // signed: of an instruction that lies in the memory
  logic awake_q;

  always_ff @(posedge clk_i) begin
    words_q      <= 34'(count_i) + {1'b0, count_i, 1'b0};
    end_q        <= 35'(start_i) + 35'(words_q);
    last_start_q <= 33'(size_i) - 33'd3;
    awake_q      <= rst_ni;
  end

  logic [31:0] after_q;  // the address after that of the request
  logic [1:0] word, unused_word;
  logic more_q, request, requested, no_room, assembled, taken, unused_empty;

  assign read_req_valid_o = rst_ni && more_q && !no_room;
  assign request = read_req_valid_o && read_req_ready_i;
  assign taken = out_valid_o && out_ready_i;

  counter #(.Count(3)) i_requested (.clk_i, .rst_ni, .step_i(request), .value_o(unused_word), .wrap_o(requested));
  counter #(.Count(3)) i_received (.clk_i, .rst_ni, .step_i(read_rsp_valid_i), .value_o(word), .wrap_o(assembled));
  occupancy #(.Capacity(Ahead)) i_reserved (
    .clk_i, .rst_ni, .add_i(requested), .remove_i(taken), .empty_o(unused_empty), .full_o(no_room)
  );

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      more_q          <= 1'b0;
      read_req_addr_o <= start_i;
      after_q         <= start_i + 32'd1;
      out_addr_o      <= start_i;
    end else begin
      if (!awake_q) more_q <= count_i != '0 && start_i < size_i;
      if (request) begin
        more_q          <= 35'(after_q) != end_q && after_q != size_i;
        read_req_addr_o <= after_q;
        after_q         <= after_q + 32'd1;
      end
      if (taken) out_addr_o <= out_addr_o + 32'd3;
    end
  end

  // An instruction is queued at once, and its verdict follows two cycles later.
  logic [191:0] instruction_q;
  logic [4*66-1:0] spans, spans_q;
  logic [2:0] assembled_q, format_cause, format_cause_q, cause_q, queued_cause;
  logic error_q, bad_span, bad_span_q, queued, finished_q, outside_q, unused_valid;
  logic [1:0] unused_ready;

  format_check #(.N(N), .Native(Native)) i_format (.instruction_i(instruction_q), .cause_o(format_cause));
  footprint #(.N(N), .K(K), .LweDim(LweDim), .BootstrapWords(BootstrapWords), .SwitchWords(SwitchWords)) i_footprint (
    .instruction_i(instruction_q), .written_o(spans[65:0]), .read_o(spans[4*66-1:66])
  );
  span_check i_spans (.spans_i(spans_q), .size_i, .program_start_i(start_i), .program_end_i(end_q), .bad_o(bad_span));

  fifo #(.Width(192), .Depth(Ahead), .NeverFull(1), .NeverEmpty(1)) i_instructions (
    .clk_i, .rst_ni, .in_valid_i(assembled_q[0]), .in_ready_o(unused_ready[0]), .in_data_i(instruction_q),
    .out_valid_o(unused_valid), .out_ready_i(taken), .out_data_o
  );
  fifo #(.Width(3), .Depth(Ahead), .NeverFull(1), .NeverEmpty(1)) i_causes (
    .clk_i, .rst_ni, .in_valid_i(assembled_q[2]), .in_ready_o(unused_ready[1]),
    .in_data_i(cause_q == isa_pkg::NoFault && bad_span_q ? isa_pkg::BadAddress : cause_q),
    .out_valid_o(queued), .out_ready_i(taken), .out_data_o(queued_cause)
  );

  assign out_valid_o = queued && queued_cause == isa_pkg::NoFault;
  assign ended_o = finished_q || outside_q || (queued && !out_valid_o);
  assign cause_o = finished_q ? isa_pkg::NoFault : outside_q ? isa_pkg::BadAddress : queued_cause;

  always_ff @(posedge clk_i) begin
    if (read_rsp_valid_i) begin
      instruction_q <= {read_rsp_data_i, instruction_q[191:64]};
      error_q       <= read_rsp_error_i || (error_q && word != '0);
    end
    assembled_q <= rst_ni ? {assembled_q[1:0], assembled} : '0;

    format_cause_q <= error_q ? isa_pkg::BusError : format_cause;
    spans_q        <= spans;

    cause_q    <= format_cause_q;
    bad_span_q <= bad_span;

    finished_q <= rst_ni && awake_q && 35'(out_addr_o) == end_q;
    outside_q  <= rst_ni && awake_q && $signed(33'(out_addr_o)) > $signed(last_start_q);
  end

`ifndef SYNTHESIS
  // verilator coverage_off
  logic [95:0] settings_q;

  always_ff @(posedge clk_i) settings_q <= {size_i, start_i, count_i};
  // verilator coverage_on

  contract i_settings_hold_still (.clk_i, .rst_ni, .holds_i(settings_q == {size_i, start_i, count_i}));
`endif

endmodule
