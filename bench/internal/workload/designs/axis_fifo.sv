// An AXI4-Stream FIFO of 16 beats of 32 bits.
module axis_fifo (
    input  logic        clk_i,
    input  logic        rst_ni,
    input  logic        s_axis_tvalid,
    output logic        s_axis_tready,
    input  logic [31:0] s_axis_tdata,
    input  logic [3:0]  s_axis_tkeep,
    input  logic        s_axis_tlast,
    output logic        m_axis_tvalid,
    input  logic        m_axis_tready,
    output logic [31:0] m_axis_tdata,
    output logic [3:0]  m_axis_tkeep,
    output logic        m_axis_tlast
);
  logic [36:0] beats_q[16];
  logic [4:0] head_q, tail_q;

  assign s_axis_tready = (head_q ^ tail_q) != 5'd16;
  assign m_axis_tvalid = head_q != tail_q;
  assign {m_axis_tlast, m_axis_tkeep, m_axis_tdata} = beats_q[head_q[3:0]];

  always_ff @(posedge clk_i) begin
    if (s_axis_tvalid && s_axis_tready) begin
      beats_q[tail_q[3:0]] <= {s_axis_tlast, s_axis_tkeep, s_axis_tdata};
      tail_q <= tail_q + 5'd1;
    end
    if (m_axis_tvalid && m_axis_tready) head_q <= head_q + 5'd1;
    if (!rst_ni) {head_q, tail_q} <= '0;
  end
endmodule
