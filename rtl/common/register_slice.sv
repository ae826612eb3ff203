// Cuts a stream's valid, ready and data with registers. It holds a second item for the cycle in which a stall travels back.
//
// Throughput: an item a cycle. Latency: one cycle.
module register_slice #(
  parameter int Width      = 32,
  parameter int Registered = 1   // 0: it is only wires
) (
  // verilator lint_off UNUSEDSIGNAL
  input  logic             clk_i,
  input  logic             rst_ni,
  // verilator lint_on UNUSEDSIGNAL
  input  logic             in_valid_i,
  output logic             in_ready_o,
  input  logic [Width-1:0] in_data_i,
  output logic             out_valid_o,
  input  logic             out_ready_i,
  output logic [Width-1:0] out_data_o
);

  if (Registered != 0) begin : gen_registers
    logic [Width-1:0] second_q;
    logic stalled;

    assign stalled = out_valid_o && !out_ready_i;

    always_ff @(posedge clk_i) begin
      if (in_ready_o) second_q <= in_data_i;
      if (!stalled) out_data_o <= in_ready_o ? in_data_i : second_q;
      out_valid_o <= rst_ni && (stalled || in_valid_i || !in_ready_o);
      in_ready_o  <= !rst_ni || !stalled || (in_ready_o && !in_valid_i);
    end
  end else begin : gen_wires
    assign in_ready_o = out_ready_i;
    assign out_valid_o = in_valid_i;
    assign out_data_o = in_data_i;
  end

endmodule
