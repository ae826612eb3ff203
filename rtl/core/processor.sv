// The TFHE processor: runs a program of PBS, KS and MULADD instructions from memory.
//
// The memory ends as if the instructions had run one by one. In fact pbs and keyswitch work at once,
// each on batches that the scheduler picks from a window of instructions. isa_pkg has the encoding,
// and docs/processor.md the registers and the faults.
//
// Each key may be striped over several ports. Every signal of its bus then has a slice for each port.
//
// All manager ports reach one memory, and a write must be visible on all once it has its
// response. They never stall a response. A reset abandons the run, and must reset the buses too.
//
// Throughput: an independent PBS and KS every LweDim * (K + 1) * N/T cycles.
module processor #(
  parameter int N             = 1024,  // these seven are pbs's
  parameter int T             = 2,
  parameter int K             = 1,
  parameter int BaseLog       = 10,
  parameter int Levels        = 2,
  parameter int LweDim        = 500,
  parameter int RotateFirst   = 0,
  parameter int SwitchBaseLog = 2,     // the key switch's gadget
  parameter int SwitchLevels  = 8,
  parameter int KeyBusWidth   = N < 16 ? 64 * N : 1024,  // bits of data for each key, over all of its ports
  parameter int Batch         = latency_pkg::processor_batch(N, T, K, Levels, SwitchLevels, KeyBusWidth),
  parameter int Window        = 1 << $clog2(12 * Batch),  // instructions: enough for four batches of three each
  parameter int ShiftNtt      = 1,     // ntt's
  parameter int KeyPorts      = 1,     // AXI ports for each key
  parameter int AxiSlices     = 0,     // 1: register slices on the AXI ports
  parameter int Native        = 0,     // these two are pbs's
  parameter int CentredSwitch = 0
) (
  input  logic                   clk_i,
  input  logic                   rst_ni,
  output logic                   irq_o,  // a run has ended

  // AXI4-Lite: the registers.
  input  logic                   s_axil_awvalid_i,
  output logic                   s_axil_awready_o,
  input  logic [7:0]             s_axil_awaddr_i,
  input  logic                   s_axil_wvalid_i,
  output logic                   s_axil_wready_o,
  input  logic [31:0]            s_axil_wdata_i,
  input  logic [3:0]             s_axil_wstrb_i,
  output logic                   s_axil_bvalid_o,
  input  logic                   s_axil_bready_i,
  output logic [1:0]             s_axil_bresp_o,
  input  logic                   s_axil_arvalid_i,
  output logic                   s_axil_arready_o,
  input  logic [7:0]             s_axil_araddr_i,
  output logic                   s_axil_rvalid_o,
  input  logic                   s_axil_rready_i,
  output logic [31:0]            s_axil_rdata_o,
  output logic [1:0]             s_axil_rresp_o,

  // AXI4: instructions, ciphertexts and tables. ID 0 is pbs, 1 keyswitch and 2 the fetch.
  output logic                   m_axi_data_arvalid_o,
  input  logic                   m_axi_data_arready_i,
  output logic [1:0]             m_axi_data_arid_o,
  output logic [63:0]            m_axi_data_araddr_o,
  output logic [7:0]             m_axi_data_arlen_o,
  output logic [2:0]             m_axi_data_arsize_o,
  output logic [1:0]             m_axi_data_arburst_o,
  output logic [2:0]             m_axi_data_arprot_o,
  input  logic                   m_axi_data_rvalid_i,
  output logic                   m_axi_data_rready_o,
  input  logic [1:0]             m_axi_data_rid_i,
  input  logic [63:0]            m_axi_data_rdata_i,
  input  logic [1:0]             m_axi_data_rresp_i,
  input  logic                   m_axi_data_rlast_i,
  output logic                   m_axi_data_awvalid_o,
  input  logic                   m_axi_data_awready_i,
  output logic                   m_axi_data_awid_o,
  output logic [63:0]            m_axi_data_awaddr_o,
  output logic [7:0]             m_axi_data_awlen_o,
  output logic [2:0]             m_axi_data_awsize_o,
  output logic [1:0]             m_axi_data_awburst_o,
  output logic [2:0]             m_axi_data_awprot_o,
  output logic                   m_axi_data_wvalid_o,
  input  logic                   m_axi_data_wready_i,
  output logic [63:0]            m_axi_data_wdata_o,
  output logic [7:0]             m_axi_data_wstrb_o,
  output logic                   m_axi_data_wlast_o,
  input  logic                   m_axi_data_bvalid_i,
  output logic                   m_axi_data_bready_o,
  input  logic                   m_axi_data_bid_i,
  input  logic [1:0]             m_axi_data_bresp_i,

  // AXI4, read-only: bootstrapping keys.
  output logic [KeyPorts-1:0]    m_axi_bsk_arvalid_o,
  input  logic [KeyPorts-1:0]    m_axi_bsk_arready_i,
  output logic [64*KeyPorts-1:0] m_axi_bsk_araddr_o,
  output logic [8*KeyPorts-1:0]  m_axi_bsk_arlen_o,
  output logic [3*KeyPorts-1:0]  m_axi_bsk_arsize_o,
  output logic [2*KeyPorts-1:0]  m_axi_bsk_arburst_o,
  output logic [3*KeyPorts-1:0]  m_axi_bsk_arprot_o,
  input  logic [KeyPorts-1:0]    m_axi_bsk_rvalid_i,
  output logic [KeyPorts-1:0]    m_axi_bsk_rready_o,
  input  logic [KeyBusWidth-1:0] m_axi_bsk_rdata_i,
  input  logic [2*KeyPorts-1:0]  m_axi_bsk_rresp_i,
  input  logic [KeyPorts-1:0]    m_axi_bsk_rlast_i,

  // AXI4, read-only: key-switching keys.
  output logic [KeyPorts-1:0]    m_axi_ksk_arvalid_o,
  input  logic [KeyPorts-1:0]    m_axi_ksk_arready_i,
  output logic [64*KeyPorts-1:0] m_axi_ksk_araddr_o,
  output logic [8*KeyPorts-1:0]  m_axi_ksk_arlen_o,
  output logic [3*KeyPorts-1:0]  m_axi_ksk_arsize_o,
  output logic [2*KeyPorts-1:0]  m_axi_ksk_arburst_o,
  output logic [3*KeyPorts-1:0]  m_axi_ksk_arprot_o,
  input  logic [KeyPorts-1:0]    m_axi_ksk_rvalid_i,
  output logic [KeyPorts-1:0]    m_axi_ksk_rready_o,
  input  logic [KeyBusWidth-1:0] m_axi_ksk_rdata_i,
  input  logic [2*KeyPorts-1:0]  m_axi_ksk_rresp_i,
  input  logic [KeyPorts-1:0]    m_axi_ksk_rlast_i
);

  localparam int BskBeatWords = T * Levels * (K + 1);
  localparam int BskBeats = LweDim * (K + 1) * latency_pkg::beats(N, T);
  localparam int KskBeatWords = T * SwitchLevels;
  localparam int KskBeats = (LweDim + 1) * K * latency_pkg::beats(N, T);
  localparam int BootstrapWords = BskBeats * BskBeatWords;
  localparam int SwitchWords = KskBeats * KskBeatWords;
  localparam int Ports = KeyPorts < 1 ? 1 : KeyPorts;  // so that elaboration reaches the guard
  localparam int PortWidth = KeyBusWidth / Ports;

  if (KeyPorts < 1 || KeyPorts > 16 || KeyBusWidth % Ports != 0) begin : gen_bad_ports
    KeyPorts_must_be_from_1_to_16_and_divide_KeyBusWidth i_stop ();
  end
  if (PortWidth < 64 || PortWidth > 1024 || (PortWidth & (PortWidth - 1)) != 0) begin : gen_bad_bus
    KeyBusWidth_must_be_a_power_of_two_from_64_to_1024_for_each_port i_stop ();
  end
  if (KeyBusWidth > 64 * N) begin : gen_bad_bus_ratio
    KeyBusWidth_must_be_at_most_N_words i_stop ();
  end
  if (Window < 2 || Window > 1024 || (Window & (Window - 1)) != 0) begin : gen_bad_window
    Window_must_be_a_power_of_two_from_2_to_1024 i_stop ();
  end
  if (64'(BskBeats) * 64'(BskBeatWords) > 64'd1 << 30 || 64'(KskBeats) * 64'(KskBeatWords) > 64'd1 << 30) begin : gen_bad_keys
    A_key_must_have_at_most_2_to_the_30_words i_stop ();
  end

  // In a signal with a bit or a slice for each unit, 0 is pbs, 1 keyswitch and 2 the fetch.
  logic [63:0] base;
  logic [31:0] size, program_start, program_count, timeout, fault_index, fault_addr, register_data;
  logic [5:0] write_reg, read_reg;
  logic [2:0] cause;
  logic [1:0] done, unit_busy, batch, done_q, unit_busy_q, batch_q;
  logic write, write_ok, read_ok, start, ready, busy, halt, running, scheduling;

  // The host's requests, on this side of their slices. The responses are registers already.
  logic [31:0] wdata;
  logic [7:0] awaddr, araddr;
  logic [3:0] wstrb;
  logic awvalid, awready, wvalid, wready, arvalid, arready;

  register_slice #(.Width(8), .Registered(AxiSlices)) i_host_aw (
    .clk_i, .rst_ni, .in_valid_i(s_axil_awvalid_i), .in_ready_o(s_axil_awready_o), .in_data_i(s_axil_awaddr_i),
    .out_valid_o(awvalid), .out_ready_i(awready), .out_data_o(awaddr)
  );
  register_slice #(.Width(36), .Registered(AxiSlices)) i_host_w (
    .clk_i, .rst_ni, .in_valid_i(s_axil_wvalid_i), .in_ready_o(s_axil_wready_o), .in_data_i({s_axil_wstrb_i, s_axil_wdata_i}),
    .out_valid_o(wvalid), .out_ready_i(wready), .out_data_o({wstrb, wdata})
  );
  register_slice #(.Width(8), .Registered(AxiSlices)) i_host_ar (
    .clk_i, .rst_ni, .in_valid_i(s_axil_arvalid_i), .in_ready_o(s_axil_arready_o), .in_data_i(s_axil_araddr_i),
    .out_valid_o(arvalid), .out_ready_i(arready), .out_data_o(araddr)
  );

  always_ff @(posedge clk_i) {done_q, unit_busy_q, batch_q} <= scheduling ? {done, unit_busy, batch} : '0;

  axil_subordinate i_host (
    .clk_i, .rst_ni,
    .awvalid_i(awvalid), .awready_o(awready), .awaddr_i(awaddr), .wvalid_i(wvalid), .wready_o(wready),
    .bvalid_o(s_axil_bvalid_o), .bready_i(s_axil_bready_i), .bresp_o(s_axil_bresp_o),
    .arvalid_i(arvalid), .arready_o(arready), .araddr_i(araddr),
    .rvalid_o(s_axil_rvalid_o), .rready_i(s_axil_rready_i), .rdata_o(s_axil_rdata_o), .rresp_o(s_axil_rresp_o),
    .write_o(write), .write_reg_o(write_reg), .write_ok_i(write_ok),
    .read_reg_o(read_reg), .read_data_i(register_data), .read_ok_i(read_ok)
  );
  control_registers #(
    .N(N), .T(T), .K(K), .LweDim(LweDim), .RotateFirst(RotateFirst), .Batch(Batch), .Window(Window),
    .Gadgets(BaseLog | Levels << 8 | SwitchBaseLog << 16 | SwitchLevels << 24), .Native(Native), .CentredSwitch(CentredSwitch)
  ) i_registers (
    .clk_i, .rst_ni, .write_i(write), .write_reg_i(write_reg), .write_data_i(wdata),
    .write_strobes_i(wstrb), .write_ok_o(write_ok),
    .read_reg_i(read_reg), .read_data_o(register_data), .read_ok_o(read_ok),
    .base_o(base), .size_o(size), .program_start_o(program_start), .program_count_o(program_count),
    .timeout_o(timeout), .start_o(start), .halted_o(irq_o), .ready_i(ready), .busy_i(busy), .halt_i(halt),
    .cause_i(cause), .fault_index_i(fault_index), .fault_addr_i(fault_addr),
    .done_i(done_q), .unit_busy_i(unit_busy_q), .batch_i(batch_q)
  );

  // The memory ports.
  logic [2:0] read_req_valid, read_req_ready, read_rsp_valid;
  logic [1:0] write_req_valid, write_req_ready, write_rsp_valid, write_error, write_idle;
  logic [1:0] key_req_valid, key_req_ready, key_rsp_valid, key_rsp_ready, key_error, key_idle;
  logic [95:0] read_req_addr;
  logic [63:0] read_rsp_data, write_req_addr, key_req_addr, key_error_addr;
  logic [127:0] write_req_data;
  logic [31:0] read_rsp_addr, write_error_addr;
  logic [64*BskBeatWords-1:0] bsk;
  logic [64*KskBeatWords-1:0] ksk;
  logic [3:0] owed;
  logic read_rsp_error, read_idle, served_q, bus_idle_q, bus_open, unused_last;

  // AxSIZE, AxBURST and AxPROT: whole beats, INCR, and unprivileged non-secure data.
  localparam logic [7:0] DataAccess = {3'd3, 2'b01, 3'b010};
  localparam logic [7:0] KeyAccess = {3'($clog2(PortWidth / 8)), DataAccess[4:0]};

  assign {m_axi_data_arsize_o, m_axi_data_arburst_o, m_axi_data_arprot_o} = DataAccess;
  assign {m_axi_data_awsize_o, m_axi_data_awburst_o, m_axi_data_awprot_o} = DataAccess;
  assign {m_axi_data_rready_o, m_axi_data_bready_o, m_axi_data_wstrb_o, m_axi_bsk_rready_o, m_axi_ksk_rready_o} = '1;
  assign unused_last = ^{m_axi_data_rlast_i, m_axi_bsk_rlast_i, m_axi_ksk_rlast_i};  // The readers count beats.

  for (genvar p = 0; p < KeyPorts; p++) begin : gen_key_port
    assign {m_axi_bsk_arsize_o[3*p+:3], m_axi_bsk_arburst_o[2*p+:2], m_axi_bsk_arprot_o[3*p+:3]} = KeyAccess;
    assign {m_axi_ksk_arsize_o[3*p+:3], m_axi_ksk_arburst_o[2*p+:2], m_axi_ksk_arprot_o[3*p+:3]} = KeyAccess;
  end

  // The units' requests take a register on their way to the bus. A reset reaches the units a cycle after the bus, so it
  // clears those registers directly.
  logic [2:0] read_valid, read_ready;
  logic [1:0] write_valid, write_ready;
  logic [95:0] read_addr;
  logic [63:0] write_addr;
  logic [127:0] write_data;

  assign bus_open = rst_ni && running;

  for (genvar u = 0; u < 3; u++) begin : gen_read
    register_slice i_request (
      .clk_i, .rst_ni(bus_open), .in_valid_i(read_req_valid[u]), .in_ready_o(read_req_ready[u]), .in_data_i(read_req_addr[32*u+:32]),
      .out_valid_o(read_valid[u]), .out_ready_i(read_ready[u]), .out_data_o(read_addr[32*u+:32])
    );
  end
  for (genvar u = 0; u < 2; u++) begin : gen_write
    register_slice #(.Width(96)) i_request (
      .clk_i, .rst_ni(bus_open), .in_valid_i(write_req_valid[u]), .in_ready_o(write_req_ready[u]),
      .in_data_i({write_req_addr[32*u+:32], write_req_data[64*u+:64]}),
      .out_valid_o(write_valid[u]), .out_ready_i(write_ready[u]), .out_data_o({write_addr[32*u+:32], write_data[64*u+:64]})
    );
  end

  axi_reader #(.Clients(3), .Slices(AxiSlices)) i_reader (
    .clk_i, .rst_ni, .base_i(base),
    .req_valid_i(read_valid), .req_ready_o(read_ready), .req_addr_i(read_addr), .pause_i(3'b0),
    .rsp_valid_o(read_rsp_valid), .rsp_data_o(read_rsp_data), .rsp_error_o(read_rsp_error), .rsp_addr_o(read_rsp_addr),
    .idle_o(read_idle),
    .arvalid_o(m_axi_data_arvalid_o), .arready_i(m_axi_data_arready_i), .arid_o(m_axi_data_arid_o),
    .araddr_o(m_axi_data_araddr_o), .arlen_o(m_axi_data_arlen_o),
    .rvalid_i(m_axi_data_rvalid_i), .rid_i(m_axi_data_rid_i), .rdata_i(m_axi_data_rdata_i), .rresp_i(m_axi_data_rresp_i),
    .owed_o(owed[0])
  );
  axi_writer #(.Slices(AxiSlices)) i_writer (
    .clk_i, .rst_ni, .base_i(base),
    .req_valid_i(write_valid), .req_ready_o(write_ready), .req_addr_i(write_addr), .req_data_i(write_data),
    .rsp_valid_o(write_rsp_valid), .error_o(write_error), .error_addr_o(write_error_addr), .idle_o(write_idle),
    .awvalid_o(m_axi_data_awvalid_o), .awready_i(m_axi_data_awready_i), .awid_o(m_axi_data_awid_o),
    .awaddr_o(m_axi_data_awaddr_o), .awlen_o(m_axi_data_awlen_o),
    .wvalid_o(m_axi_data_wvalid_o), .wready_i(m_axi_data_wready_i), .wdata_o(m_axi_data_wdata_o), .wlast_o(m_axi_data_wlast_o),
    .bvalid_i(m_axi_data_bvalid_i), .bid_i(m_axi_data_bid_i), .bresp_i(m_axi_data_bresp_i), .owed_o(owed[1])
  );
  key_reader #(.Words(BskBeatWords), .Beats(BskBeats), .BusWidth(KeyBusWidth), .Ports(Ports), .Slices(AxiSlices)) i_bsk (
    .clk_i, .rst_ni, .run_i(bus_open), .base_i(base),
    .req_valid_i(key_req_valid[0]), .req_ready_o(key_req_ready[0]), .req_addr_i(key_req_addr[31:0]),
    .rsp_valid_o(key_rsp_valid[0]), .rsp_ready_i(key_rsp_ready[0]), .rsp_data_o(bsk),
    .error_o(key_error[0]), .error_addr_o(key_error_addr[31:0]), .idle_o(key_idle[0]),
    .arvalid_o(m_axi_bsk_arvalid_o), .arready_i(m_axi_bsk_arready_i), .araddr_o(m_axi_bsk_araddr_o),
    .arlen_o(m_axi_bsk_arlen_o), .rvalid_i(m_axi_bsk_rvalid_i), .rdata_i(m_axi_bsk_rdata_i), .rresp_i(m_axi_bsk_rresp_i),
    .owed_o(owed[2])
  );
  key_reader #(.Words(KskBeatWords), .Beats(KskBeats), .BusWidth(KeyBusWidth), .Ports(Ports), .Slices(AxiSlices)) i_ksk (
    .clk_i, .rst_ni, .run_i(bus_open), .base_i(base),
    .req_valid_i(key_req_valid[1]), .req_ready_o(key_req_ready[1]), .req_addr_i(key_req_addr[63:32]),
    .rsp_valid_o(key_rsp_valid[1]), .rsp_ready_i(key_rsp_ready[1]), .rsp_data_o(ksk),
    .error_o(key_error[1]), .error_addr_o(key_error_addr[63:32]), .idle_o(key_idle[1]),
    .arvalid_o(m_axi_ksk_arvalid_o), .arready_i(m_axi_ksk_arready_i), .araddr_o(m_axi_ksk_araddr_o),
    .arlen_o(m_axi_ksk_arlen_o), .rvalid_i(m_axi_ksk_rvalid_i), .rdata_i(m_axi_ksk_rdata_i), .rresp_i(m_axi_ksk_rresp_i),
    .owed_o(owed[3])
  );

  always_ff @(posedge clk_i) begin
    // Only the memory's own delays count towards the timeout: not a burst that is forming or held here, nor one
    // whose words it is taking.
    served_q <= owed == '0 || m_axi_data_rvalid_i || m_axi_data_bvalid_i || m_axi_bsk_rvalid_i != '0 || m_axi_ksk_rvalid_i != '0
        || (m_axi_data_wvalid_o && m_axi_data_wready_i);
    // Once the units are in reset and their last requests have gone, an idle bus stays idle.
    bus_idle_q <= !rst_ni || (!running && {read_valid, write_valid} == '0 && read_idle && &write_idle && &key_idle);
  end

  // Control.
  logic [191:0] fetched;
  logic [383:0] command;
  logic [31:0] next_addr, oldest, blamed_index;
  logic [2:0] ended_cause;
  logic [1:0] cmd_valid, cmd_ready, flush;
  logic fetched_valid, fetched_ready, ended, empty, finished_q, blame, blame_pbs, blame_write, blamed;

  always_ff @(posedge clk_i) finished_q <= running && ended && empty;

  run_control #(.Sources(6)) i_control (
    .clk_i, .rst_ni, .start_i(start), .ready_o(ready), .busy_o(busy), .running_o(running), .scheduling_o(scheduling),
    .halt_o(halt), .timeout_i(timeout),
    .ended_i(finished_q), .ended_cause_i(ended_cause), .ended_addr_i(next_addr), .oldest_i(oldest),
    .bus_idle_i(bus_idle_q), .bus_answers_i(served_q),
    .error_i({key_error, write_error, read_rsp_valid[1:0] & {2{read_rsp_error}}}),
    .error_info_i({
      2'b00, key_error_addr[63:32], 2'b10, key_error_addr[31:0], 2'b01, write_error_addr, 2'b11, write_error_addr,
      2'b00, read_rsp_addr, 2'b10, read_rsp_addr
    }),
    .blame_o(blame), .blame_pbs_o(blame_pbs), .blame_write_o(blame_write), .blamed_i(blamed), .blamed_index_i(blamed_index),
    .cause_o(cause), .fault_index_o(fault_index), .fault_addr_o(fault_addr)
  );
  instruction_fetch #(
    .N(N), .K(K), .LweDim(LweDim), .BootstrapWords(BootstrapWords), .SwitchWords(SwitchWords), .Native(Native)
  ) i_fetch (
    .clk_i, .rst_ni(running), .size_i(size), .start_i(program_start), .count_i(program_count),
    .read_req_valid_o(read_req_valid[2]), .read_req_ready_i(read_req_ready[2]), .read_req_addr_o(read_req_addr[95:64]),
    .read_rsp_valid_i(read_rsp_valid[2]), .read_rsp_data_i(read_rsp_data), .read_rsp_error_i(read_rsp_error),
    .out_valid_o(fetched_valid), .out_ready_i(fetched_ready), .out_data_o(fetched), .out_addr_o(next_addr),
    .ended_o(ended), .cause_o(ended_cause)
  );
  scheduler #(
    .N(N), .K(K), .LweDim(LweDim), .BootstrapWords(BootstrapWords), .SwitchWords(SwitchWords), .Batch(Batch), .Window(Window)
  ) i_scheduler (
    .clk_i, .rst_ni(scheduling), .in_valid_i(fetched_valid), .in_ready_o(fetched_ready), .in_data_i(fetched),
    .ended_i(ended), .empty_o(empty), .oldest_o(oldest),
    .cmd_valid_o(cmd_valid), .cmd_ready_i(cmd_ready), .cmd_instruction_o(command), .flush_o(flush), .done_i(done),
    .busy_o(unit_busy), .batch_o(batch), .pbs_writing_i(!write_idle[0]),
    .blame_i(blame), .blame_pbs_i(blame_pbs), .blame_write_i(blame_write), .blame_addr_i(fault_addr),
    .blamed_o(blamed), .blamed_index_o(blamed_index)
  );

  // The units. The scheduler sorts the keys. With done always taken, neither stalls a response to a read or a write.
  logic [31:0] pbs_output, pbs_input, pbs_table, ks_output, ks_x, ks_y;
  logic [63:0] pbs_operand, ks_operand;
  logic [15:0] pbs_index;
  logic [2:0] pbs_further;
  logic [7:0] unused_pbs_flags;
  logic [24:0] unused_ks_flags;
  logic [1:0] unused_read_ready, unused_write_ready;
  logic ks_muladd, ks_wide, unused_checked;

  assign unused_checked = ^{pbs_operand[63:32], pbs_index, command[199:193]};

  instruction_fields i_pbs_fields (
    .instruction_i(command[191:0]), .pbs_o(unused_pbs_flags[0]), .ks_o(unused_pbs_flags[1]), .muladd_o(unused_pbs_flags[2]),
    .wide_o(unused_pbs_flags[3]), .reserved_o({unused_pbs_flags[7:4], pbs_further}), .index_o(pbs_index),
    .output_o(pbs_output), .x_o(pbs_input), .y_o(pbs_table), .operand_o(pbs_operand)
  );
  instruction_fields i_ks_fields (  // The opcode's lowest bit tells the two apart.
    .instruction_i({command[383:200], 7'(isa_pkg::OpKs >> 1), command[192]}),
    .pbs_o(unused_ks_flags[0]), .ks_o(unused_ks_flags[1]), .muladd_o(ks_muladd),
    .wide_o(ks_wide), .reserved_o(unused_ks_flags[8:2]), .index_o(unused_ks_flags[24:9]),
    .output_o(ks_output), .x_o(ks_x), .y_o(ks_y), .operand_o(ks_operand)
  );
  pbs #(
    .N(N), .T(T), .K(K), .BaseLog(BaseLog), .Levels(Levels), .LweDim(LweDim), .RotateFirst(RotateFirst),
    .Batch(Batch), .ShiftNtt(ShiftNtt), .CompareKeys(0), .Native(Native), .CentredSwitch(CentredSwitch), .Several(1)
  ) i_pbs (
    .clk_i, .rst_ni(running), .cmd_valid_i(cmd_valid[0]), .cmd_ready_o(cmd_ready[0]),
    .cmd_input_addr_i(pbs_input), .cmd_table_addr_i(pbs_table), .cmd_key_addr_i(pbs_operand[31:0]),
    .cmd_output_addr_i(pbs_output), .cmd_index_i({pbs_further, pbs_operand[32+:$clog2(N)], pbs_index[$clog2(N):0]}),
    .flush_i(flush[0]), .done_valid_o(done[0]), .done_ready_i(1'b1),
    .read_req_valid_o(read_req_valid[0]), .read_req_ready_i(read_req_ready[0]), .read_req_addr_o(read_req_addr[31:0]),
    .read_rsp_valid_i(read_rsp_valid[0]), .read_rsp_ready_o(unused_read_ready[0]), .read_rsp_data_i(read_rsp_data),
    .key_req_valid_o(key_req_valid[0]), .key_req_ready_i(key_req_ready[0]), .key_req_addr_o(key_req_addr[31:0]),
    .key_rsp_valid_i(key_rsp_valid[0]), .key_rsp_ready_o(key_rsp_ready[0]), .key_rsp_data_i(bsk),
    .write_req_valid_o(write_req_valid[0]), .write_req_ready_i(write_req_ready[0]),
    .write_req_addr_o(write_req_addr[31:0]), .write_req_data_o(write_req_data[63:0]),
    .write_rsp_valid_i(write_rsp_valid[0]), .write_rsp_ready_o(unused_write_ready[0])
  );
  keyswitch #(
    .N(N), .T(T), .K(K), .LweDim(LweDim), .SwitchBaseLog(SwitchBaseLog), .SwitchLevels(SwitchLevels), .Batch(Batch),
    .CompareKeys(0), .Native(Native)
  ) i_keyswitch (
    .clk_i, .rst_ni(running), .cmd_valid_i(cmd_valid[1]), .cmd_ready_o(cmd_ready[1]),
    .cmd_muladd_i(ks_muladd), .cmd_wide_i(ks_wide), .cmd_x_addr_i(ks_x), .cmd_y_addr_i(ks_y),
    .cmd_key_addr_i(ks_operand[31:0]), .cmd_output_addr_i(ks_output), .cmd_factor_i(ks_operand),
    .flush_i(flush[1]), .done_valid_o(done[1]), .done_ready_i(1'b1),
    .read_req_valid_o(read_req_valid[1]), .read_req_ready_i(read_req_ready[1]), .read_req_addr_o(read_req_addr[63:32]),
    .read_rsp_valid_i(read_rsp_valid[1]), .read_rsp_ready_o(unused_read_ready[1]), .read_rsp_data_i(read_rsp_data),
    .key_req_valid_o(key_req_valid[1]), .key_req_ready_i(key_req_ready[1]), .key_req_addr_o(key_req_addr[63:32]),
    .key_rsp_valid_i(key_rsp_valid[1]), .key_rsp_ready_o(key_rsp_ready[1]), .key_rsp_data_i(ksk),
    .write_req_valid_o(write_req_valid[1]), .write_req_ready_i(write_req_ready[1]),
    .write_req_addr_o(write_req_addr[63:32]), .write_req_data_o(write_req_data[127:64]),
    .write_rsp_valid_i(write_rsp_valid[1]), .write_rsp_ready_o(unused_write_ready[1])
  );

`ifndef SYNTHESIS
  contract i_read_response_never_stalled (.clk_i, .rst_ni, .holds_i((read_rsp_valid[1:0] & ~unused_read_ready) == 2'b0));
  contract i_write_response_never_stalled (.clk_i, .rst_ni, .holds_i((write_rsp_valid & ~unused_write_ready) == 2'b0));
`endif

endmodule
