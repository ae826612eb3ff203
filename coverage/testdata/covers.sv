// Has each kind of cover statement. The tests name these lines.
module covers (
    input logic       clk,
    input logic [1:0] level
);
  one: cover property (@(posedge clk) level == 1);
  full: cover property (@(posedge clk) level == 3);
  cover property (@(posedge clk) level == 2);
  always @(posedge clk) at_once: cover (level == 0);

  at__level #(.Level(1)) i_one (.*);
  at__level #(.Level(2)) i_two (.*);
endmodule

module at__level #(
    parameter logic [1:0] Level = 0
) (
    input logic       clk,
    input logic [1:0] level
);
  /* verilator no_inline_module */
  reached: cover property (@(posedge clk) level == Level);
endmodule
