// Multiplies any two words modulo q, in three stages. The result has 66 bits, and is only congruent.
module gl_mul (
    input  logic        aclk,
    input  logic        aresetn,
    input  logic        s_tvalid,
    output logic        s_tready,
    input  logic [63:0] s_left,
    input  logic [63:0] s_right,
    output logic        m_tvalid,
    input  logic        m_tready,
    output logic [65:0] m_lazy
);
  logic [95:0] by_low, by_high;
  logic [127:0] product;
  logic [1:0] busy;

  always_ff @(posedge aclk) begin
    if (s_tready) begin
      by_low  <= 96'(s_left) * 96'(s_right[31:0]);
      by_high <= 96'(s_left) * 96'(s_right[63:32]);
      product <= 128'(by_low) + {by_high, 32'b0};
    end
    if (s_tready) busy <= {busy[0], s_tvalid};
    if (!aresetn) busy <= 2'b00;
  end

  gl_fold fold (.aclk, .aresetn, .s_tvalid(busy[1]), .s_tready, .s_wide(product), .m_tvalid, .m_tready, .m_lazy);
endmodule
