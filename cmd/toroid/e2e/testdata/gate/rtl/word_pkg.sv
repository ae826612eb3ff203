package word_pkg;
  localparam int Width = 8;
endpackage
