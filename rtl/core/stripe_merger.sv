// Joins the streams of several ports, which hold the stripes of each key in turn, the first port the first stripe.
//
// A stripe must leave faster than its port delivers, so each port gathers Gather beats into one, and queues two stripes.
// Throughput: a gathered beat a cycle.
module stripe_merger #(
  parameter int Ports  = 3,
  parameter int Words  = 4,    // in a port's beat
  parameter int Gather = 4,    // a power of two that divides the next two
  parameter int Stripe = 16,   // beats
  parameter int Beats  = 1024  // in a key
) (
  input  logic                       clk_i,
  input  logic                       rst_ni,
  input  logic [Ports-1:0]           in_valid_i,
  output logic [Ports-1:0]           in_ready_o,
  input  logic [64*Words*Ports-1:0]  in_data_i,
  output logic                       out_valid_o,
  input  logic                       out_ready_i,
  output logic [64*Words*Gather-1:0] out_data_o
);

  localparam int Width = 64 * Words * Gather;
  localparam int PortBits = index_pkg::bits(Ports);

  logic [Ports-1:0] queued;
  logic [Width*Ports-1:0] heads;
  logic [PortBits-1:0] port;
  logic [index_pkg::bits(Stripe/Gather)-1:0] unused_in_stripe;
  logic [index_pkg::bits(Beats/Gather)-1:0] unused_in_key;
  logic leaves, stripe_done, key_done, unused_wrap;

  assign out_valid_o = queued[port];
  assign out_data_o = heads[Width*port+:Width];
  assign leaves = out_valid_o && out_ready_i;

  counter #(.Count(Beats / Gather)) i_key (.clk_i, .rst_ni, .step_i(leaves), .value_o(unused_in_key), .wrap_o(key_done));
  counter #(.Count(Stripe / Gather)) i_stripe (
    .clk_i, .rst_ni(rst_ni && !key_done), .step_i(leaves), .value_o(unused_in_stripe), .wrap_o(stripe_done)
  );
  counter #(.Count(Ports)) i_port (.clk_i, .rst_ni(rst_ni && !key_done), .step_i(stripe_done), .value_o(port), .wrap_o(unused_wrap));

  for (genvar p = 0; p < Ports; p++) begin : gen_port
    logic [Width-1:0] gathered;
    logic valid, ready;

    gearbox #(.InWords(Words), .OutWords(Words * Gather)) i_gather (
      .clk_i, .rst_ni, .in_valid_i(in_valid_i[p]), .in_ready_o(in_ready_o[p]), .in_data_i(in_data_i[64*Words*p+:64*Words]),
      .out_valid_o(valid), .out_ready_i(ready), .out_data_o(gathered)
    );
    fifo #(.Width(Width), .Depth(2 * Stripe / Gather)) i_stripes (
      .clk_i, .rst_ni, .in_valid_i(valid), .in_ready_o(ready), .in_data_i(gathered),
      .out_valid_o(queued[p]), .out_ready_i(out_ready_i && port == PortBits'(p)), .out_data_o(heads[Width*p+:Width])
    );
  end

endmodule
