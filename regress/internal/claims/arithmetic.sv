// What each arithmetic unit is to compute, in the plainest words. None of this is hardware.

// verilator lint_off DECLFILENAME
package reference_pkg;
  // The references have a modulus of their own, so that a wrong one in the RTL cannot sit on both sides.
  localparam logic [63:0] Q = 64'(65'd2 ** 64 - 65'd2 ** 32 + 65'd1);
  localparam logic [129:0] WideQ = 130'(Q);

  function automatic logic [129:0] modulus(input int native);
    modulus = native != 0 ? 130'd1 << 64 : WideQ;
  endfunction
endpackage

module modadd_reference #(
  parameter int Native = 0
) (
  input  logic [63:0] in_a_i,
  input  logic [63:0] in_b_i,
  output logic [63:0] out_data_o
);
  localparam logic [129:0] Q = reference_pkg::modulus(Native);

  always @* assume (130'(in_a_i) < Q && 130'(in_b_i) < Q);
  assign out_data_o = 64'((130'(in_a_i) + 130'(in_b_i)) % Q);
endmodule

module modsub_reference #(
  parameter int Native = 0
) (
  input  logic [63:0] in_a_i,
  input  logic [63:0] in_b_i,
  output logic [63:0] out_data_o
);
  localparam logic [129:0] Q = reference_pkg::modulus(Native);

  always @* assume (130'(in_a_i) < Q && 130'(in_b_i) < Q);
  assign out_data_o = 64'((Q + 130'(in_a_i) - 130'(in_b_i)) % Q);
endmodule

module modneg_reference #(
  parameter int Native = 0
) (
  input  logic        negate_i,
  input  logic [63:0] data_i,
  output logic [63:0] data_o
);
  localparam logic [129:0] Q = reference_pkg::modulus(Native);

  always @* assume (130'(data_i) < Q);
  assign data_o = negate_i ? 64'((Q - 130'(data_i)) % Q) : data_i;
endmodule

module modred_reference #(
  parameter int Native = 0
) (
  input  logic [127:0] in_data_i,
  output logic [63:0]  out_data_o
);
  assign out_data_o = 64'(130'(in_data_i) % reference_pkg::modulus(Native));
endmodule

module modshift_reference #(
  parameter int Offset = 0,
  parameter int Step   = 1,
  parameter int Bits   = 7
) (
  input  logic [63:0] in_data_i,
  input  logic [6:0]  in_shift_i,
  output logic [63:0] out_data_o
);
  logic [7:0] exponent;

  assign exponent = 8'(((Offset + Step * (32'(in_shift_i) % 2 ** Bits)) + 192 * 2 ** 16) % 192);  // 2^192 = 1 in the field
  assign out_data_o = 64'((256'(in_data_i) << exponent) % 256'(reference_pkg::Q));
endmodule

module modfold_reference (
  input  logic [95:0] data_i,
  output logic [63:0] data_o
);
  assign data_o = 64'((130'(data_i) + 130'd1) % reference_pkg::WideQ);
endmodule

module karatsuba32_reference (
  input  logic [31:0] a_i,
  input  logic [31:0] b_i,
  output logic [63:0] product_o
);
  assign product_o = 64'(a_i) * 64'(b_i);
endmodule

module karatsuba_reference (
  input  logic [63:0]  in_a_i,
  input  logic [63:0]  in_b_i,
  output logic [127:0] out_data_o
);
  assign out_data_o = 128'(in_a_i) * 128'(in_b_i);
endmodule

module modmul_reference #(
  parameter int Native = 0
) (
  input  logic [63:0] in_a_i,
  input  logic [63:0] in_b_i,
  output logic [63:0] out_data_o
);
  assign out_data_o = 64'(130'(in_a_i) * 130'(in_b_i) % reference_pkg::modulus(Native));
endmodule

module butterfly_reference #(
  parameter int Inverse = 0
) (
  input  logic [63:0] in_a_i,
  input  logic [63:0] in_b_i,
  input  logic [63:0] in_twiddle_i,
  output logic [63:0] out_a_o,
  output logic [63:0] out_b_o
);
  localparam logic [129:0] Q = reference_pkg::WideQ;

  logic [129:0] a, b, w;

  assign a = 130'(in_a_i);
  assign b = 130'(in_b_i);
  assign w = 130'(in_twiddle_i);

  always @* assume (in_a_i < reference_pkg::Q && in_b_i < reference_pkg::Q);
  assign out_a_o = 64'((Inverse == 0 ? a + b * w : a + b) % Q);
  assign out_b_o = 64'((Inverse == 0 ? Q + a - b * w % Q : (Q + a - b) * w) % Q);
endmodule

module modswitch_reference #(
  parameter int N      = 1024,
  parameter int Native = 0
) (
  input  logic [63:0]            in_data_i,
  output logic [$clog2(2*N)-1:0] out_data_o
);
  localparam logic [129:0] Q = reference_pkg::modulus(Native), TwoN = 130'(2 * N);

  always @* assume (130'(in_data_i) < Q);
  assign out_data_o = ($clog2(2 * N))'((TwoN * 130'(in_data_i) + (Q + 130'd1) / 130'd2) / Q % TwoN);
endmodule

module field_to_word_reference (
  input  logic [63:0] in_data_i,
  output logic [63:0] out_data_o
);
  localparam logic [129:0] Q = reference_pkg::WideQ;

  always @* assume (in_data_i < reference_pkg::Q);
  assign out_data_o = 64'(((130'(in_data_i) << 64) + (Q - 130'd1) / 130'd2) / Q);
endmodule

module decompose_reference #(
  parameter int BaseLog      = 10,
  parameter int Levels       = 2,
  parameter int Native       = 0,
  parameter int NativeDigits = 0
) (
  input  logic [63:0]          in_data_i,
  output logic [64*Levels-1:0] out_data_o
);
  localparam logic [63:0] Q = reference_pkg::Q, Base = 64'd1 << BaseLog;
  localparam int Dropped = 64 - BaseLog * Levels;
  localparam logic [63:0] Top = 64'd1 << (63 - Dropped);

  logic negative, carry;
  logic [63:0] rest, residue, size;

  always @* assume (Native != 0 || in_data_i < Q);

  always @* begin
    negative = Native == 0 && in_data_i > (Q - 64'd1) / 64'd2;
    rest = ((negative ? Q - in_data_i : in_data_i) + (64'd1 << (Dropped - 1))) >> Dropped;
    if (Native != 0 && (rest > Top || (rest == Top && in_data_i[Dropped-1]))) rest = rest - (Top << 1);
    for (int i = 0; i < Levels; i++) begin
      residue = rest & (Base - 64'd1);
      rest = Native != 0 ? 64'($signed(rest) >>> BaseLog) : rest >> BaseLog;
      carry = residue > Base >> 1 || (residue == Base >> 1 && (rest & (Base - 64'd1)) >= Base >> 1);
      rest = rest + 64'(carry);
      size = carry ? Base - residue : residue;  // the digit is -size if it carries
      out_data_o[64*i+:64] = carry != negative && size != 64'd0 ? (NativeDigits != 0 ? 64'd0 : Q) - size : size;
    end
  end
endmodule

module delay_line_reference #(
  parameter int Width = 64
) (
  input  logic [Width-1:0] data_i,
  output logic [Width-1:0] data_o
);
  assign data_o = data_i;
endmodule
