// Turns AXI4-Lite into single-cycle accesses to 64 registers of 32 bits, one read and one write at a time.
module axil_subordinate (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        awvalid_i,
  output logic        awready_o,
  input  logic [7:0]  awaddr_i,
  input  logic        wvalid_i,
  output logic        wready_o,
  output logic        bvalid_o,
  input  logic        bready_i,
  output logic [1:0]  bresp_o,
  input  logic        arvalid_i,
  output logic        arready_o,
  input  logic [7:0]  araddr_i,
  output logic        rvalid_o,
  input  logic        rready_i,
  output logic [31:0] rdata_o,
  output logic [1:0]  rresp_o,

  output logic        write_o,      // with the port's own data and strobes
  output logic [5:0]  write_reg_o,
  input  logic        write_ok_i,   // or else the response is SLVERR
  output logic [5:0]  read_reg_o,
  input  logic [31:0] read_data_i,
  input  logic        read_ok_i
);

  logic [1:0] unused_write_byte, unused_read_byte;

  assign {write_reg_o, unused_write_byte} = awaddr_i;
  assign {read_reg_o, unused_read_byte} = araddr_i;
  assign awready_o = write_o;
  assign wready_o = write_o;
  assign arready_o = !rvalid_o;

  // write_o is a register, as AXI allows no path from an input to an output.
  always_ff @(posedge clk_i) begin
    if (write_o) bresp_o <= {!write_ok_i, 1'b0};
    if (arvalid_i && arready_o) {rdata_o, rresp_o} <= {read_data_i, !read_ok_i, 1'b0};
    write_o  <= rst_ni && awvalid_i && wvalid_i && !write_o && !bvalid_o;
    bvalid_o <= rst_ni && (write_o || (bvalid_o && !bready_i));
    rvalid_o <= rst_ni && (rvalid_o ? !rready_i : arvalid_i);
  end

endmodule
