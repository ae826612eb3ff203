// Yosys refuses a latch in an always_comb block.
module comb_latch (input logic enable_i, data_i, output logic held_o);
  always_comb if (enable_i) held_o = data_i;
endmodule
