// Counts steps from 0 to Count - 1, and wraps.
module counter #(
  parameter  int Count = 16,
  localparam int Width = index_pkg::bits(Count)
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic             step_i,
  output logic [Width-1:0] value_o,
  output logic             wrap_o   // this step takes the value back to 0
);

  logic last;

  assign wrap_o = step_i && last;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || (wrap_o && Count != 2 ** Width)) value_o <= '0;
    else if (step_i) value_o <= value_o + Width'(1);
  end

  if (Width <= 4) begin : gen_narrow
    assign last = value_o == Width'(Count - 1);
  end else begin : gen_wide  // The comparison takes more than one LUT, so it is made a step ahead.
    always_ff @(posedge clk_i) begin
      if (!rst_ni) last <= 1'b0;
      else if (step_i) last <= value_o == Width'(Count - 2);
    end
  end

endmodule
