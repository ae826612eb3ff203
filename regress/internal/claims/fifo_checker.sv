// A fifo gives each item once, in order and on time, and has the room that it states. Nothing is assumed.
//
// The checker follows one item at a time. The prover chooses which, so what holds for that one holds for all.
module fifo_checker #(
  parameter int Width      = 4,
  parameter int Depth      = 3,
  parameter int Registered = 0
) (
  input logic             clk_i,
  input logic             rst_ni,
  input logic             in_valid_i,
  input logic [Width-1:0] in_data_i,
  input logic             out_ready_i,
  input logic             follow_i      // follow the item that enters
);

  localparam int Latency = Registered != 0 ? latency_pkg::RegisteredFifo : latency_pkg::Fifo;
  localparam int CountBits = $clog2(Depth + 4);

  logic [Width-1:0] out_data, item_q;
  logic [CountBits-1:0] held_q, ahead_q;  // all items, and those before the followed one
  logic [Latency-1:0] age_q;              // bit i: it entered more than i cycles ago
  logic in_ready, out_valid, enters, leaves, following_q, first;

  fifo #(.Width(Width), .Depth(Depth), .Registered(Registered)) i_fifo (
    .clk_i, .rst_ni, .in_valid_i, .in_ready_o(in_ready), .in_data_i,
    .out_valid_o(out_valid), .out_ready_i, .out_data_o(out_data)
  );

  assign enters = in_valid_i && in_ready;
  assign leaves = out_valid && out_ready_i;
  assign first = following_q && ahead_q == CountBits'(0);

  always @(posedge clk_i) begin
    held_q <= rst_ni ? held_q + CountBits'(enters) - CountBits'(leaves) : CountBits'(0);
    following_q <= rst_ni && (following_q ? !(first && leaves) : enters && follow_i);
    if (!following_q) item_q <= in_data_i;
    ahead_q <= (following_q ? ahead_q : held_q) - CountBits'(leaves);
    age_q <= following_q ? Latency'({age_q, 1'b1}) : Latency'(1);

    if (rst_ni) begin
      if (out_valid) assert (held_q != CountBits'(0));
      if (first) assert (out_valid == age_q[Latency-1]);
      if (first && out_valid) assert (out_data == item_q);
      if (Registered == 0) assert (in_ready == (held_q < CountBits'(Depth) + CountBits'(out_valid)));
      if (held_q < CountBits'(Depth)) assert (in_ready);

      cover (held_q == CountBits'(Depth + 1 + Registered) && in_valid_i);
      cover (following_q && ahead_q == CountBits'(Depth));
      cover (first && leaves && enters);
    end
  end

endmodule
