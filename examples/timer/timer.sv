// A periodic timer with an interrupt, behind an AXI4-Lite port.
//
//   0x0 CONTROL  bit 0 runs the timer; while it is 0, COUNT is held at 0
//   0x4 LIMIT    COUNT goes from 0 to LIMIT and starts again
//   0x8 COUNT    read only: a write gets SLVERR
//   0xc STATUS   bit 0, which is irq_o, is set when COUNT starts again; write 1 to clear it
//
// Every register resets to 0. Any other address gets DECERR.
module timer (
    input  logic clk_i,
    input  logic rst_ni,  // synchronous, active low
    output logic irq_o,

    input  logic        s_axil_awvalid,
    output logic        s_axil_awready,
    input  logic [ 7:0] s_axil_awaddr,
    input  logic        s_axil_wvalid,
    output logic        s_axil_wready,
    input  logic [31:0] s_axil_wdata,
    input  logic [ 3:0] s_axil_wstrb,
    output logic        s_axil_bvalid,
    input  logic        s_axil_bready,
    output logic [ 1:0] s_axil_bresp,
    input  logic        s_axil_arvalid,
    output logic        s_axil_arready,
    input  logic [ 7:0] s_axil_araddr,
    output logic        s_axil_rvalid,
    input  logic        s_axil_rready,
    output logic [31:0] s_axil_rdata,
    output logic [ 1:0] s_axil_rresp
);
  localparam logic [7:0] Control = 8'h0, Limit = 8'h4, Count = 8'h8, Status = 8'hc;
  localparam logic [1:0] Okay = 2'd0, SlvErr = 2'd2, DecErr = 2'd3;

  logic run_q, write_q, expired, write_bit0;
  logic [31:0] limit_q, count_q, strobed;
  logic [7:0] write_address, read_address;

  // A write's address and data are accepted together, a cycle after both have come.
  assign s_axil_awready = write_q;
  assign s_axil_wready = write_q;
  assign s_axil_arready = !s_axil_rvalid;

  assign write_address = s_axil_awaddr & ~8'h3;
  assign read_address = s_axil_araddr & ~8'h3;
  assign strobed = {{8{s_axil_wstrb[3]}}, {8{s_axil_wstrb[2]}}, {8{s_axil_wstrb[1]}}, {8{s_axil_wstrb[0]}}};
  assign write_bit0 = write_q && s_axil_wstrb[0];
  assign expired = run_q && count_q >= limit_q;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {run_q, irq_o, limit_q, count_q} <= '0;
    end else begin
      count_q <= run_q && !expired ? count_q + 1 : 0;
      if (write_bit0 && write_address == Control) run_q <= s_axil_wdata[0];
      if (write_q && write_address == Limit) limit_q <= (limit_q & ~strobed) | (s_axil_wdata & strobed);
      if (write_bit0 && write_address == Status && s_axil_wdata[0]) irq_o <= 1'b0;
      if (expired) irq_o <= 1'b1;
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {write_q, s_axil_bvalid, s_axil_rvalid} <= '0;
    end else begin
      write_q <= s_axil_awvalid && s_axil_wvalid && !write_q && !s_axil_bvalid;
      s_axil_bvalid <= write_q || (s_axil_bvalid && !s_axil_bready);
      s_axil_rvalid <= s_axil_rvalid ? !s_axil_rready : s_axil_arvalid;
    end
    if (write_q) s_axil_bresp <= write_address > Status ? DecErr : write_address == Count ? SlvErr : Okay;
    if (s_axil_arready) begin
      s_axil_rresp <= read_address > Status ? DecErr : Okay;
      case (read_address)
        Control: s_axil_rdata <= {31'b0, run_q};
        Limit:   s_axil_rdata <= limit_q;
        Count:   s_axil_rdata <= count_q;
        Status:  s_axil_rdata <= {31'b0, irq_o};
        default: s_axil_rdata <= '0;
      endcase
    end
  end
endmodule
