// A behavioural external product, key switch or bootstrap with k = 1, which takes and gives a whole item in a beat.
// The key and the table are read beside each input, on streams of their own.
module cipher #(
    parameter int Op = 0,  // 0: external product, 1: key switch, 2: bootstrap, rotating first
    parameter int N = 4, Dim = 5, BaseLog = 10, Levels = 2,
    parameter int Uniform = 0,  // 1: digits from -B/2 to B/2 - 1, in place of the reference model's
    parameter int TableWords = 0,  // how many come before a bootstrap's input; with 0 the table is on its own port
    parameter int Native = 0,  // 1: modulo 2^64, for the key switch and the bootstrap, whose product is then exact
    parameter int Further = 0, Stride = 0,  // a bootstrap's samples after the first
    parameter int In = Op == 0 ? 2 * N : Op == 1 ? N + 1 : TableWords + Dim + 1,
    parameter int Out = Op == 0 ? 2 * N : Op == 1 ? Dim + 1 : (Further + 1) * (N + 1),
    parameter int Key = Op == 0 ? Levels * 4 * N : Op == 1 ? N * Levels * (Dim + 1) : Dim * Levels * 4 * N
) (
    input logic clock, clear,
    input logic offer, output logic take, input logic [64*In-1:0] operand, input logic [7:0] index,
    input logic key_valid, output logic key_ready, input logic [64*Key-1:0] key_data,
    input logic lut_valid, output logic lut_ready, input logic [128*N-1:0] lut_data,
    output logic full, input logic drain, output logic [64*Out-1:0] answer
);
  localparam logic [63:0] Q = 64'hffff_ffff_0000_0001;
  localparam int Dropped = 64 - BaseLog * Levels;
  localparam logic [63:0] Base = 64'd1 << BaseLog;

  // x is in two's complement, and below 2^88 in magnitude.
  function automatic logic [63:0] reduced(input logic [95:0] x);
    logic [95:0] sum;
    sum = x + (96'(Q) << 25);
    sum = 96'(sum[63:0]) + 96'(sum[95:64]) * 96'hffff_ffff;
    reduced = Native != 0 ? x[63:0] : 64'(sum >= 96'(Q) ? sum - 96'(Q) : sum);
  endfunction

  function automatic logic [95:0] digit(input logic [63:0] x, input int level);
    logic [63:0] rest, d;
    logic negative;
    negative = Native == 0 && Uniform == 0 && x > Q / 2;
    rest = ((negative ? Q - x : x) + (64'd1 << (Dropped - 1))) >> Dropped;
    if (Native != 0 && rest + 64'(x[Dropped-1]) > 64'd1 << (63 - Dropped)) rest = rest - (64'd1 << (64 - Dropped));
    for (int j = 0; j <= level; j++) begin
      d = rest & (Base - 1);
      rest = rest >> BaseLog;
      if (d > Base / 2 || d == Base / 2 && (Uniform != 0 || rest[BaseLog-1])) begin
        d = d - Base;
        rest = rest + 1;
      end
    end
    if (negative) d = -d;
    digit = {{32{d[63]}}, d};
  endfunction

  function automatic logic [128*N-1:0] product(input logic [128*N-1:0] c, input logic [256*N*Levels-1:0] ggsw);
    logic [192*N-1:0] sums;
    logic [95:0] d;
    logic [128*N-1:0] row;
    sums = '0;
    for (int j = 0; j < Levels; j++)
      for (int i = 0; i < 2 * N; i++) begin
        d = digit(c[64*i+:64], j);
        row = ggsw[128*N*(2*j+i/N)+:128*N];
        for (int t = 0; t < 2 * N; t++)
          if (t % N >= i % N) sums[96*t+:96] = sums[96*t+:96] + d * 96'(row[64*(t-i%N)+:64]);
          else sums[96*t+:96] = sums[96*t+:96] - d * 96'(row[64*(t+N-i%N)+:64]);
      end
    for (int t = 0; t < 2 * N; t++) product[64*t+:64] = reduced(sums[96*t+:96]);
  endfunction

  function automatic logic [64*(Dim+1)-1:0] switched(input logic [64*(N+1)-1:0] c, input logic [64*N*Levels*(Dim+1)-1:0] key);
    logic [95:0] sum;
    for (int t = 0; t <= Dim; t++) begin
      sum = t == Dim ? 96'(c[64*N+:64]) : 96'd0;
      for (int i = 0; i < N * Levels; i++) sum = sum - digit(c[64*(i/Levels)+:64], i % Levels) * 96'(key[64*(i*(Dim+1)+t)+:64]);
      switched[64*t+:64] = reduced(sum);
    end
  endfunction

  function automatic int amount(input logic [63:0] x);
    logic [95:0] scaled;
    scaled = 96'(x) * 96'(2 * N) + 96'(Q / 2) + 96'd1;
    amount = int'(scaled[95:64]);
    if (scaled >= 96'(Q) * 96'(32'(amount + 1))) amount = amount + 1;
    if (Native != 0) amount = int'((96'(x) * 96'(2 * N) + (96'd1 << 63)) >> 64);
  endfunction

  // Coefficient t of c * X^e, for e from 0 to 2N, which is negative where it has wrapped round once.
  function automatic logic [95:0] turned(input logic [128*N-1:0] c, input int e, input int t);
    int from;
    from = (t % N + 2 * N - e) % (2 * N);
    turned = 96'(c[64*(t/N*N+from%N)+:64]);
    if (from >= N) turned = -turned;
  endfunction

  function automatic logic [64*(Further+1)*(N+1)-1:0] bootstrapped(
      input logic [128*N-1:0] lut, input logic [64*(Dim+1)-1:0] c, input logic [256*N*Levels*Dim-1:0] key, input int h);
    logic [128*N-1:0] acc, step;
    int e;
    e = 2 * N - amount(c[64*Dim+:64]);
    for (int t = 0; t < 2 * N; t++) acc[64*t+:64] = reduced(turned(lut, e, t));
    for (int i = 0; i < Dim; i++) begin
      e = amount(c[64*i+:64]);
      for (int t = 0; t < 2 * N; t++) step[64*t+:64] = reduced(turned(acc, e, t) - 96'(acc[64*t+:64]));
      step = product(step, key[256*N*Levels*i+:256*N*Levels]);
      for (int t = 0; t < 2 * N; t++) acc[64*t+:64] = reduced(96'(acc[64*t+:64]) + 96'(step[64*t+:64]));
    end
    for (int j = 0; j <= Further; j++)
      for (int t = 0; t <= N; t++)
        bootstrapped[64*(j*(N+1)+t)+:64] = reduced(turned(acc, (4 * N + t % N - (h + j * Stride) % (2 * N)) % (2 * N), t / N * N));
  endfunction

  assign take = !full || drain;
  assign key_ready = offer && take;
  assign lut_ready = key_ready;
  always_ff @(posedge clock) begin
    if (take) full <= offer;
    if (clear) full <= 0;
  end

  if (Op == 0) begin : gen_product
    always @(posedge clock) if (key_ready) answer <= product(operand, key_data);
  end else if (Op == 1) begin : gen_switch
    always @(posedge clock) if (key_ready) answer <= switched(operand, key_data);
  end else if (TableWords == 0) begin : gen_apart
    always @(posedge clock) if (key_ready) answer <= bootstrapped(lut_data, operand, key_data, int'(index));
  end else begin : gen_together
    logic [128*N-1:0] lut;
    assign lut = (128 * N)'(operand[64*TableWords-1:0]) << 64 * (2 * N - TableWords);
    always @(posedge clock) if (key_ready) answer <= bootstrapped(lut, operand[64*In-1:64*TableWords], key_data, int'(index));
  end
endmodule
