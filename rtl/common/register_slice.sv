// Cuts a stream's valid, ready and data with registers. It holds a second item for the cycle in which a stall travels back.
//
// With Alternate, items take turns in two registers, and the multiplexer comes after those. The timing is the same, but
// no enable of the data waits for out_ready_i, and no logic follows in_data_i. That suits a block RAM before it.
//
// Throughput: an item a cycle. Latency: one cycle.
module register_slice #(
  parameter int Width      = 32,
  parameter int Registered = 1,  // 0: it is only wires
  parameter int Alternate  = 0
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
    logic [Width-1:0] first_q, second_q;
    logic stalled;

    assign stalled = out_valid_o && !out_ready_i;

    always_ff @(posedge clk_i) begin
      out_valid_o <= rst_ni && (stalled || in_valid_i || !in_ready_o);
      in_ready_o  <= !rst_ni || !stalled || (in_ready_o && !in_valid_i);
    end

    if (Alternate != 0) begin : gen_alternate
      logic turn_q;  // the oldest item is in second_q, or the next will be

      assign out_data_o = turn_q ? second_q : first_q;

      always_ff @(posedge clk_i) begin
        if (in_ready_o && turn_q == out_valid_o) first_q <= in_data_i;
        if (in_ready_o && turn_q != out_valid_o) second_q <= in_data_i;
        turn_q <= rst_ni && turn_q != (out_valid_o && out_ready_i);
      end
    end else begin : gen_in_line
      assign out_data_o = first_q;

      always_ff @(posedge clk_i) begin
        if (in_ready_o) second_q <= in_data_i;
        if (!stalled) first_q <= in_ready_o ? in_data_i : second_q;
      end
    end
  end else begin : gen_wires
    assign in_ready_o = out_ready_i;
    assign out_valid_o = in_valid_i;
    assign out_data_o = in_data_i;
  end

endmodule
