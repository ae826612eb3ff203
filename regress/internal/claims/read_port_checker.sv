// Stands for the memory behind an AXI4 read port. It asserts the rules of the address channel.
//
// It assumes only that a beat belongs to a burst that the memory has taken. IDs interleave freely, after any delay.
module read_port_checker #(
  parameter  int Ids         = 1,
  parameter  int DataWidth   = 64,
  parameter  int Outstanding = 2,  // bursts with each ID
  parameter  int Longest     = 2,
  localparam int IdBits      = index_pkg::bits(Ids)
) (
  input  logic              clk_i,
  input  logic              rst_ni,
  input  logic              arvalid_i,
  input  logic              arready_i,
  input  logic [IdBits-1:0] arid_i,
  input  logic [63:0]       araddr_i,
  input  logic [7:0]        arlen_i,
  input  logic              rvalid_i,
  input  logic [IdBits-1:0] rid_i,
  output logic [Ids-1:0]    owes_o     // a burst with this ID lacks a beat
);

  localparam int Bytes = DataWidth / 8;
  localparam int LenBits = index_pkg::bits(Longest);
  localparam int CountBits = $clog2(Outstanding + 1);

  logic [31:0] page_end;  // where the burst ends, in bytes from the start of its page
  logic [Ids-1:0] beat;

  assign page_end = 32'(araddr_i[11:0]) + (32'(arlen_i) + 32'd1) * 32'(Bytes);

  offer_checker #(.Width(IdBits + 72)) i_offer (
    .clk_i, .rst_ni, .valid_i(arvalid_i), .ready_i(arready_i), .data_i({arid_i, araddr_i, arlen_i})
  );

  for (genvar id = 0; id < Ids; id++) begin : gen_id
    logic [LenBits*Outstanding-1:0] lens_q;  // the oldest burst's is lowest
    logic [LenBits-1:0] beats_q;             // of the oldest burst, that have been given
    logic [CountBits-1:0] bursts_q, kept;
    logic offered, last;

    assign offered = arvalid_i && arid_i == IdBits'(id);
    assign beat[id] = rvalid_i && rid_i == IdBits'(id);
    assign last = beat[id] && beats_q == lens_q[LenBits-1:0];
    assign kept = bursts_q - CountBits'(last);
    assign owes_o[id] = bursts_q != CountBits'(0);

    always @(posedge clk_i) begin
      if (last) lens_q <= lens_q >> LenBits;
      for (int i = 0; i < Outstanding; i++) begin
        if (offered && kept == CountBits'(i)) lens_q[LenBits*i+:LenBits] <= LenBits'(arlen_i);
      end
      beats_q  <= rst_ni && !last ? beats_q + LenBits'(beat[id]) : LenBits'(0);
      bursts_q <= rst_ni ? kept + CountBits'(offered && arready_i) : CountBits'(0);

      if (rst_ni) begin
        if (offered) assert (bursts_q < CountBits'(Outstanding));
        cover (bursts_q == CountBits'(Outstanding) && last);
      end
    end
  end

  always @(posedge clk_i) begin
    if (rst_ni) begin
      if (rvalid_i) assume (|(beat & owes_o));

      if (arvalid_i) begin
        assert (32'(arid_i) < 32'(Ids));
        assert (32'(arlen_i) < 32'(Longest));
        assert (araddr_i % 64'(Bytes) == 64'd0);
        assert (page_end <= 32'd4096);
      end

      cover (arvalid_i && !arready_i && arlen_i == 8'(Longest - 1) && page_end == 32'd4096);
    end
  end

endmodule
