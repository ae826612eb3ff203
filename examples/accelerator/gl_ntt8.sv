// The negacyclic transform of 8 coefficients with the root 2^36, a polynomial a cycle, in three stages.
// Slots come out in bit-reversed order. It computes modulo 2^96 + 1, which q divides, so every twiddle factor is
// a shift, and the results are signed numbers of 100 bits that are only congruent.
module gl_ntt8 (
    input  logic             aclk,
    input  logic             aresetn,
    input  logic             s_tvalid,
    output logic             s_tready,
    input  logic [ 8*64-1:0] s_poly,
    output logic             m_tvalid,
    input  logic             m_tready,
    output logic [8*100-1:0] m_slots
);
  localparam int RootShift = 36;

  // x * 2^shift, for a shift below 192.
  function automatic logic [99:0] twiddled(input logic [99:0] x, input int shift);
    logic [195:0] wide;
    wide = {{96{x[99]}}, x} << (shift >= 96 ? shift - 96 : shift);
    twiddled = 100'(wide[95:0]) - wide[195:96];
    if (shift >= 96) twiddled = -twiddled;
  endfunction

  logic [2:0] busy;
  assign m_tvalid = busy[2];
  assign s_tready = !m_tvalid || m_tready;
  always_ff @(posedge aclk) begin
    if (s_tready) busy <= {busy[1:0], s_tvalid};
    if (!aresetn) busy <= 3'b000;
  end

  logic [799:0] widened;
  logic [3*800-1:0] ranks;
  logic [4*800-1:0] all;
  assign all = {ranks, widened};
  assign m_slots = all[3*800+:800];
  for (genvar i = 0; i < 8; i++) begin : gen_widen
    assign widened[100*i+:100] = 100'(s_poly[64*i+:64]);
  end

  for (genvar rank = 0; rank < 3; rank++) begin : gen_rank
    for (genvar pair = 0; pair < 4; pair++) begin : gen_pair
      localparam int Half = 4 >> rank, Group = pair / Half, Upper = 8 * rank + Group * Half + pair, Lower = Upper + Half;
      localparam logic [2:0] Node = 3'((1 << rank) + Group);
      localparam int Shift = RootShift * int'({Node[0], Node[1], Node[2]}) % 192;
      always_ff @(posedge aclk)
        if (s_tready) begin
          ranks[100*Upper+:100] <= all[100*Upper+:100] + twiddled(all[100*Lower+:100], Shift);
          ranks[100*Lower+:100] <= all[100*Upper+:100] - twiddled(all[100*Lower+:100], Shift);
        end
    end
  end
endmodule
