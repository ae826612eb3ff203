// axi_reader keeps AXI's rules, breaks no contract of its FIFOs, hands each beat to its client, and does not jam.
//
// The clients are free: they may withdraw or change a request, and pause at any time. The base is any multiple of 4,096.
module axi_reader_checker #(
  parameter  int Clients     = 2,
  parameter  int DataWidth   = 64,
  parameter  int Outstanding = 2,
  parameter  int Longest     = 2,
  localparam int IdBits      = index_pkg::bits(Clients)
) (
  input logic                  clk_i,
  input logic                  rst_ni,
  input logic [63:0]           base_i,
  input logic [Clients-1:0]    req_valid_i,
  input logic [32*Clients-1:0] req_addr_i,
  input logic [Clients-1:0]    pause_i,
  input logic                  arready_i,
  input logic                  rvalid_i,
  input logic [IdBits-1:0]     rid_i,
  input logic [DataWidth-1:0]  rdata_i,
  input logic [1:0]            rresp_i
);

  logic [Clients-1:0] req_ready, rsp_valid, owes, due_q;
  logic [DataWidth-1:0] unused_data;
  logic [IdBits-1:0] arid;
  logic [63:0] araddr;
  logic [31:0] unused_addr;
  logic [7:0] arlen;
  logic idle, arvalid, owed, unused_error;

  axi_reader #(.Clients(Clients), .DataWidth(DataWidth), .Outstanding(Outstanding), .Longest(Longest)) i_reader (
    .clk_i, .rst_ni, .base_i, .req_valid_i, .req_ready_o(req_ready), .req_addr_i, .pause_i,
    .rsp_valid_o(rsp_valid), .rsp_data_o(unused_data), .rsp_error_o(unused_error), .rsp_addr_o(unused_addr), .idle_o(idle),
    .arvalid_o(arvalid), .arready_i, .arid_o(arid), .araddr_o(araddr), .arlen_o(arlen),
    .rvalid_i, .rid_i, .rdata_i, .rresp_i, .owed_o(owed)
  );
  read_port_checker #(.Ids(Clients), .DataWidth(DataWidth), .Outstanding(Outstanding), .Longest(Longest)) i_memory (
    .clk_i, .rst_ni, .arvalid_i(arvalid), .arready_i, .arid_i(arid), .araddr_i(araddr), .arlen_i(arlen),
    .rvalid_i, .rid_i, .owes_o(owes)
  );

  // A burst fills, and then passes a FIFO and the arbiter.
  jam_checker #(.Cycles(Longest + latency_pkg::Fifo)) i_jam (
    .clk_i, .rst_ni, .silent_i(!idle && !arvalid && !(|owes) && !(|pause_i) && !(|rsp_valid))
  );

  always @(posedge clk_i) begin
    due_q <= rst_ni && rvalid_i ? Clients'(1) << rid_i : Clients'(0);

    if (rst_ni) begin
      assume (base_i % 64'd4096 == 64'd0);

      assert (rsp_valid == due_q);
      assert (owed == (arvalid || |owes));
      if (idle) assert (!arvalid && !(|owes) && !(|rsp_valid) && req_ready == ~pause_i);

      cover (&owes && |(req_valid_i & ~req_ready & ~pause_i));
    end
  end

endmodule
