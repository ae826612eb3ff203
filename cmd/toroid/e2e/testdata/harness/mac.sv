// z = x * y + 1, in three stages that all hold while the result waits.
module mac (
    input logic ck, clear,
    input logic go, output logic take, input logic [15:0] x, y,
    output logic done, input logic ack, output logic [31:0] z
);
  logic [2:0] full;
  logic [31:0] operands, product;
  assign take = !done || ack;
  assign done = full[2];
  always_ff @(posedge ck) begin
    if (take) {operands, product, z} <= {x, y, 32'(operands[31:16]) * 32'(operands[15:0]), product + 32'd1};
    if (take) full <= {full[1:0], go};
    if (clear) full <= 0;
  end
endmodule
