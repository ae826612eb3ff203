// Folds 128 bits into 66 that are congruent modulo q = 2^64 - 2^32 + 1, in one stage.
module gl_fold (
    input  logic         aclk,
    input  logic         aresetn,
    input  logic         s_tvalid,
    output logic         s_tready,
    input  logic [127:0] s_wide,
    output logic         m_tvalid,
    input  logic         m_tready,
    output logic [ 65:0] m_lazy
);
  localparam logic [65:0] Prime = 66'h0_ffff_ffff_0000_0001;

  // 2^64 is 2^32 - 1, and 2^96 is -1. Adding q keeps the sum from going below 0.
  logic [65:0] low, middle, high;
  assign low = 66'(s_wide[63:0]);
  assign middle = 66'(s_wide[95:64]);
  assign high = 66'(s_wide[127:96]);

  assign s_tready = !m_tvalid || m_tready;
  always_ff @(posedge aclk) begin
    if (s_tready) m_lazy <= low + (middle << 32) - middle - high + Prime;
    if (s_tready) m_tvalid <= s_tvalid;
    if (!aresetn) m_tvalid <= 1'b0;
  end
endmodule
