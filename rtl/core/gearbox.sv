// Regroups a stream of InWords words a beat into one of OutWords, the lowest word first.
//
// InWords is a power of two. Throughput: the narrower side moves a beat a cycle.
module gearbox #(
  parameter int InWords  = 16,
  parameter int OutWords = 10
) (
  input  logic                   clk_i,
  input  logic                   rst_ni,
  input  logic                   in_valid_i,
  output logic                   in_ready_o,
  input  logic [64*InWords-1:0]  in_data_i,
  output logic                   out_valid_o,
  input  logic                   out_ready_i,
  output logic [64*OutWords-1:0] out_data_o
);

  // Words move in cells of the largest size that divides both sides.
  localparam int CellWords = (InWords | OutWords) & -(InWords | OutWords);
  localparam int CellBits = 64 * CellWords;
  localparam int In = InWords / CellWords;
  localparam int Out = OutWords / CellWords;
  localparam int Cells = In + Out - 1;
  localparam int CountBits = $clog2(Cells + 1);

  logic [CellBits*Cells-1:0] cells_q;
  logic [CountBits-1:0] count_q, kept;
  logic push, pop;

  assign out_valid_o = count_q >= CountBits'(Out);
  assign out_data_o = cells_q[64*OutWords-1:0];
  assign pop = out_valid_o && out_ready_i;
  assign kept = pop ? count_q - CountBits'(Out) : count_q;
  assign in_ready_o = kept < CountBits'(Out);
  assign push = in_valid_i && in_ready_o;

  always_ff @(posedge clk_i) begin
    for (int at = Out; at < Cells; at++) begin  // only what is left over moves, so no enable drives all the cells
      if (pop) cells_q[CellBits*(at-Out)+:CellBits] <= cells_q[CellBits*at+:CellBits];
    end
    for (int at = 0; at < Out; at++) begin
      if (push && kept == CountBits'(at)) cells_q[CellBits*at+:64*InWords] <= in_data_i;
    end
    if (!rst_ni) count_q <= '0;
    else count_q <= push ? kept + CountBits'(In) : kept;
  end

endmodule
