// Every pipeline's latency, in cycles. Delay lines, FIFO depths and the batch size derive from these.
//
// A latency runs from the edge that takes the first beat in to the edge that takes the first beat
// out, when the input has no gaps. Arguments are named as the modules' parameters.
// Each unit shows its own as the localparam Latency, which its suite measures.
package latency_pkg;

  localparam int Ram = 1;
  localparam int RegisteredRam = Ram + 1;
  localparam int Fifo = Ram + 1;
  localparam int ModAdd = 3;  // and modsub
  localparam int ModRed = 4;
  localparam int Karatsuba32 = 5;
  localparam int Karatsuba = Karatsuba32 + 4;
  localparam int ModMul = Karatsuba + ModRed;
  localparam int Butterfly = ModMul + ModAdd;
  localparam int NttStage = 1 + Butterfly;
  localparam int FieldToWord = 2;
  localparam int ModFold = 3;
  localparam int ModShift = 3 + ModFold;
  localparam int NttShift = ModShift;
  localparam int NttTwist = 1 + ModMul;
  localparam int ShiftStage = NttShift + ModAdd;
  localparam int TwistStage = NttTwist + ModAdd;
  localparam int BlockRanks = 6;  // from one twist to the next: 8 has order 2^6
  localparam int KeyswitchAccumulator = 2 + ModRed;
  // verilator lint_off UNUSEDPARAM
  localparam int RegisteredFifo = Fifo + 1;
  localparam int ModSwitch = 4;
  localparam int ShiftedDigitBits = 8;  // the key switch gives wider digits to multipliers
  // verilator lint_on UNUSEDPARAM

  // N/T, the beats in a polynomial. An illegal shape gives 2, so that elaboration reaches its guard.
  function automatic int beats(input int n, input int t);
    beats = t > 0 && n >= 2 * t ? n / t : 2;
  endfunction

  function automatic int decompose(input int levels);
    decompose = levels + 4;
  endfunction

  function automatic int dot_product(input int terms);
    dot_product = ModMul + $clog2(terms) * ModAdd;
  endfunction

  // Both directions. The commutators' spans are 1, 2, 4 ... N/2T, and each reads a RAM.
  function automatic int ntt(input int n, input int t, input int shift_ntt);
    int twists, ranks;  // a count, and the latency of them all
    twists = $clog2(n) / BlockRanks;
    ranks = shift_ntt != 0 ? twists * TwistStage + ($clog2(n) - twists) * ShiftStage : $clog2(n) * NttStage;
    ntt = ranks + (beats(n, t) - 1) + $clog2(beats(n, t)) * RegisteredRam;
  endfunction

  function automatic int poly_rotate(input int n, input int t);
    poly_rotate = beats(n, t) + RegisteredRam + 2;
  endfunction

  function automatic int rotate_diff(input int n, input int t);
    rotate_diff = poly_rotate(n, t) + ModAdd;
  endfunction

  function automatic int external_product(input int n, input int t, input int k, input int levels,
                                          input int shift_ntt);
    external_product = decompose(levels) + ntt(n, t, shift_ntt) + (k * beats(n, t) + 1 + RegisteredRam)
        + dot_product(levels * (k + 1)) + ntt(n, t, shift_ntt);
  endfunction

  // What the modulus 2^64 adds to that, and to a step.
  function automatic int from_field(input int native);
    from_field = native != 0 ? FieldToWord : 0;
  endfunction

  // One step of a blind rotation, until its result can start the next. It has a register at each end.
  function automatic int rotation_step(input int n, input int t, input int k, input int levels,
                                       input int shift_ntt);
    rotation_step = 1 + external_product(n, t, k, levels, shift_ntt) + rotate_diff(n, t) + ModAdd + Fifo + 1;
  endfunction

  // The fewest ciphertexts that take longer to issue than a step takes to come round.
  function automatic int batch_for(input int n, input int t, input int k, input int step);
    batch_for = step / ((k > 0 ? k + 1 : 1) * beats(n, t)) + 1;
  endfunction

  function automatic int min_batch(input int n, input int t, input int k, input int levels, input int shift_ntt);
    min_batch = batch_for(n, t, k, rotation_step(n, t, k, levels, shift_ntt));
  endfunction

  // The fewest that do so with either transform, so that the choice of one does not change the host's batches.
  // They also do modulo 2^64, with the default transform.
  function automatic int default_batch(input int n, input int t, input int k, input int levels);
    default_batch = min_batch(n, t, k, levels, 0);
  endfunction

  // The fewest that fill the loop, and also leave a key bus of `width` bits time to spare for either key.
  function automatic int processor_batch(input int n, input int t, input int k, input int levels,
                                         input int switch_levels, input int width);
    int bootstrap, switch_key, by_bus, by_loop;  // the first two in words a cycle, for a batch of one
    bootstrap = t * levels * (k + 1);
    switch_key = t * switch_levels * k / (k > 0 ? k + 1 : 1);
    by_bus = (bootstrap > switch_key ? bootstrap : switch_key) / (width > 64 ? width / 64 : 1) + 1;
    by_loop = default_batch(n, t, k, levels);
    processor_batch = by_bus > by_loop ? by_bus : by_loop;
  endfunction

  function automatic int sample_extract(input int n, input int t, input int k);
    sample_extract = ((k + 1) * beats(n, t) - 1) + Fifo + RegisteredRam + 2;
  endfunction

  function automatic int keyswitch_digits(input int levels);
    keyswitch_digits = RegisteredRam + decompose(levels);
  endfunction

  // From the last key beat of a batch of one to its first write, which waits two cycles for its queue.
  function automatic int keyswitch(input int t, input int levels);
    keyswitch = keyswitch_digits(levels) + dot_product(t * levels) + 1 + KeyswitchAccumulator + 2;
  endfunction

endpackage
