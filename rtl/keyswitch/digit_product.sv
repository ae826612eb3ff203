// The sum of digit[i] * word[i] mod q, by shifts and additions. Ports and timing are dot_product's.
//
// A digit is a field element that stands for a number from -2^(BaseLog-1) to 2^(BaseLog-1), as decompose gives them.
// Booth's recoding cuts it into rows from -2 to 2, so a row's product is a choice and a negation. The halves of the words
// have a tree of adders each, and their sum is reduced once. BaseLog is at most latency_pkg::ShiftedDigitBits.
//
// Throughput: a sum a cycle. Latency: latency_pkg::dot_product.
module digit_product #(
  parameter int Terms   = 16,
  parameter int BaseLog = 2,
  parameter int Native  = 0   // 1: the digits and the sum are modulo 2^64
) (
  input  logic                clk_i,
  input  logic                rst_ni,
  input  logic                in_valid_i,
  input  logic [64*Terms-1:0] in_a_i,  // the digits
  input  logic [64*Terms-1:0] in_b_i,  // any words
  output logic                out_valid_o,
  output logic [63:0]         out_data_o
);

  localparam int Latency = latency_pkg::dot_product(Terms);
  localparam int Rows = (BaseLog + 1) / 2;
  localparam int Leaves = Terms * Rows;
  localparam int Height = $clog2(Leaves);
  localparam int LeafBits = 32 + 2 * Rows;  // signed
  localparam int SumBits = LeafBits + Height;
  localparam int Stages = 3 + Height + 2;  // before the reduction

  if (BaseLog < 1 || BaseLog > latency_pkg::ShiftedDigitBits) begin : gen_bad_base
    BaseLog_must_be_from_1_to_8 i_stop ();
  end

  for (genvar i = 0; i < Terms; i++) begin : gen_term
    logic [2*Rows+1:0] digit_q;  // two's complement, with a 0 below it
    logic [63:0] word_q, recoded_word_q;
    logic unused_digit;

    assign unused_digit = ^in_a_i[64*i+:64];

    always_ff @(posedge clk_i) begin
      // A negative digit d is q + d, and q's low bits are 1.
      digit_q        <= {in_a_i[64*i+:2*Rows+1] - (2 * Rows + 1)'(Native == 0 && in_a_i[64*i+63]), 1'b0};
      word_q         <= in_b_i[64*i+:64];
      recoded_word_q <= word_q;
    end

    for (genvar r = 0; r < Rows; r++) begin : gen_row
      logic [2:0] row;  // two's complement
      logic once_q, twice_q, negative_q;

      assign row = {digit_q[r == Rows - 1 ? 2 * r + 3 : 2 * r + 2], digit_q[2*r+1+:2]} + 3'(digit_q[2*r]);

      always_ff @(posedge clk_i) {negative_q, twice_q, once_q} <= {row[2], row[1:0] == 2'd2, row[0]};
    end
  end

  // Node i of tier h sums the products from i * 2^h up to (i + 1) * 2^h.
  for (genvar half = 0; half < 2; half++) begin : gen_half
    for (genvar h = 0; h <= Height; h++) begin : gen_tier
      for (genvar i = 0; i == 0 || (i << h) < Leaves; i++) begin : gen_node
        logic signed [LeafBits+h-1:0] sum_q;

        if (h == 0) begin : gen_product
          logic [31:0] word;
          logic [LeafBits-1:0] size;
          logic negative;

          assign word = gen_term[i/Rows].recoded_word_q[32*half+:32];
          assign negative = gen_term[i/Rows].gen_row[i%Rows].negative_q;
          assign size = gen_term[i/Rows].gen_row[i%Rows].once_q ? LeafBits'(word)
              : gen_term[i/Rows].gen_row[i%Rows].twice_q ? LeafBits'(word) << 1 : '0;

          always_ff @(posedge clk_i) sum_q <= ((size ^ {LeafBits{negative}}) + LeafBits'(negative)) << 2 * (i % Rows);
        end else if (((2 * i + 1) << (h - 1)) < Leaves) begin : gen_pair
          always_ff @(posedge clk_i) begin
            sum_q <= (LeafBits + h)'(gen_tier[h-1].gen_node[2*i].sum_q) + (LeafBits + h)'(gen_tier[h-1].gen_node[2*i+1].sum_q);
          end
        end else begin : gen_single
          always_ff @(posedge clk_i) sum_q <= (LeafBits + h)'(gen_tier[h-1].gen_node[2*i].sum_q);
        end
      end
    end
  end

  // The biases make both sums positive, and add m * q, where m = 2^(SumBits-32). With Native they add a multiple of 2^64.
  localparam logic [SumBits:0] LowBias = (SumBits + 1)'({32'd1, 32'(Native == 0)}) << (SumBits - 32);
  localparam logic [SumBits:0] HighBias = (SumBits + 1)'({31'h7fff_ffff, Native != 0}) << (SumBits - 32);

  logic [SumBits:0] low_q, high_q, upper_q;
  logic [31:0] lower_q;
  logic [63:0] reduced;
  logic unused_valid;

  always_ff @(posedge clk_i) begin
    low_q  <= (SumBits + 1)'(gen_half[0].gen_tier[Height].gen_node[0].sum_q) + LowBias;
    high_q <= (SumBits + 1)'(gen_half[1].gen_tier[Height].gen_node[0].sum_q) + HighBias;

    lower_q <= low_q[31:0];
    upper_q <= high_q + (low_q >> 32);
  end

  modred #(.Native(Native)) i_reduce (
    .clk_i, .rst_ni, .in_valid_i(1'b1), .in_data_i(128'({upper_q, lower_q})), .out_valid_o(unused_valid), .out_data_o(reduced)
  );
  // So the key switch's latency does not depend on its base.
  delay_line #(.Cycles(Latency - Stages - latency_pkg::ModRed)) i_wait (.clk_i, .rst_ni, .data_i(reduced), .data_o(out_data_o));
  valid_delay #(.Cycles(Latency)) i_valid (.clk_i, .rst_ni, .valid_i(in_valid_i), .valid_o(out_valid_o));

endmodule
