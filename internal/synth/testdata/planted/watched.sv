// One LUT, in a white box. The product is read only by statements that are no hardware.
module watched (input logic clk_i, input logic [15:0] a_i, b_i, output logic all_o);
  logic [31:0] product;
  assign product = 32'(a_i) * 32'(b_i);
  always_comb assert (product != 7);
  always @(posedge clk_i) begin
    assume (product != 11);
    cover (product == 12);
    $display("%d", product);
  end

  white_box i_box (.bits_i(a_i[3:0]), .all_o);
endmodule

(* whitebox *)
module white_box (input logic [3:0] bits_i, output logic all_o);
  always_comb all_o = &bits_i;
endmodule
