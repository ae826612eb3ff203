package modes;
  typedef enum logic [1:0] {PASS, INVERT, ZERO} mode_e;
  typedef struct packed {logic last; logic [2:0] id;} tag_t;
endpackage

interface link_if #(parameter int Width = 8) (input logic clk);
  logic valid, ready;
  logic [Width-1:0] data;
  modport sink(input clk, valid, data, output ready);
endinterface

`define SINK link_if.sink

// The first port has a modport and the others have none, so their directions follow from what drives them.
module interfaces #(
    parameter modes::mode_e Mode = modes::PASS,
    parameter type Tag = logic,
    parameter int Copies = 1
) (
    input logic clk,
    `SINK s,
    link_if m[Copies],
    input Tag tag_i,
    output Tag tag_o
);
  logic [7:0] count = 0;
  always_ff @(posedge s.clk) if (s.valid && s.ready) count <= count + 1;
  assign s.ready = m[0].ready;
  assign tag_o = tag_i;
  for (genvar i = 0; i < Copies; i++) begin : gen_copy
    assign m[i].valid = s.valid;
    assign m[i].data = (Mode == modes::INVERT ? ~s.data : s.data) + i;
  end
endmodule
