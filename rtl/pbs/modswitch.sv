// Switches x in [0, q) to the modulus 2N: floor((2N * x + (q + 1) / 2) / q) mod 2N.
//
// Write the numerator as h * 2^64 + r. That is h * q + (r + h * (2^32 - 1)), and the bracket is
// below 2q, so the quotient is h or h + 1.
//
// With Native, x is any word and 2^64 stands for q, so the result is h.
//
// Throughput: a result a cycle. Latency: latency_pkg::ModSwitch.
module modswitch #(
  parameter  int N      = 1024,
  parameter  int Native = 0,
  localparam int Width  = $clog2(2 * N)
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic             in_valid_i,
  input  logic [63:0]      in_data_i,
  output logic             out_valid_o,
  output logic [Width-1:0] out_data_o   // in [0, 2N)
);

  localparam int Latency = latency_pkg::ModSwitch;
  localparam int WideWidth = 65 + Width;
  localparam logic [63:0] Half = Native != 0 ? 64'd1 << 63 : (field_pkg::Q >> 1) + 64'd1;

  shape_guard #(.N(N)) i_guard ();

  logic [Width:0] high_q;
  logic [63:0] low_q;
  logic [Width-1:0] estimate_q, checked_q;
  logic [64:0] remainder_q;
  logic short_q;

  always_ff @(posedge clk_i) begin
    {high_q, low_q} <= (WideWidth'(in_data_i) << Width) + WideWidth'(Half);

    estimate_q  <= high_q[Width-1:0];
    remainder_q <= 65'(low_q) + (65'(high_q) << 32) - 65'(high_q);

    checked_q <= estimate_q;
    short_q   <= Native == 0 && remainder_q >= 65'(field_pkg::Q);

    out_data_o <= checked_q + Width'(short_q);
  end

  valid_delay #(.Cycles(Latency)) i_valid (.clk_i, .rst_ni, .valid_i(in_valid_i), .valid_o(out_valid_o));

endmodule
