// Yosys has no model of DSP48E2. This one is of the only way in which it uses the cell: a signed
// multiplier of 27 by 18 bits, with no registers. Other parameters end the simulation, and another mode gives X.
module DSP48E2 #(
  parameter int ACASCREG = 1, ADREG = 1, ALUMODEREG = 1, AREG = 1, BCASCREG = 1, BREG = 1, CARRYINREG = 1,
  parameter int CARRYINSELREG = 1, CREG = 1, DREG = 1, INMODEREG = 1, MREG = 1, OPMODEREG = 1, PREG = 1,
  parameter AMULTSEL = "A", BMULTSEL = "B", A_INPUT = "DIRECT", B_INPUT = "DIRECT", USE_MULT = "MULTIPLY", USE_SIMD = "ONE48"
) (
  input  logic [29:0] A, ACIN,
  input  logic [17:0] B, BCIN,
  input  logic [47:0] C, PCIN,
  input  logic [26:0] D,
  input  logic [3:0]  ALUMODE,
  input  logic        CARRYIN,
  input  logic [2:0]  CARRYINSEL,
  input  logic [4:0]  INMODE,
  input  logic [8:0]  OPMODE,
  output logic [47:0] P
);
  localparam int Registers = ACASCREG + ADREG + ALUMODEREG + AREG + BCASCREG + BREG + CARRYINREG
                           + CARRYINSELREG + CREG + DREG + INMODEREG + MREG + OPMODEREG + PREG;
  initial begin
    if (Registers != 0 || AMULTSEL != "A" || BMULTSEL != "B" || A_INPUT != "DIRECT" || B_INPUT != "DIRECT"
        || USE_MULT != "MULTIPLY" || USE_SIMD != "ONE48") $fatal(1, "DSP48E2 has parameters that this model lacks");
  end

  logic multiplies;
  assign multiplies = {OPMODE, ALUMODE, INMODE, CARRYINSEL, CARRYIN} == {9'b00_000_01_01, 13'b0};
  assign P = multiplies ? {{21{A[26]}}, A[26:0]} * {{30{B[17]}}, B} : 'x;
endmodule
