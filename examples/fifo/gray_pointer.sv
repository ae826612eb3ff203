// One side's pointer of a dual-clock FIFO, and its view of the other side's.
// Only Gray codes cross between the clocks: they change one bit at a time, so a
// sample taken during a change is either the old value or the new one.
module gray_pointer #(
    parameter int Width = 4
) (
    input  logic             clk_i,
    input  logic             rst_ni,
    input  logic             step_i,
    output logic [Width-2:0] address_o,
    output logic [Width-1:0] gray_o,
    input  logic [Width-1:0] other_i,    // the other side's gray_o
    output logic [Width-1:0] other_o     // the same, two edges of clk_i later
);
  logic [Width-1:0] count_q, count_d, sync_q;

  assign count_d   = count_q + Width'(step_i);
  assign address_o = count_q[Width-2:0];

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {count_q, gray_o, sync_q, other_o} <= '0;
    end else begin
      count_q <= count_d;
      gray_o  <= count_d ^ (count_d >> 1);
      sync_q  <= other_i;
      other_o <= sync_q;
    end
  end
endmodule
