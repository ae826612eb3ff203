// A behavioural inverse transform of 4 slots with the root 2^72, scaled by 1/4. Its lanes in have a spare bit each.
module inverse (
    input logic clock, clear,
    input logic offer, output logic take, input logic [4*65-1:0] operand,
    output logic full, input logic drain, output logic [4*64-1:0] answer
);
  localparam logic [319:0] Q = 320'hffff_ffff_0000_0001;

  // 2 has the order 192, so 2^120 is 1 over the root, and 2^190 is 1/4.
  function automatic logic [63:0] coefficient(input logic [4*65-1:0] slots, input int t);
    logic [319:0] sum;
    sum = '0;
    for (int i = 0; i < 4; i++) sum = sum + (320'(slots[65*i+:65]) << (120 * (2 * i + 1) * t + 190) % 192);
    coefficient = 64'(sum % Q);
  endfunction

  assign take = !full || drain;
  always @(posedge clock) begin
    if (take && offer) for (int t = 0; t < 4; t++) answer[64*t+:64] <= coefficient(operand, t);
    if (take) full <= offer;
    if (clear) full <= 0;
  end
endmodule
