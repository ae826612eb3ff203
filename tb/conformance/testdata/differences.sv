// One small circuit for each matter on which the simulators differ.
module differences (
    input  logic        clk,
    input  logic [ 7:0] a,
    input  logic [ 7:0] b,
    input  logic        drive_a,
    input  logic        drive_b,
    input  logic [ 2:0] index,
    input  logic        pulse,
    input  logic [ 7:0] loose,
    output wire  [ 7:0] from_loose,
    inout  wire  [ 7:0] pad,
    output wire  [ 7:0] from_pad,
    output wire  [ 7:0] fought_over,
    output wire  [ 7:0] from_bus,
    output wire  [ 7:0] word,
    output wire         one_bit,
    output wire  [ 7:0] quotient,
    output wire  [ 7:0] remainder,
    output wire  [ 7:0] from_sum,
    output wire         delayed,
    output logic [63:0] time_at_edge,
    output logic [31:0] from_urandom,
    output logic [31:0] from_random
);
  assign from_loose = loose;

  assign fought_over = a;
  assign fought_over = b;

  wire [7:0] bus;
  assign bus = drive_a ? a : 'z;
  assign bus = drive_b ? b : 'z;
  assign from_bus = bus;

  assign pad = drive_a ? a : 'z;
  assign from_pad = pad;

  logic [7:0] words[5];
  initial for (int i = 0; i < 5; i++) words[i] = 8'(10 + i);
  assign word = words[index];
  wire [4:0] five_bits = a[4:0];
  assign one_bit = five_bits[index];

  assign quotient = a / b;
  assign remainder = a % b;

  logic [7:0] sum;
  always_comb sum = a + b;
  assign from_sum = sum;

  logic [7:0] untouched;
  logic [7:0] only_written = 7;

  assign #3 delayed = pulse;

  always @(posedge clk) begin
    time_at_edge <= $time;
    from_urandom <= $urandom;
    from_random  <= $random;
  end
endmodule
