// centred_switch rounds the mask, and adds half the sum of its errors to the body. That half rounds up if halving each error
// towards zero would add more than it loses. Nothing is assumed.
//
// The checker works two cycles behind the input, where the unit adds a term. Its last assertions tie its sums to the unit's.
module centred_switch_checker #(
  parameter int N      = 2048,
  parameter int LweDim = 918
) (
  input logic        clk_i,
  input logic        rst_ni,
  input logic        in_valid_i,
  input logic [63:0] in_data_i
);

  localparam int Width = $clog2(2 * N), Dropped = 64 - Width, CountBits = $clog2(LweDim + 1);

  logic [Width-1:0] out_data;
  logic out_valid;

  centred_switch #(.N(N), .LweDim(LweDim)) i_switch (
    .clk_i, .rst_ni, .in_valid_i, .in_data_i, .out_valid_o(out_valid), .out_data_o(out_data)
  );

  logic [63:0] first_q, word_q, error, corrected;
  logic [64:0] errors_q;
  logic [CountBits-1:0] count_q, ahead;
  logic signed [CountBits:0] lost_q, loses;
  logic [Width-1:0] plain, result_q, want_q;
  logic [3:0] valid_q;
  logic is_body, was_body_q;

  assign is_body = valid_q[1] && count_q == CountBits'(LweDim);
  assign plain = Width'((word_q + (64'd1 << (Dropped - 1))) >> Dropped);
  assign error = (64'(plain) << Dropped) - word_q;
  assign loses = !valid_q[1] || is_body || !error[0] ? (CountBits + 1)'(0) : error[63] ? (CountBits + 1)'(1) : '1;
  assign corrected = word_q + errors_q[64:1] + 64'(errors_q[0] && !lost_q[CountBits] && lost_q != '0);
  assign ahead = is_body ? CountBits'(0) : count_q + CountBits'(valid_q[1]);

  always @(posedge clk_i) begin
    {word_q, first_q} <= {first_q, in_data_i};
    valid_q    <= rst_ni ? {valid_q[2:0], in_valid_i} : 4'd0;
    was_body_q <= rst_ni && is_body;
    result_q   <= is_body ? Width'(corrected >> Dropped) : plain;
    want_q     <= result_q;
    count_q    <= rst_ni ? ahead : CountBits'(0);
    errors_q   <= !rst_ni || is_body ? 65'd0 : errors_q + (valid_q[1] ? {error[63], error} : 65'd0);
    lost_q     <= !rst_ni || is_body ? (CountBits + 1)'(0) : lost_q + loses;

    if (rst_ni) begin
      assert (out_valid == valid_q[3]);
      if (out_valid) assert (out_data == want_q);

      cover (is_body && lost_q == (CountBits + 1)'(1));

      assert (count_q <= CountBits'(LweDim) && lost_q <= $signed({1'b0, count_q}) && lost_q >= -$signed({1'b0, count_q}));
      assert (i_switch.is_body_q[2:0] == {was_body_q, is_body, valid_q[0] && ahead == CountBits'(LweDim)});
      assert (i_switch.unused_word == (i_switch.is_body_q[0] ? CountBits'(0) : ahead + CountBits'(valid_q[0])));
      assert (i_switch.balance_q == (is_body ? (CountBits + 1)'(0) : lost_q + loses));
      if (was_body_q) assert (i_switch.total_q[64-:Width] == result_q && errors_q == 65'd0 && count_q == CountBits'(0));
      if (!was_body_q) assert (i_switch.total_q == errors_q);
    end
  end

endmodule
