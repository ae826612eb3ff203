// Reads beats from a read-only AXI4 port, as far ahead of their use as it has room for.
//
// run_i is as in key_reader. Throughput: a beat a cycle.
module key_port #(
  parameter int Width       = 1024,
  parameter int Ahead       = 256,
  parameter int Outstanding = 16,  // these three are axi_reader's
  parameter int Longest     = 16,
  parameter int Slices      = 0
) (
  input  logic             clk_i,
  input  logic             rst_ni,
  input  logic             run_i,
  input  logic [63:0]      base_i,
  input  logic             req_valid_i,
  output logic             req_ready_o,
  input  logic [31:0]      req_addr_i,    // in beats
  output logic             rsp_valid_o,
  input  logic             rsp_ready_i,
  output logic [Width-1:0] rsp_data_o,
  output logic             error_o,
  output logic [31:0]      error_addr_o,  // in beats
  output logic             idle_o,

  output logic             arvalid_o,
  input  logic             arready_i,
  output logic [63:0]      araddr_o,
  output logic [7:0]       arlen_o,
  input  logic             rvalid_i,
  input  logic [Width-1:0] rdata_i,
  input  logic [1:0]       rresp_i,
  output logic             owed_o
);

  logic [Width-1:0] arrived_data;
  logic no_room, arrived, refused, unused_empty, unused_id, unused_ready;

  assign error_o = arrived && refused;

  occupancy #(.Capacity(Ahead)) i_reserved (
    .clk_i, .rst_ni(run_i), .add_i(req_valid_i && req_ready_o), .remove_i(rsp_valid_o && rsp_ready_i),
    .empty_o(unused_empty), .full_o(no_room)
  );
  axi_reader #(.Clients(1), .DataWidth(Width), .Outstanding(Outstanding), .Longest(Longest), .Slices(Slices)) i_reader (
    .clk_i, .rst_ni, .base_i, .req_valid_i, .req_ready_o, .req_addr_i, .pause_i(no_room),
    .rsp_valid_o(arrived), .rsp_data_o(arrived_data), .rsp_error_o(refused), .rsp_addr_o(error_addr_o), .idle_o,
    .arvalid_o, .arready_i, .arid_o(unused_id), .araddr_o, .arlen_o, .rvalid_i, .rid_i(1'b0), .rdata_i, .rresp_i,
    .owed_o
  );
  fifo #(.Width(Width), .Depth(Ahead), .NeverFull(1)) i_beats (
    .clk_i, .rst_ni(run_i), .in_valid_i(arrived), .in_ready_o(unused_ready), .in_data_i(arrived_data),
    .out_valid_o(rsp_valid_o), .out_ready_i(rsp_ready_i), .out_data_o(rsp_data_o)
  );

endmodule
