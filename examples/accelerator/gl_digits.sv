// Rounds an element to its top 12 bits, and gives three digits from -8 to 7 in two's complement, in one stage.
// Ties go up, and the top digit's carry is dropped.
module gl_digits (
    input  logic        aclk,
    input  logic        aresetn,
    input  logic        s_tvalid,
    output logic        s_tready,
    input  logic [63:0] s_word,
    output logic        m_tvalid,
    input  logic        m_tready,
    output logic [11:0] m_digits
);
  // Adding 8 to each digit makes the carries, and flipping its top bit takes the 8 off again.
  localparam logic [11:0] Eights = 12'h888;

  assign s_tready = !m_tvalid || m_tready;
  always_ff @(posedge aclk) begin
    if (s_tready) m_digits <= 12'((s_word + {Eights, 1'b1, 51'b0}) >> 52) ^ Eights;
    if (s_tready) m_tvalid <= s_tvalid;
    if (!aresetn) m_tvalid <= 1'b0;
  end
endmodule
