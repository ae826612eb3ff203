// Runs the adder for +cycles=N cycles.
module adder_tb;
  logic clk = 0;
  logic [63:0] a, b, sum, i, cycles;

  adder u_adder (.clk_i(clk), .a_i(a), .b_i(b), .sum_o(sum));

  always #5 clk = ~clk;

  initial begin
    if (!$value$plusargs("cycles=%d", cycles)) $fatal(1, "no +cycles");
    for (i = 0; i < cycles; i = i + 1) begin
      a <= i;
      b <= 2 * i;
      @(posedge clk);
      if (i > 0 && sum !== 3 * (i - 1)) $fatal(1, "wrong sum");
    end
    $finish;
  end
endmodule
