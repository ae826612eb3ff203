// Registers, logic and clocks of every origin, for the tests of the timing model.
module timing (
    input  logic       clk,
    input  logic       clk_b,
    input  logic       rst_n,
    input  logic [7:0] d,
    output logic [7:0] d_plus_1,  // Combinational.
    output logic [7:0] q,
    output logic [7:0] q2,
    output logic [7:0] q_falling,
    output logic [7:0] q_b,
    output logic [7:0] count,
    output logic       done,
    output logic       divided,
    output logic [7:0] slow_count,
    output logic [7:0] count_copy,
    output logic [63:0] never_reset,
    output logic       glitch
);
  assign d_plus_1 = d + 1;
  assign done = count == 3;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) {q, q2, count, divided} <= '0;
    else begin
      q <= d;
      q2 <= q;
      count <= count + 1;
      divided <= ~divided;
    end
  end

  always_ff @(posedge divided or negedge rst_n) begin
    if (!rst_n) {slow_count, count_copy} <= '0;
    else begin
      slow_count <= slow_count + 1;
      count_copy <= count;
    end
  end

  always_ff @(negedge clk) q_falling <= d;
  always_ff @(posedge clk_b) q_b <= q;
  always_ff @(posedge clk) never_reset <= never_reset + 1;

  // Two registers that flip together: only half of a step would show a difference.
  logic twin;
  always_ff @(posedge clk or negedge rst_n) twin <= rst_n ? ~twin : 1'b0;
  assign glitch = twin ^ divided;

  logic [7:0] inner;
  always_ff @(posedge clk) inner <= d;
endmodule
