package typed_pkg;
  typedef enum logic [1:0] {IDLE, BUSY, DONE} state_e;
  typedef struct packed {
    logic valid;
    state_e op;
    logic signed [7:0] delta;
    logic [1:0][3:0] nibbles;
  } req_t;
  typedef union packed {
    req_t req;
    logic [18:0] raw;
  } either_t;
  localparam int Magic = -42;
  localparam real Ratio = 1.5;
  localparam logic [71:0] Wide = 72'h80_0000_0000_0000_0001;
endpackage

import typed_pkg::*;

module typed (
    input  req_t               req,
    output either_t            rsp,
    output state_e             op,
    input  logic [4:1][7:0]    lanes,
    output logic [0:7]         ascending,
    inout  wire                sda,
    inout  wire  [3:0]         bus,
    input  logic               sink,
    input  logic               drive,
    output logic [4:0]         seen
);
  logic [7:0] grid[2:1][0:2];

  assign rsp = req;
  assign op = req.op;
  assign ascending = lanes[2];
  initial for (int i = 1; i <= 2; i++) for (int j = 0; j <= 2; j++) grid[i][j] = 8'(16 * i + j);

  pullup (sda);
  assign sda = sink ? 1'b0 : 1'bz;
  assign bus = drive ? 4'b0101 : 4'bzzzz;
  assign seen = {sda, bus};
endmodule
