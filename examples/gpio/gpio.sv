// A port of four pads behind a stream of commands. Each command is answered in the next cycle.
package gpio_pkg;
  localparam int Pads = 4;

  typedef enum logic [1:0] {READ, DRIVE, RELEASE} op_e;

  typedef struct packed {
    op_e op;
    logic [Pads-1:0] mask;    // The pads that DRIVE and RELEASE change.
    logic [Pads-1:0] levels;  // For DRIVE.
  } command_t;

  typedef struct packed {
    op_e op;
    logic [1:0][Pads-1:0] state;  // From before the command: element 1 has the pads that are driven, and 0 their levels.
  } answer_t;
endpackage

interface command_if;
  logic valid, ready;
  gpio_pkg::command_t data;
  modport sink(input valid, data, output ready);
endinterface

module gpio
  import gpio_pkg::*;
(
    input  logic            clk_i,
    input  logic            rst_ni,
    command_if.sink         command,
    output logic            answered_o,
    output answer_t         answer_o,
    inout  wire  [Pads-1:0] pads_io
);
  logic [Pads-1:0] driven_q, levels_q;
  command_t c;

  assign c = command.data;
  assign command.ready = 1'b1;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {driven_q, levels_q, answered_o, answer_o} <= '0;
    end else begin
      answered_o <= command.valid;
      if (command.valid) begin
        answer_o <= '{op: c.op, state: {driven_q, pads_io}};
        if (c.op == DRIVE) {driven_q, levels_q} <= {driven_q | c.mask, levels_q & ~c.mask | c.levels & c.mask};
        if (c.op == RELEASE) driven_q <= driven_q & ~c.mask;
      end
    end
  end

  for (genvar i = 0; i < Pads; i++) begin : gen_pad
    assign pads_io[i] = driven_q[i] ? levels_q[i] : 1'bz;
  end
endmodule
