// Every kind of object that a handle can name.
module lane #(
    parameter int Step = 1
) (
    input  logic       clk,
    output logic [7:0] total
);
  logic [7:0] total_q = 0;
  wire  [7:0] next = total_q + 8'(Step);
  always @(posedge clk) total_q <= next;
  assign total = total_q;
endmodule

module handles #(
    parameter int Lanes = 2,
    parameter int Offset = -3,
    parameter real Gain = 1.5,
    parameter logic [99:0] Big = 100'h1,
    parameter longint Long = 0,
    parameter bit Flag = 0,
    parameter Text = "none"
) (
    input  logic               clk,
    input  logic        [15:0] word,
    output logic        [15:0] word_echo,
    input  logic signed [ 7:0] small_signed,
    output logic signed [99:0] extended,
    input  logic      [9999:0] wide,
    output logic      [9999:0] wide_inverted,
    input  logic        [11:4] offset_range,
    input  real                level,
    output real                amplified,
    input  logic        [ 3:0] address,
    output logic        [ 7:0] from_memory,
    output logic        [ 7:0] first_total,
    output logic        [ 7:0] plusarg,
    input  logic               \odd.name[1] ,
    input  logic               register,
    output logic               odd_echo
);
  localparam int Twice = 2 * Lanes;

  logic [7:0] memory[4:19];
  logic flags[8];
  logic [7:0] grid[2][3];
  logic [3:0][7:0] packed_rows[2];
  real samples[2];
  logic [7:0] unreferenced;
  int queue[$];

  assign word_echo = word;
  assign extended = 100'(small_signed);
  assign wide_inverted = ~wide;
  assign amplified = level * Gain;
  assign from_memory = memory[address+4];
  assign odd_echo = \odd.name[1] & register;

  initial begin
    for (int i = 0; i < 8; i++) flags[i] = i == 5;
    for (int i = 0; i < 6; i++) grid[i/3][i%3] = 8'(10 * (i / 3) + i % 3);
    packed_rows[1] = 32'hcafe_f00d;
    samples[1] = 0.25;
    queue.push_back(1);
    if (!$value$plusargs("value=%d", plusarg)) plusarg = 0;
  end

  for (genvar i = 0; i < Lanes; i++) begin : gen_lane
    logic [7:0] total;
    lane #(.Step(i + 1)) u_lane (.clk, .total);
  end
  assign first_total = gen_lane[0].total;
endmodule
