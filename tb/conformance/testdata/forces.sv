// Signals to force: one of each kind that an optimiser might look through, and one of each size in which Verilator
// stores a signal.
module forces (
    input  logic         clk,
    input  logic [199:0] d,
    output logic [  7:0] from_inverse,
    output logic [  7:0] from_alias,
    output logic [  7:0] from_constant,
    output logic [  7:0] from_half,
    output logic [  7:0] from_tie,
    output logic [  7:0] from_pin,
    output logic [  7:0] from_stage,
    output logic [  7:0] from_knob,
    output logic [  7:0] from_inner_knob,
    output logic [  7:0] from_slice,
    output logic [  7:0] from_comb,
    output logic [  7:0] from_blocking,
    output logic [  7:0] from_register,
    output logic [  7:0] from_marked,
    output logic [  7:0] edges
);
  wire [7:0] inverse = ~d[7:0];
  assign from_inverse = ~inverse;

  wire [7:0] same = d[7:0];
  assign from_alias = same;

  wire [7:0] constant = 8'd5;
  assign from_constant = constant;

  logic [7:0] half;
  assign half[3:0] = 4'd5;
  assign half[7:4] = d[7:4];
  assign from_half = half;

  wire [7:0] pin;
  forces__tied u_tied (.tie(8'd5), .from_tie, .knob(pin), .from_constant(from_inner_knob));
  assign from_pin = pin;

  for (genvar i = 0; i < 2; i++) begin : gen_tied
    forces__tied u_many[1:0] (.tie(8'd5), .from_tie(), .knob(), .from_constant());
  end

  for (genvar i = 0; i < 2; i++) begin : gen_mixed
    logic [7:0] stage;
    if (i == 0) assign stage = d[7:0];
    else always @(posedge clk) if (d[9:8] == 0) stage <= 8'd5;
  end
  assign from_stage = gen_mixed[1].stage;

  logic [7:0] knob;
  initial knob = 8'd5;
  assign from_knob = knob;

  wire [15:0] joined = {d[7:0], 8'd0};
  assign from_slice = joined[15:8];

  logic [7:0] comb;
  always_comb begin
    comb = 8'd5;
    if (d == 0) comb = 0;
  end
  assign from_comb = comb;

  logic [7:0] blocking = 0;
  always @(posedge clk) begin
    if (d == 0) blocking = 0;
    else blocking = blocking | 8'd5;
  end
  assign from_blocking = blocking;

  wire [7:0] next = d[7:0] ^ 8'h00;
  always @(posedge clk) from_register <= next;

  wire [7:0] marked  /*verilator forceable*/;
  assign marked = ~d[7:0];
  assign from_marked = ~marked;

  // These bytes reach the XML that Verilator writes, where they are not allowed.
  always @(posedge clk) if (d == 1) $display("\033[1m\351\001");

  wire inner_clk = clk;
  initial edges = 0;
  always @(posedge inner_clk) edges <= edges + 1;

  forces_stage #(1) u_1 (.clk, .d(d[0]));
  forces_stage #(9) u_9 (.clk, .d(d[8:0]));
  forces_stage #(17) u_17 (.clk, .d(d[16:0]));
  forces_stage #(33) u_33 (.clk, .d(d[32:0]));
  forces_stage #(65) u_65 (.clk, .d(d[64:0]));
  forces_stage #(128) u_128 (.clk, .d(d[127:0]));
  forces_stage #(200) u_200 (.clk, .d);
endmodule

// Its knob is a net and its constant a variable, the other way round from those of the top module.
module forces__tied (
    input  wire [7:0] tie,
    output wire [7:0] from_tie,
    output wire [7:0] knob,
    output wire [7:0] from_constant
);
  logic [7:0] constant = 8'd5;
  assign from_constant = constant;
  assign from_tie = tie;
  assign knob = 8'd5;
endmodule

module forces_stage #(
    parameter int Width = 1
) (
    input logic             clk,
    input logic [Width-1:0] d
);
  logic [Width-1:0] held;
  wire  [Width-1:0] inverted = ~held;
  wire  [Width-1:0] seen = ~inverted;
  always @(posedge clk) held <= d;
endmodule
