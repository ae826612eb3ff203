// The registers that a host sees. docs/processor.md has the map.
module control_registers #(
  parameter int N             = 1024,  // the read-only registers that describe the build
  parameter int T             = 2,
  parameter int K             = 1,
  parameter int LweDim        = 500,
  parameter int Gadgets       = 32'h0802_020a,
  parameter int RotateFirst   = 0,
  parameter int Batch         = 3,
  parameter int Window        = 64,
  parameter int Native        = 0,
  parameter int CentredSwitch = 0
) (
  input  logic        clk_i,
  input  logic        rst_ni,
  input  logic        write_i,
  input  logic [5:0]  write_reg_i,
  input  logic [31:0] write_data_i,
  input  logic [3:0]  write_strobes_i,
  output logic        write_ok_o,
  input  logic [5:0]  read_reg_i,
  output logic [31:0] read_data_o,
  output logic        read_ok_o,

  output logic [63:0] base_o,
  output logic [31:0] size_o,
  output logic [31:0] program_start_o,
  output logic [31:0] program_count_o,
  output logic [31:0] timeout_o,
  output logic        start_o,
  output logic        halted_o,

  input  logic        ready_i,
  input  logic        busy_i,
  input  logic        halt_i,
  input  logic [2:0]  cause_i,
  input  logic [31:0] fault_index_i,
  input  logic [31:0] fault_addr_i,
  input  logic [1:0]  done_i,       // bit 0 is for pbs, and 1 for keyswitch
  input  logic [1:0]  unit_busy_i,
  input  logic [1:0]  batch_i
);

  localparam logic [31:0] Id = 32'h544f_5201;  // "TOR", and the version of this map and of the instructions
  localparam logic [5:0] Control = 6'd1;
  localparam logic [5:0] FirstSetting = 6'd8;
  localparam int Settings = 6;
  localparam int Registers = 28;

  logic [32*Settings-1:0] settings_q;
  logic [32*Registers-1:0] registers;
  logic [31:0] finished_q, pbs_batches_q, ks_batches_q;
  logic [63:0] cycles_q, pbs_busy_q, ks_busy_q;
  logic [11:0] unused_page_offset;
  logic [5:0] setting;
  logic control, wants_start, settable, set;

  assign setting = write_reg_i - FirstSetting;
  assign control = write_reg_i == Control;
  assign wants_start = write_strobes_i[0] && write_data_i[0];
  assign settable = setting < 6'(Settings) && ready_i;
  assign write_ok_o = control ? ready_i || !wants_start : settable;
  assign start_o = write_i && control && wants_start && ready_i;
  assign set = write_i && settable;

  assign {timeout_o, program_count_o, program_start_o, size_o, base_o[63:12], unused_page_offset} = settings_q;
  assign base_o[11:0] = '0;

  assign registers[32*20+:32] = N;
  assign registers[32*21+:32] = T;
  assign registers[32*22+:32] = K;
  assign registers[32*23+:32] = LweDim;
  assign registers[32*24+:32] = Gadgets;
  assign registers[32*25+:32] = {29'd0, CentredSwitch != 0, Native != 0, RotateFirst != 0};
  assign registers[32*26+:32] = Batch;
  assign registers[32*27+:32] = Window;
  assign registers[32*20-1:0] = {
    ks_busy_q, pbs_busy_q, cycles_q, timeout_o, program_count_o, program_start_o, size_o, base_o,
    ks_batches_q, pbs_batches_q, fault_addr_i, fault_index_i, finished_q,
    {25'd0, cause_i, 1'b0, ready_i, halted_o, busy_i}, 32'd0, Id
  };
  assign read_ok_o = read_reg_i < 6'(Registers);
  assign read_data_o = read_ok_o ? registers[32*read_reg_i+:32] : '0;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      settings_q <= {32'd1 << 20, {(32 * Settings - 32){1'b0}}};
    end else if (set) begin
      for (int i = 0; i < 4; i++) begin
        if (write_strobes_i[i]) settings_q[32*setting+8*i+:8] <= write_data_i[8*i+:8];
      end
    end

    if (!rst_ni || start_o) begin
      {finished_q, pbs_batches_q, ks_batches_q, cycles_q, pbs_busy_q, ks_busy_q} <= '0;
    end else if (busy_i) begin
      finished_q    <= finished_q + 32'(done_i[0]) + 32'(done_i[1]);
      pbs_batches_q <= pbs_batches_q + 32'(batch_i[0]);
      ks_batches_q  <= ks_batches_q + 32'(batch_i[1]);
      cycles_q      <= cycles_q + 64'd1;
      pbs_busy_q    <= pbs_busy_q + 64'(unit_busy_i[0]);
      ks_busy_q     <= ks_busy_q + 64'(unit_busy_i[1]);
    end

    if (!rst_ni || start_o) halted_o <= 1'b0;
    else if (halt_i) halted_o <= 1'b1;
    else if (write_i && control && write_strobes_i[0] && write_data_i[1]) halted_o <= 1'b0;
  end

endmodule
