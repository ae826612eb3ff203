// The adder's testbench in Verilog. It speaks the protocol of package side.
module adder_tb;
  localparam int Stdin = 32'h8000_0000;

  logic clk = 0;
  logic [63:0] a, b, sum, i, cycles, skew, passes;
  logic [7:0] bytes[24];
  string path;
  int file;

  adder u_adder (.clk_i(clk), .a_i(a), .b_i(b), .sum_o(sum));

  always #5 clk = ~clk;

  initial begin
    if (!$value$plusargs("stimulus=%s", path)) $fatal(1, "no +stimulus");
    file = $fopen(path, "rb");
    if ($fread(bytes, file) != 24) $fatal(1, "cannot read the stimulus");
    for (int k = 0; k < 8; k++) {cycles[8*k+:8], skew[8*k+:8]} = {bytes[8+k], bytes[16+k]};
    while ($fscanf(Stdin, "%d", passes) == 1) begin
      repeat (passes) begin
        for (i = 0; i < cycles; i = i + 1) begin
          a <= i;
          b <= 2 * i + skew;
          @(posedge clk);
          if (i > 0 && sum !== 3 * (i - 1)) $fatal(1, "wrong output in cycle %0d", i);
        end
      end
      $display("done %0d 0", passes * cycles);
      $fflush;
    end
    $finish;
  end
endmodule
