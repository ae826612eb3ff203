// At a clock edge, runs the statement that `check` selects. The tests name these lines.
module reports (
    input  logic       clk,
    input  logic       rst,
    input  logic [4:0] check,
    input  logic [1:0] hits,
    output logic [1:0] taken
);
  typedef enum logic [1:0] {One = 1, Two = 2} choice_e;

  always @(posedge clk) begin
    taken <= 0;
    case (check)
      1: $warning("take care, %0d", hits);
      2: assert (hits != 3) else $warning("both are hit");
      3: unique case (1'b1) hits[0]: taken <= 1; hits[1]: taken <= 2; endcase
      4: unique0 case (1'b1) hits[0]: taken <= 1; hits[1]: taken <= 2; endcase
      5: priority case (1'b1) hits[0]: taken <= 1; hits[1]: taken <= 2; endcase
      6: unique casez (hits) 2'b?1: taken <= 1; 2'b1?: taken <= 2; endcase
      7: assume (hits != 3);
      8: $error("decoder: unique case, but none matched");
      9: $error("'unique if' statement violated twice");
      10: begin $display("'unique if' statement violated"); $stop; end
`ifndef __ICARUS__
      11: unique if (hits[0]) taken <= 1; else if (hits[1]) taken <= 2;
      12: unique0 if (hits[0]) taken <= 1; else if (hits[1]) taken <= 2;
      13: priority if (hits[0]) taken <= 1; else if (hits[1]) taken <= 2;
      14: unique case (choice_e'(hits)) One: taken <= 1; Two: taken <= 2; endcase
`endif
      15: case (1'b1) /* synopsys full_case parallel_case */ hits[0]: taken <= 1; hits[1]: taken <= 2; endcase
      16: case (1'b1) /* synopsys full_case */ hits[0]: taken <= 1; hits[1]: taken <= 2; endcase
      17: case (1'b1) /* synopsys parallel_case */ hits[0]: taken <= 1; hits[1]: taken <= 2; endcase
      default: ;
    endcase
  end

`ifndef __ICARUS__
  assert property (@(posedge clk) check == 18 |-> hits != 3);
  assume property (@(posedge clk) check == 19 |-> hits != 3);
  assert property (@(posedge clk) disable iff (rst) check == 20 |=> hits != 3) else $error("hits is still %0d", hits);
`endif

  final if (check == 21) $display("the final block runs");

  logic [7:0] rom[0:1];
  string found = "none ";
  always @(posedge clk) begin
    if (check == 22) $error("unique case, but none matched");
    if (check == 23) $error("unique case, but %smatched", found);
    if (check == 24) begin $write("[0] %%Error: a.sv:1: Assertion failed in a: unique case, but none matched\n"); $stop; end
    if (check == 25) unique case (hits) 0: $error("unique case, but none matched"); default: ; endcase
    if (check == 26) begin
      $display("%%Error: a.sv:1: Assertion failed in a: a decoy\nERROR: a.sv:1: a decoy\n       Time: 0");
      $write("unfinished ");
      $error("the real one");
    end
    if (check == 27) begin $write("loading... "); $readmemh("absent.hex", rom); end
    if (check == 28) begin repeat (4200) $display("%1023s", "flood"); $readmemh("absent.hex", rom); end
    if (check == 29) begin
      $display("%%Warning: a.hex:0: $readmem file not found");
      $display("ERROR: a.sv:1: $readmemh: Unable to open a.hex for reading.");
      $display("FST info: dumpfile /proc/self/fd/6/a.fst opened for output.");
    end
  end
endmodule
