// The widths of counters and addresses.
package index_pkg;

  // The bits that index `count` things. Never 0, so that one thing has an index too, and so that an
  // illegal count reaches its guard.
  function automatic int bits(input int count);
    bits = count > 1 ? $clog2(count) : 1;
  endfunction

endpackage
