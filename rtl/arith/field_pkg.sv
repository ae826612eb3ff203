// The field of q = 2^64 - 2^32 + 1 elements.
//
// The functions compute constants during elaboration. They do not belong in a data path.
package field_pkg;

  localparam logic [63:0] Q = 64'hffff_ffff_0000_0001;

  // Root has order 2 * MaxN, and Root^(MaxN/32) = 8.
  localparam int MaxN = 16384;
  localparam logic [63:0] Root = 64'd3333600369887534767;

  localparam int RowWords = 16;

  // It divides by nothing, since not every tool divides numbers this wide. 2^64 = 2^32 - 1, and 2^96 = -1.
  function automatic logic [63:0] mul(input logic [63:0] a, input logic [63:0] b);
    logic [127:0] x;
    logic [65:0] sum;  // below 3q
    x = {64'd0, a} * {64'd0, b};
    sum = {2'd0, x[63:0]} + {2'd0, x[95:64], 32'd0} + {2'd0, Q} - {34'd0, x[95:64]} - {34'd0, x[127:96]};
    if (sum >= {2'd0, Q}) sum = sum - {2'd0, Q};
    if (sum >= {2'd0, Q}) sum = sum - {2'd0, Q};
    mul = sum[63:0];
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

  // A row of a ROM: word i is psi^(first + stride * i).
  function automatic logic [64*RowWords-1:0] psi_row(input int n, input int first, input int stride);
    logic [64*RowWords-1:0] row;
    logic [63:0] power, ratio;
    int i;
    row   = 0;
    power = psi_power(n, first);
    ratio = psi_power(n, stride);
    for (i = 0; i < RowWords; i = i + 1) begin
      row   = {power, row[64*RowWords-1:64]};
      power = mul(power, ratio);
    end
    psi_row = row;
  endfunction

endpackage
