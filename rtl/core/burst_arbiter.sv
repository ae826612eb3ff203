// Drives an AXI address channel with the bursts of several clients. The lowest that asks goes first,
// and its number is the ID.
module burst_arbiter #(
  parameter  int Clients   = 3,
  parameter  int DataWidth = 64,
  localparam int IdBits    = index_pkg::bits(Clients)
) (
  input  logic                  clk_i,
  input  logic                  rst_ni,
  input  logic [63:0]           base_i,       // the byte address of beat 0
  input  logic                  enable_i,
  input  logic [Clients-1:0]    in_valid_i,
  output logic [Clients-1:0]    in_ready_o,
  input  logic [32*Clients-1:0] in_addr_i,
  input  logic [4*Clients-1:0]  in_len_i,
  output logic                  out_valid_o,
  input  logic                  out_ready_i,
  output logic [IdBits-1:0]     out_id_o,     // these three hold until the next grant
  output logic [63:0]           out_addr_o,
  output logic [7:0]            out_len_o
);

  logic [IdBits-1:0] winner;
  logic grant;

  for (genvar i = 0; i < Clients; i++) begin : gen_client
    logic [IdBits-1:0] first;  // of the clients from i up
    if (i == Clients - 1) begin : gen_last
      assign first = IdBits'(i);
    end else begin : gen_earlier
      assign first = in_valid_i[i] ? IdBits'(i) : gen_client[i+1].first;
    end
  end

  assign winner = gen_client[0].first;
  assign grant = enable_i && in_valid_i != '0 && (!out_valid_o || out_ready_i);
  assign in_ready_o = grant ? Clients'(1) << winner : '0;

  always_ff @(posedge clk_i) begin
    if (grant) begin
      out_id_o   <= winner;
      out_addr_o <= base_i + (64'(in_addr_i[32*winner+:32]) << $clog2(DataWidth / 8));
      out_len_o  <= 8'(in_len_i[4*winner+:4]);
    end
    out_valid_o <= rst_ni && (grant || (out_valid_o && !out_ready_i));
  end

endmodule
