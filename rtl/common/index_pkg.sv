// The widths of counters and addresses, and their order.
package index_pkg;

  // The bits that index `count` things. Never 0, so that one thing has an index too, and so that an
  // illegal count reaches its guard.
  function automatic int bits(input int count);
    bits = count > 1 ? $clog2(count) : 1;
  endfunction

  // The bits that say which samples to extract from a polynomial of n coefficients: see sample_extract.
  function automatic int choice_bits(input int n, input int several);
    choice_bits = several != 0 ? 2 * $clog2(n) + 4 : $clog2(n);
  endfunction

  // The low `width` bits of x, in reverse order.
  function automatic int reversed(input int x, input int width);
    int result, i;
    result = 0;
    for (i = 0; i < width; i = i + 1) result = 2 * result + ((x >> i) & 1);
    reversed = result;
  endfunction

endpackage
