// Stops elaboration unless polynomials of N coefficients can stream T at a time, K + 1 to a
// ciphertext.
//
// Icarus 11 has no elaboration-time $error, so a guard instantiates a module that does not exist.
// Every tool then stops and prints its name, which is the message.
module shape_guard #(
  parameter int N = 1024,
  parameter int T = 2,
  parameter int K = 1
);

  if (N < 4 || N > 16384 || (N & (N - 1)) != 0) begin : gen_bad_n
    N_must_be_a_power_of_two_from_4_to_16384 i_stop ();
  end
  if (T < 2 || T > 32 || (T & (T - 1)) != 0) begin : gen_bad_t
    T_must_be_a_power_of_two_from_2_to_32 i_stop ();
  end
  if (2 * T > N) begin : gen_bad_ratio
    T_must_be_at_most_half_of_N i_stop ();
  end
  if (K < 1) begin : gen_bad_k
    K_must_be_at_least_1 i_stop ();
  end

endmodule
