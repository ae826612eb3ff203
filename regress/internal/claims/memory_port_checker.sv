// Stands for a memory that gives one response for each request, in a later cycle. That is all that it assumes.
//
// It asserts that at most Most requests are outstanding, so that its count cannot wrap.
module memory_port_checker #(
  parameter int Most = 4
) (
  input  logic clk_i,
  input  logic rst_ni,
  input  logic request_i,
  input  logic rsp_valid_i,
  input  logic rsp_ready_i,
  output logic owes_o
);

  localparam int CountBits = $clog2(Most + 1);

  logic [CountBits-1:0] owed_q;

  assign owes_o = owed_q != CountBits'(0);

  always @(posedge clk_i) begin
    owed_q <= rst_ni ? owed_q + CountBits'(request_i) - CountBits'(rsp_valid_i && rsp_ready_i) : CountBits'(0);

    if (rst_ni) begin
      if (rsp_valid_i) assume (owes_o);
      if (request_i) assert (owed_q < CountBits'(Most));
      cover (owed_q == CountBits'(Most));
    end
  end

endmodule
