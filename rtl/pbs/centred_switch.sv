// Switches an LWE ciphertext from the modulus 2^64 to 2N, with its mask's rounding errors centred.
//
// A mask word a gives modswitch's result, and so the error e = result * 2^64/2N - a. The body b gives the top bits of
// b + c, where c is half of the errors' sum. That half rounds up if more of the odd errors are negative than positive,
// and otherwise down.
//
// In:  any words, LweDim of the mask and then the body.
// Throughput: a word a cycle. Latency: latency_pkg::ModSwitch.
module centred_switch #(
  parameter  int N      = 1024,
  parameter  int LweDim = 500,
  localparam int Width  = $clog2(2 * N)
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic             in_valid_i,
  input  logic [63:0]      in_data_i,
  output logic             out_valid_o,
  output logic [Width-1:0] out_data_o   // in [0, 2N)
);

  // verilator lint_off UNUSEDPARAM
  localparam int Latency = latency_pkg::ModSwitch;
  // verilator lint_on UNUSEDPARAM
  localparam int Dropped = 64 - Width;
  localparam int CountBits = index_pkg::bits(LweDim + 1);

  if (LweDim < 1) begin : gen_bad_dimension
    LweDim_must_be_at_least_1 i_stop ();
  end

  logic [CountBits-1:0] unused_word;
  logic [CountBits:0] balance_q;  // signed: the odd errors that are negative, less those that are positive
  logic [63:0] word_q;
  logic [64:0] term_q, total_q;   // twice b + c, modulo 2^65
  logic [Width-1:0] mask, body_q;
  logic [1:0] valid_q;
  logic [3:0] is_body_q;          // bit i goes with the i-th register stage
  logic is_body, rounds_up;

  counter #(.Count(LweDim + 1)) i_word (.clk_i, .rst_ni, .step_i(in_valid_i), .value_o(unused_word), .wrap_o(is_body));
  modswitch #(.N(N), .Native(1)) i_mask (.clk_i, .rst_ni, .in_valid_i, .in_data_i, .out_valid_o, .out_data_o(mask));

  assign rounds_up = !balance_q[CountBits];  // At a balance of 0 the sum is even, and this changes nothing.
  assign out_data_o = is_body_q[3] ? body_q : mask;

  // A word's dropped bits, taken as a signed number, are -e.
  always_ff @(posedge clk_i) begin
    word_q    <= in_data_i;
    valid_q   <= rst_ni ? {valid_q[0], in_valid_i} : '0;
    is_body_q <= rst_ni ? {is_body_q[2:0], is_body} : '0;

    term_q <= is_body_q[0] ? {word_q, rounds_up} : -{{(Width + 1){word_q[Dropped-1]}}, word_q[Dropped-1:0]};
    if (!rst_ni || is_body_q[0]) balance_q <= '0;
    else if (valid_q[0] && word_q[0]) balance_q <= balance_q + {{CountBits{word_q[Dropped-1]}}, 1'b1};

    if (!rst_ni) total_q <= '0;
    else total_q <= (is_body_q[2] ? '0 : total_q) + (valid_q[1] ? term_q : '0);

    body_q <= total_q[64-:Width];
  end

endmodule
