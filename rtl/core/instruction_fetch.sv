// Reads a program ahead of need, and hands on its instructions up to the first that may not run.
//
// It starts as its reset ends. It reads nothing outside the program or the memory, and asks only for
// what it has room for.
module instruction_fetch #(
  parameter int N              = 1024,
  parameter int K              = 1,
  parameter int LweDim         = 500,
  parameter int BootstrapWords = 4096000,
  parameter int SwitchWords    = 4104192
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

  logic [34:0] end_q;
  logic [191:0] instruction_q;
  logic [2:0] cause, queued_cause;
  logic [1:0] word, unused_word;
  logic request, requested, no_room, assembled, assembled_q, error_q, queued, taken, finished, outside;
  logic unused_empty, unused_ready;

  assign read_req_valid_o = rst_ni && !no_room && 35'(read_req_addr_o) < end_q && read_req_addr_o < size_i;
  assign request = read_req_valid_o && read_req_ready_i;
  assign taken = out_valid_o && out_ready_i;

  counter #(.Count(3)) i_requested (.clk_i, .rst_ni, .step_i(request), .value_o(unused_word), .wrap_o(requested));
  counter #(.Count(3)) i_received (.clk_i, .rst_ni, .step_i(read_rsp_valid_i), .value_o(word), .wrap_o(assembled));
  occupancy #(.Capacity(Ahead)) i_reserved (
    .clk_i, .rst_ni, .add_i(requested), .remove_i(taken), .empty_o(unused_empty), .full_o(no_room)
  );
  instruction_check #(
    .N(N), .K(K), .LweDim(LweDim), .BootstrapWords(BootstrapWords), .SwitchWords(SwitchWords)
  ) i_check (
    .instruction_i(instruction_q), .size_i, .program_start_i(start_i), .program_end_i(end_q), .cause_o(cause)
  );
  fifo #(.Width(3 + 192), .Depth(Ahead), .NeverFull(1), .NeverEmpty(1)) i_instructions (
    .clk_i, .rst_ni,
    .in_valid_i(assembled_q), .in_ready_o(unused_ready), .in_data_i({error_q ? isa_pkg::BusError : cause, instruction_q}),
    .out_valid_o(queued), .out_ready_i(taken), .out_data_o({queued_cause, out_data_o})
  );

  assign finished = 35'(out_addr_o) == end_q;
  assign outside = 33'(out_addr_o) + 33'd3 > 33'(size_i);
  assign out_valid_o = queued && queued_cause == isa_pkg::NoFault;
  assign ended_o = finished || outside || (queued && !out_valid_o);
  assign cause_o = finished ? isa_pkg::NoFault : outside ? isa_pkg::BadAddress : queued_cause;

  always_ff @(posedge clk_i) begin
    if (read_rsp_valid_i) begin
      instruction_q <= {read_rsp_data_i, instruction_q[191:64]};
      error_q       <= read_rsp_error_i || (error_q && word != '0);
    end
    assembled_q <= rst_ni && assembled;
    if (!rst_ni) begin
      end_q           <= 35'(start_i) + 35'(count_i) + {2'b0, count_i, 1'b0};
      read_req_addr_o <= start_i;
      out_addr_o      <= start_i;
    end else begin
      if (request) read_req_addr_o <= read_req_addr_o + 32'd1;
      if (taken) out_addr_o <= out_addr_o + 32'd3;
    end
  end

`ifndef SYNTHESIS
  // verilator coverage_off
  logic [95:0] settings_q;

  always_ff @(posedge clk_i) settings_q <= {size_i, start_i, count_i};
  // verilator coverage_on

  contract i_settings_hold_still (.clk_i, .rst_ni, .holds_i(settings_q == {size_i, start_i, count_i}));
`endif

endmodule
