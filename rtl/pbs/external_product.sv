// The external product of a GLWE ciphertext and a GGSW key.
//
// Levels NTTs transform the digits of each input polynomial (a row) into ping-pong buffers. When
// the last row arrives, (K + 1) * Levels multipliers a lane and an adder tree give one output
// polynomial (a column) after another, and one inverse NTT takes them back.
//
// In and out: K + 1 polynomials, body last, strided (lane j of beat t is coefficient j * N/T + t),
// in [0, q). Beats may have gaps between them. With Native they are any words, and the key has been
// scaled by q/2^64. Each coefficient of the product leaves the field through field_to_word.
//
// The key is read as from a RAM: key_data_i answers key_read_o in the next cycle. It is in the NTT
// domain and scaled by 1/N. Its words are in the order [column][slot][level][row], and a beat is T
// slots. Each ciphertext reads every beat once, in order, and reads no beat before it has taken in
// the beat of the same number.
//
// Throughput: a ciphertext every (K + 1) * N/T cycles. Latency: latency_pkg::external_product.
module external_product #(
  parameter  int N        = 1024,  // coefficients in a polynomial
  parameter  int T        = 2,     // coefficients in a beat
  parameter  int K        = 1,     // mask polynomials in a ciphertext
  parameter  int BaseLog  = 10,    // bits in a digit
  parameter  int Levels   = 2,     // digits in a coefficient
  parameter  int ShiftNtt = 1,     // ntt's
  parameter  int Native   = 0,     // 1: ciphertexts are modulo 2^64
  localparam int Terms    = Levels * (K + 1),
  localparam int KeyBeats = (K + 1) * latency_pkg::beats(N, T)
) (
  input  logic                        clk_i,
  input  logic                        rst_ni,
  input  logic                        in_valid_i,
  input  logic [64*T-1:0]             in_data_i,
  output logic                        key_read_o,
  output logic [$clog2(KeyBeats)-1:0] key_beat_o,
  input  logic [64*T*Terms-1:0]       key_data_i,
  output logic                        out_valid_o,
  output logic [64*T-1:0]             out_data_o
);

  // verilator lint_off UNUSEDPARAM
  localparam int Latency = latency_pkg::external_product(N, T, K, Levels, ShiftNtt) + latency_pkg::from_field(Native);
  // verilator lint_on UNUSEDPARAM
  localparam int Beats = latency_pkg::beats(N, T);
  localparam int BeatBits = $clog2(Beats);
  localparam int RowBits = index_pkg::bits(K + 1);

  shape_guard #(.N(N), .T(T), .K(K)) i_guard ();

  logic [T-1:0] digits_valid, sum_valid;
  logic [Levels-1:0] level_valid;
  logic [64*T-1:0] sums;

  for (genvar j = 0; j < T; j++) begin : gen_decompose
    logic [64*Levels-1:0] digits;
    decompose #(.BaseLog(BaseLog), .Levels(Levels), .Native(Native)) i_decompose (
      .clk_i, .rst_ni, .in_valid_i, .in_data_i(in_data_i[64*j+:64]),
      .out_valid_o(digits_valid[j]), .out_data_o(digits)
    );
  end

  // Column 0 is read a cycle behind the writing of the last row. The others follow at full rate.
  logic [BeatBits-1:0] write_beat, read_beat;
  logic [RowBits-1:0] row, column;
  logic write, row_done, write_done, column_done, read_done;
  logic write_bank_q, read_bank_q, last_row_q, key_valid_q, operands_valid_q;
  logic [64*T*Terms-1:0] key_q;

  assign write = &level_valid;
  assign key_read_o = last_row_q || column != '0;
  assign key_beat_o = {column, read_beat};

  counter #(.Count(Beats)) i_write_beat (.clk_i, .rst_ni, .step_i(write), .value_o(write_beat), .wrap_o(row_done));
  counter #(.Count(K + 1)) i_row (.clk_i, .rst_ni, .step_i(row_done), .value_o(row), .wrap_o(write_done));
  counter #(.Count(Beats)) i_read_beat (.clk_i, .rst_ni, .step_i(key_read_o), .value_o(read_beat), .wrap_o(column_done));
  counter #(.Count(K + 1)) i_column (.clk_i, .rst_ni, .step_i(column_done), .value_o(column), .wrap_o(read_done));

  always_ff @(posedge clk_i) begin
    key_q <= key_data_i;
    if (!rst_ni) begin
      write_bank_q     <= 1'b0;
      read_bank_q      <= 1'b0;
      last_row_q       <= 1'b0;
      key_valid_q      <= 1'b0;
      operands_valid_q <= 1'b0;
    end else begin
      write_bank_q     <= write_bank_q ^ write_done;
      read_bank_q      <= read_bank_q ^ read_done;
      last_row_q       <= write && row == RowBits'(K);
      key_valid_q      <= key_read_o;
      operands_valid_q <= key_valid_q;
    end
  end

  for (genvar level = 0; level < Levels; level++) begin : gen_level
    logic [64*T-1:0] digits, slots;

    for (genvar j = 0; j < T; j++) begin : gen_lane
      assign digits[64*j+:64] = gen_decompose[j].digits[64*level+:64];
    end

    ntt #(.N(N), .T(T), .ShiftNtt(ShiftNtt)) i_ntt (
      .clk_i, .rst_ni, .in_valid_i(&digits_valid), .in_data_i(digits),
      .out_valid_o(level_valid[level]), .out_data_o(slots)
    );

    for (genvar r = 0; r <= K; r++) begin : gen_row
      logic [64*T-1:0] stored;
      ram #(.Width(64 * T), .Depth(2 * Beats), .Registered(1), .NeverCollides(1)) i_banks (
        .clk_i,
        .write_i(write && row == RowBits'(r)), .write_addr_i({write_bank_q, write_beat}), .write_data_i(slots),
        .read_i(key_read_o), .read_addr_i({read_bank_q, read_beat}), .read_data_o(stored)
      );
    end
  end

  for (genvar j = 0; j < T; j++) begin : gen_multiply
    logic [64*Terms-1:0] operands;

    for (genvar i = 0; i < Terms; i++) begin : gen_term
      assign operands[64*i+:64] = gen_level[i/(K+1)].gen_row[i%(K+1)].stored[64*j+:64];
    end

    dot_product #(.Terms(Terms)) i_dot_product (
      .clk_i, .rst_ni, .in_valid_i(operands_valid_q), .in_a_i(operands), .in_b_i(key_q[64*Terms*j+:64*Terms]),
      .out_valid_o(sum_valid[j]), .out_data_o(sums[64*j+:64])
    );
  end

  logic product_valid;
  logic [64*T-1:0] product;

  intt #(.N(N), .T(T), .ShiftNtt(ShiftNtt)) i_intt (
    .clk_i, .rst_ni, .in_valid_i(&sum_valid), .in_data_i(sums), .out_valid_o(product_valid), .out_data_o(product)
  );

  if (Native != 0) begin : gen_native
    logic [T-1:0] lane_valid;

    for (genvar j = 0; j < T; j++) begin : gen_lane
      field_to_word i_scale (
        .clk_i, .rst_ni, .in_valid_i(product_valid), .in_data_i(product[64*j+:64]),
        .out_valid_o(lane_valid[j]), .out_data_o(out_data_o[64*j+:64])
      );
    end

    assign out_valid_o = &lane_valid;
  end else begin : gen_field
    assign out_valid_o = product_valid;
    assign out_data_o = product;
  end

endmodule
