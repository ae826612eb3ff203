// Yosys has no model of RAMB18E2 or RAMB36E2. This template is of the ways in which it uses them for a RAM with one clock:
// without output registers, resets or cascades. Other parameters end the simulation. The test fills in what is between @ signs.
module @NAME@ #(
  @PARAMETERS@,
  parameter int READ_WIDTH_A = 0, READ_WIDTH_B = 0, WRITE_WIDTH_A = 0, WRITE_WIDTH_B = 0, DOA_REG = 1, DOB_REG = 1,
  parameter logic [35:0] INIT_A = 0, INIT_B = 0, SRVAL_A = 0, SRVAL_B = 0,
  parameter WRITE_MODE_A = "NO_CHANGE", WRITE_MODE_B = "NO_CHANGE",
  localparam int Bytes = @BYTES@,  // on each of the two ports
  localparam int AddrBits = 13 + $clog2(Bytes)
) (
  input  logic                CLKARDCLK, CLKBWRCLK, ENARDEN, ENBWREN, ADDRENA, ADDRENB, REGCEAREGCE, REGCEB, SLEEP,
  input  logic                RSTRAMARSTRAM, RSTRAMB, RSTREGARSTREG, RSTREGB,
  input  logic [AddrBits-1:0] ADDRARDADDR, ADDRBWRADDR,
  input  logic [Bytes-1:0]    WEA, DINPADINP, DINPBDINP,
  input  logic [2*Bytes-1:0]  WEBWE,
  input  logic [8*Bytes-1:0]  DINADIN, DINBDIN,
  output logic [Bytes-1:0]    DOUTPADOUTP, DOUTPBDOUTP,
  output logic [8*Bytes-1:0]  DOUTADOUT, DOUTBDOUT
);
  localparam int Size = 2 ** AddrBits / 8;  // in bytes, each with a ninth bit
  localparam logic [8*Size-1:0] Data = {@DATA@};
  localparam logic [Size-1:0] Parity = {@PARITY@};

  logic [8:0] bytes[Size];

  initial begin
    for (int i = 0; i < Size; i++) bytes[i] = {Parity[i], Data[8*i+:8]};
    if (DOA_REG != 0 || DOB_REG != 0 || READ_WIDTH_A % 9 + READ_WIDTH_B % 9 + WRITE_WIDTH_A % 9 + WRITE_WIDTH_B % 9 != 0
        || WRITE_MODE_A == "WRITE_FIRST" || WRITE_MODE_B == "WRITE_FIRST") $fatal(1, "@NAME@ has parameters that this model lacks");
  end

  // A word as wide as both ports has its upper half on the pins of port B.
  logic [16*Bytes-1:0] in, out;
  logic [2*Bytes-1:0] in_parity, out_parity;

  assign in = {DINBDIN, DINADIN};
  assign in_parity = {DINPBDINP, DINPADINP};
  assign {DOUTBDOUT, DOUTADOUT} = out;
  assign {DOUTPBDOUTP, DOUTPADOUTP} = out_parity;

  function automatic int place(input logic [AddrBits-1:0] addr, input int width, input int i);
    place = (int'(addr) / 8 & ~(width / 9 - 1)) + i;
  endfunction

  localparam int FirstOfB = WRITE_WIDTH_B == 18 * Bytes ? 0 : Bytes;

  // Every read sees the old word. The clock of an unused port is tied off.
  always @(posedge CLKARDCLK or posedge CLKBWRCLK) begin
    if (ENARDEN) begin
      for (int i = 0; i < READ_WIDTH_A / 9; i++) {out_parity[i], out[8*i+:8]} <= bytes[place(ADDRARDADDR, READ_WIDTH_A, i)];
      for (int i = 0; i < WRITE_WIDTH_A / 9; i++) begin
        if (WEA[i]) bytes[place(ADDRARDADDR, WRITE_WIDTH_A, i)] <= {in_parity[i], in[8*i+:8]};
      end
    end
    if (ENBWREN) begin
      for (int i = 0; i < READ_WIDTH_B / 9; i++) begin
        {out_parity[Bytes+i], out[8*(Bytes+i)+:8]} <= bytes[place(ADDRBWRADDR, READ_WIDTH_B, i)];
      end
      for (int i = 0; i < WRITE_WIDTH_B / 9; i++) begin
        if (WEBWE[i]) bytes[place(ADDRBWRADDR, WRITE_WIDTH_B, i)] <= {in_parity[FirstOfB+i], in[8*(FirstOfB+i)+:8]};
      end
    end
  end
endmodule
