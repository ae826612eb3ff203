// A FIFO of 2**AddressWidth words between two unrelated clocks.
// The resets are synchronous and active low. Assert both, and release neither
// until each clock has had an edge.
module async_fifo #(
    parameter int Width        = 16,
    parameter int AddressWidth = 3    // at least 1
) (
    input  logic             wclk_i,
    input  logic             wrst_ni,
    input  logic             in_valid_i,
    output logic             in_ready_o,
    input  logic [Width-1:0] in_data_i,

    input  logic             rclk_i,
    input  logic             rrst_ni,
    output logic             out_valid_o,
    input  logic             out_ready_i,
    output logic [Width-1:0] out_data_o
);
  // Gray codes that are a whole FIFO apart differ in their top two bits.
  localparam logic [AddressWidth:0] OneLap = 3 << (AddressWidth - 1);

  logic [Width-1:0] words_q[2**AddressWidth];
  logic [AddressWidth-1:0] write_address, read_address;
  logic [AddressWidth:0] write_gray, read_gray, write_gray_seen, read_gray_seen;

  gray_pointer #(.Width(AddressWidth + 1)) u_write (
      .clk_i(wclk_i), .rst_ni(wrst_ni), .step_i(in_valid_i && in_ready_o),
      .address_o(write_address), .gray_o(write_gray), .other_i(read_gray), .other_o(read_gray_seen)
  );
  gray_pointer #(.Width(AddressWidth + 1)) u_read (
      .clk_i(rclk_i), .rst_ni(rrst_ni), .step_i(out_valid_o && out_ready_i),
      .address_o(read_address), .gray_o(read_gray), .other_i(write_gray), .other_o(write_gray_seen)
  );

  assign in_ready_o  = (write_gray ^ read_gray_seen) != OneLap;
  assign out_valid_o = read_gray != write_gray_seen;
  assign out_data_o  = words_q[read_address];

  always_ff @(posedge wclk_i) begin
    if (in_valid_i && in_ready_o) words_q[write_address] <= in_data_i;
  end
endmodule
