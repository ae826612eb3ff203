// One of each fault that Yosys makes a netlist of, a level below the top, beside what must not be taken for one.
module faulty (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        enable_i,
  input  logic [3:0]  addr_i,
  input  logic [3:0]  other_i,
  input  logic [10:0] index_i,
  input  logic [7:0]  data_i,
  output logic [7:0]  held_o,
  output logic [7:0]  twice_o,
  output logic [7:0]  cleared_o,
  output logic [8:0]  table_o,
  output logic [7:0]  small_o,
  output logic        loop_o
);
  logic back;
  holder i_holder (.enable_i, .data_i, .held_o);
  two_writers i_two_writers (.clk_i, .addr_i, .other_i, .data_i, .data_o(twice_o));
  two_writers #(.Words(8)) i_small (.clk_i, .addr_i, .other_i, .data_i, .data_o(small_o));
  cleared i_cleared (.clk_i, .rst_ni, .addr_i, .data_i, .data_o(cleared_o));
  unclocked_table i_table (.index_i, .data_o(table_o));
  and_gate i_forth (.a_i(back), .b_i(enable_i), .y_o(loop_o));
  and_gate i_back (.a_i(loop_o), .b_i(rst_ni), .y_o(back));
endmodule

module holder (input logic enable_i, input logic [7:0] data_i, output logic [7:0] held_o);
  always @* if (enable_i) held_o = data_i;
endmodule

// No RAM has two write ports and a read with no clock.
module two_writers #(parameter int Words = 16) (
  input logic clk_i, input logic [3:0] addr_i, other_i, input logic [7:0] data_i, output logic [7:0] data_o
);
  logic [7:0] words_q[Words];
  always_ff @(posedge clk_i) begin
    words_q[addr_i] <= data_i;
    words_q[other_i] <= ~data_i;
  end
  assign data_o = words_q[addr_i^other_i];
endmodule

// Yosys splits this into registers as it reads the source.
module cleared (input logic clk_i, rst_ni, input logic [3:0] addr_i, input logic [7:0] data_i, output logic [7:0] data_o);
  logic [7:0] words_q[16];
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) for (int i = 0; i < 16; i++) words_q[i] <= '0;
    else words_q[addr_i] <= data_i;
  end
  assign data_o = words_q[addr_i];
endmodule

module unclocked_table (input logic [10:0] index_i, output logic [8:0] data_o);
  logic [8:0] words[2048];
  initial for (int i = 0; i < 2048; i++) words[i] = 9'(i ^ (i >> 2));
  assign data_o = words[index_i];
endmodule

module and_gate (input logic a_i, b_i, output logic y_o);
  assign y_o = a_i && b_i;
endmodule
