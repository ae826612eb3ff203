// Commits the fault that its input selects. The tests name these lines.
module faults (
    input  logic       clk,
    input  logic [3:0] fault,
    output logic       ring
);
  logic spin = 0;
  logic armed = 0;

  always @(posedge clk) begin
    if (fault == 1) $error("checksum %0d is wrong", 42);
    if (fault == 2) $fatal(1, "cannot go on");
    assert (fault != 3);
    if (fault == 4) $finish;
    if (fault == 5) $stop;
    while (fault == 6) spin = ~spin;
    while (fault == 7) $display("round and round");
    if (fault == 8) $display("ERROR: only words, %0d", 7);
    if (fault == 9) $warning("take care");
    if (fault == 10) armed <= 1;
    assert (fault != 11) else $error("fault is eleven");
  end

  assign ring = fault === 12 ? ~ring : 1'b0;

  final if (armed) $error("left armed");
endmodule
