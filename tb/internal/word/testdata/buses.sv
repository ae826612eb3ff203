// Each bus is there as a RAM of 16 words, which refuses the last, and as plain wires from a_ to b_.
module buses (
    input logic clk, rst,

    input logic p_psel, p_penable, p_pwrite, input logic [7:0] p_paddr, input logic [31:0] p_pwdata, input logic [3:0] p_pstrb,
    output logic p_pready, p_pslverr, output logic [31:0] p_prdata,

    input logic c_cyc_i, c_stb_i, c_we_i, input logic [5:0] c_adr_i, input logic [31:0] c_dat_i, input logic [3:0] c_sel_i,
    output logic c_ack_o, c_err_o, output logic [31:0] c_dat_o,

    input logic q_cyc, q_stb, q_we, input logic [7:0] q_addr, input logic [31:0] q_wdata, input logic [3:0] q_sel,
    output logic q_ack, q_err, q_stall, output logic [31:0] q_rdata,

    input logic a_psel, a_penable, a_pwrite, input logic [7:0] a_paddr, input logic [31:0] a_pwdata, input logic [3:0] a_pstrb,
    output logic a_pready, a_pslverr, output logic [31:0] a_prdata,
    output logic b_psel, b_penable, b_pwrite, output logic [7:0] b_paddr, output logic [31:0] b_pwdata, output logic [3:0] b_pstrb,
    input logic b_pready, b_pslverr, input logic [31:0] b_prdata,

    input logic a_cyc, a_stb, a_we, input logic [7:0] a_adr, input logic [15:0] a_dat_w, input logic [1:0] a_sel,
    output logic a_ack, a_err, a_stall, output logic [15:0] a_dat_r,
    output logic b_cyc, b_stb, b_we, output logic [7:0] b_adr, output logic [15:0] b_dat_w, output logic [1:0] b_sel,
    input logic b_ack, b_err, b_stall, input logic [15:0] b_dat_r
);
  assign {b_psel, b_penable, b_pwrite, b_paddr, b_pwdata, b_pstrb} = {a_psel, a_penable, a_pwrite, a_paddr, a_pwdata, a_pstrb};
  assign {a_pready, a_pslverr, a_prdata} = {b_pready, b_pslverr, b_prdata};
  assign {b_cyc, b_stb, b_we, b_adr, b_dat_w, b_sel} = {a_cyc, a_stb, a_we, a_adr, a_dat_w, a_sel};
  assign {a_ack, a_err, a_stall, a_dat_r} = {b_ack, b_err, b_stall, b_dat_r};

  // APB has one wait state.
  wire p_take = p_psel && p_penable && !p_pready;
  ram p_ram (clk, rst, p_take, p_pwrite, p_paddr[5:2], p_pwdata, p_pstrb, p_prdata);
  always_ff @(posedge clk) {p_pready, p_pslverr} <= rst ? 2'b00 : {p_take, p_take && &p_paddr[5:2]};

  // Classic Wishbone has addresses of words.
  wire c_take = c_cyc_i && c_stb_i && !c_ack_o && !c_err_o;
  ram c_ram (clk, rst, c_take, c_we_i, c_adr_i[3:0], c_dat_i, c_sel_i, c_dat_o);
  always_ff @(posedge clk) {c_ack_o, c_err_o} <= rst || !c_take ? 2'b00 : {~&c_adr_i[3:0], &c_adr_i[3:0]};

  // Pipelined Wishbone stalls in every fourth cycle.
  logic [1:0] phase;
  wire q_take = q_cyc && q_stb && !q_stall;
  assign q_stall = phase == 0;
  ram q_ram (clk, rst, q_take, q_we, q_addr[5:2], q_wdata, q_sel, q_rdata);
  always_ff @(posedge clk) phase <= rst ? 2'd0 : phase + 2'd1;
  always_ff @(posedge clk) {q_ack, q_err} <= rst || !q_take ? 2'b00 : {~&q_addr[5:2], &q_addr[5:2]};
endmodule

module ram (input logic clk, rst, take, write, input logic [3:0] addr, input logic [31:0] data, input logic [3:0] lanes, output logic [31:0] read);
  logic [511:0] words;
  always @(posedge clk) begin
    read <= words[32*addr+:32];
    if (rst) words <= 0;
    else for (int i = 0; i < 4; i++) if (take && write && lanes[i]) words[32*addr+8*i+:8] <= data[8*i+:8];
  end
endmodule
