// The field of q = 2^64 - 2^32 + 1 elements.
//
// The functions compute constants during elaboration. They do not belong in a data path.
package field_pkg;

  localparam logic [63:0] Q = 64'hffff_ffff_0000_0001;

  // Root has order 2 * MaxN, and Root^(MaxN/32) = 8.
  localparam int MaxN = 16384;
  localparam logic [63:0] Root = 64'd3333600369887534767;

  function automatic logic [63:0] mul(input logic [63:0] a, input logic [63:0] b);
    mul = 64'(({64'd0, a} * {64'd0, b}) % {64'd0, Q});
  endfunction

  // psi^e, where psi is the root of order 2n. The exponent may be negative.
  function automatic logic [63:0] psi_power(input int n, input int e);
    logic [63:0] power;
    int exponent, i;
    exponent = (e * (MaxN / n)) & (2 * MaxN - 1);
    power = 64'd1;
    for (i = $clog2(MaxN); i >= 0; i = i - 1) begin
      power = mul(power, power);
      if (((exponent >> i) & 1) != 0) power = mul(power, Root);
    end
    psi_power = power;
  endfunction

endpackage
