// Switches a ciphertext of dimension 16 to dimension 2, a word a cycle, in two stages. The key is written into
// a RAM beforehand, one mask word's row a cycle. The results are signed numbers of 80 bits that are only congruent.
module gl_switch (
    input  logic              aclk,
    input  logic              aresetn,
    input  logic              key_write,
    input  logic [       3:0] key_address,
    input  logic [3*3*64-1:0] key_row,      // [level][column]
    input  logic              s_tvalid,
    output logic              s_tready,
    input  logic [      63:0] s_word,
    output logic              m_tvalid,
    input  logic              m_tready,
    output logic [  3*80-1:0] m_lwe
);
  logic [3*3*64-1:0] key[16], row;
  logic [63:0] body;
  logic [11:0] digits;
  logic [4:0] count;
  logic held, free, first, last;

  assign free = !m_tvalid || m_tready;
  gl_digits split (.aclk, .aresetn, .s_tvalid, .s_tready, .s_word, .m_tvalid(held), .m_tready(free), .m_digits(digits));

  always_ff @(posedge aclk) begin
    if (key_write) key[key_address] <= key_row;
    if (s_tvalid && s_tready) begin
      {row, body, first, last} <= {key[count[3:0]], s_word, count == 0, count[4]};
      count <= count[4] ? 5'd0 : count + 5'd1;
    end
    if (free) m_tvalid <= held && last;
    if (!aresetn) {count, m_tvalid} <= '0;
  end

  function automatic logic [79:0] times(input logic [3:0] digit, input logic [63:0] word);
    times = {{76{digit[3]}}, digit} * 80'(word);
  endfunction

  for (genvar c = 0; c < 3; c++) begin : gen_column
    always_ff @(posedge aclk)
      if (held && free) begin
        if (last) m_lwe[80*c+:80] <= m_lwe[80*c+:80] + (c == 2 ? 80'(body) : 80'd0);
        else
          m_lwe[80*c+:80] <= (first ? 80'd0 : m_lwe[80*c+:80]) - times(digits[3:0], row[64*c+:64])
              - times(digits[7:4], row[64*(3+c)+:64]) - times(digits[11:8], row[64*(6+c)+:64]);
      end
  end
endmodule
