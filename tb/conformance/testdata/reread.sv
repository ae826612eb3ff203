// Variables that a block assigns and then reads, each in another way.
module reread (
    input  logic       clk,
    input  logic [7:0] d,
    output logic [7:0] q
);
  logic [7:0] next_line, in_a_loop, in_a_function, as_an_index, after_a_branch;
  logic [7:0] sum, bits, chosen, registered;

  function automatic logic [7:0] plus(input logic [7:0] x);
    plus = x + in_a_function;
  endfunction

  always @(posedge clk) begin
    next_line = d;
    registered <= next_line;
  end

  initial in_a_loop = 0;
  always @(posedge clk) for (int i = 0; i < 2; i++) in_a_loop = in_a_loop + d;

  always @(posedge clk) begin
    in_a_function = d;
    sum <= plus(d);
  end

  initial bits = 0;
  always @(posedge clk) begin
    as_an_index = d;
    bits[as_an_index[2:0]] = 1;
  end

  always_comb begin
    if (d[0]) after_a_branch = 8'd40;
    else after_a_branch = d;
    chosen = after_a_branch;
  end

  assign q = registered + in_a_loop + sum + bits + chosen;
endmodule
