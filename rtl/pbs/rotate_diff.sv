// f * (X^amount - 1), modulo X^N + 1. Ports, order and throughput are poly_rotate's.
//
// Latency: latency_pkg::rotate_diff.
module rotate_diff #(
  parameter int N      = 1024,
  parameter int T      = 2,
  parameter int Native = 0
) (
  input  logic               clk_i,
  input  logic               rst_ni,
  input  logic               in_valid_i,
  input  logic [64*T-1:0]    in_data_i,
  input  logic [$clog2(N):0] in_amount_i,
  output logic               out_valid_o,
  output logic [64*T-1:0]    out_data_o
);

  localparam int RotateLatency = latency_pkg::poly_rotate(N, T);

  logic rotated_valid, unused_ready, unused_valid;
  logic [64*T-1:0] rotated, original;
  logic [T-1:0] lane_valid;

  poly_rotate #(.N(N), .T(T), .Native(Native)) i_rotate (
    .clk_i, .rst_ni, .in_valid_i, .in_data_i, .in_amount_i, .out_valid_o(rotated_valid), .out_data_o(rotated)
  );
  fifo #(.Width(64 * T), .Depth(RotateLatency), .NeverFull(1), .NeverEmpty(1), .Registered(1)) i_original (
    .clk_i, .rst_ni, .in_valid_i, .in_ready_o(unused_ready), .in_data_i,
    .out_valid_o(unused_valid), .out_ready_i(rotated_valid), .out_data_o(original)
  );

  for (genvar j = 0; j < T; j++) begin : gen_lane
    modsub #(.Native(Native)) i_subtract (
      .clk_i, .rst_ni, .in_valid_i(rotated_valid), .in_a_i(rotated[64*j+:64]), .in_b_i(original[64*j+:64]),
      .out_valid_o(lane_valid[j]), .out_data_o(out_data_o[64*j+:64])
    );
  end

  assign out_valid_o = &lane_valid;

endmodule
