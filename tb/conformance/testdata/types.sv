// What has no handle, beside what has, and what only Verilator builds.
interface types_bus (
    input logic clk
);
  wire  [3:0] tied = 4'd3;
  logic [7:0] rises = 0, falls = 0;
endinterface

module types #(
    parameter string a_file = "boot.hex",
    parameter int    b_width = 12,
    parameter string z_last = "z"
) (
    input  logic clk,
    input  logic a,
    output logic y
);
  typedef struct {logic [1:0] low, high;} loose_t;
  typedef struct packed {
    logic        flag;
    logic [69:0] rest;
  } tight_t;
  typedef enum logic [2:0] {Idle = 5} state_t;

  string  name = "abc";
  int     queue[$], dynamic[], keyed[int];
  event   ping;
  loose_t loose;
  tight_t tight = '{1, 2};
  state_t state = Idle;
  logic [1:0][2:0][3:0] cube[2][-1:0];
  logic [7:0] below[-2:1];
  logic forced;

  initial begin
    cube[1][-1] = 24'habcdef;
    below[-2] = 9;
    loose.low = 1;
    queue.push_back(name.len());
    dynamic = new[1];
    keyed[0] = 1;
    ->ping;
  end
  always @(posedge clk) forced <= a;
  assign y = a_file == z_last ? a : !a;

  types_bus bus (.clk);
  types_user u_user (.port(bus));
endmodule

module types_user #(
    parameter string Style = "block"
) (
    types_bus port
);
  logic [7:0] acc_q = 8'h42;
  always @(posedge port.clk) port.rises <= port.rises + 1;
  always @(negedge port.clk) port.falls <= port.falls + 1;
  always @(posedge port.clk) if (Style == "block") acc_q <= acc_q + 1;
endmodule
