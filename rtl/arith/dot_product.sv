// The sum of a[i] * b[i] mod q, by Terms multipliers and a tree of adders.
//
// Element i is bits [64*i +: 64], in [0, q).
// Throughput: a sum a cycle. Latency: latency_pkg::dot_product.
module dot_product #(
  parameter int Terms  = 4,
  parameter int Native = 0   // 1: modulo 2^64, for any words
) (
  input  logic                clk_i,
  input  logic                rst_ni,
  input  logic                in_valid_i,
  input  logic [64*Terms-1:0] in_a_i,
  input  logic [64*Terms-1:0] in_b_i,
  output logic                out_valid_o,
  output logic [63:0]         out_data_o
);

  localparam int Height = $clog2(Terms);

  // Node i of tier h sums the products from i * 2^h up to (i + 1) * 2^h.
  for (genvar h = 0; h <= Height; h++) begin : gen_tier
    for (genvar i = 0; i == 0 || (i << h) < Terms; i++) begin : gen_node
      logic valid;
      logic [63:0] sum;

      if (h == 0) begin : gen_product
        modmul #(.Native(Native)) i_multiply (
          .clk_i, .rst_ni, .in_valid_i, .in_a_i(in_a_i[64*i+:64]), .in_b_i(in_b_i[64*i+:64]),
          .out_valid_o(valid), .out_data_o(sum)
        );
      end else if (((2 * i + 1) << (h - 1)) < Terms) begin : gen_pair
        modadd #(.Native(Native)) i_add (
          .clk_i, .rst_ni,
          .in_valid_i(gen_tier[h-1].gen_node[2*i].valid && gen_tier[h-1].gen_node[2*i+1].valid),
          .in_a_i(gen_tier[h-1].gen_node[2*i].sum), .in_b_i(gen_tier[h-1].gen_node[2*i+1].sum),
          .out_valid_o(valid), .out_data_o(sum)
        );
      end else begin : gen_single
        valid_delay #(.Cycles(latency_pkg::ModAdd)) i_valid (
          .clk_i, .rst_ni, .valid_i(gen_tier[h-1].gen_node[2*i].valid), .valid_o(valid)
        );
        delay_line #(.Cycles(latency_pkg::ModAdd)) i_sum (
          .clk_i, .rst_ni, .data_i(gen_tier[h-1].gen_node[2*i].sum), .data_o(sum)
        );
      end
    end
  end

  assign out_valid_o = gen_tier[Height].gen_node[0].valid;
  assign out_data_o  = gen_tier[Height].gen_node[0].sum;

endmodule
