// Each value of `call` tries one use of DPI at the clock's rise.
package dpi_pkg;
  typedef struct packed {
    logic [3:0] high;
    logic [7:0] low;
  } pair_t;
  import "DPI-C" pure function longint unsigned product(input longint unsigned a, b);
endpackage

module dpi (
    input  logic        clk,
    input  logic [ 7:0] call,
    input  logic [31:0] a,
    output logic [31:0] y,
    output logic [31:0] scaled
);
  // In C, in C++ and in the C library.
  import "DPI-C" function int scale(input int x);
  import "DPI-C" function int count();
  import "DPI-C" context function int call_back(input int x);
  import "DPI-C" function void leave(input int how);
  import "DPI-C" function real cbrt(input real x);
  export "DPI-C" function add_a;
  function int add_a(input int x);
    return x + a;
  endfunction

  // In Go.
  import "DPI-C" go_first = function int first();
  import "DPI-C" function void bits(input bit [99:0] wide, output bit [99:0] turned, inout logic [6:0] low,
                                    input logic flag, output bit other, input dpi_pkg::pair_t pair, inout logic [64:0] long_one);
  import "DPI-C" function string words(input string s, output string o, inout real r, input byte b, input byte unsigned u, inout shortint h);
  import "DPI-C" function void arrays(input int open[], output longint squares[], inout bit [11:0] fixed[3], input byte text[2]);
  import "DPI-C" function bit [7:0] narrow(input int x);
  import "DPI-C" task step_task(input chandle handle);
  import "DPI-C" function void grid(input int cells[][]);

  bit [99:0] turned;
  logic [64:0] long_one;
  logic [6:0] low;
  bit other;
  string text, o;
  real r;
  shortint h;
  int open[3], cells[2][2];
  longint squares[3];
  bit [11:0] fixed[3];
  byte letters[2];

  assign scaled = scale(a);
  initial if ($test$plusargs("first")) $display("first %0d", first());
  final if ($test$plusargs("first")) $display("last %0d", first());

  always @(posedge clk)
    case (call)
      1: y <= count();
      2: y <= call_back(100);
      3: y <= int'(cbrt(real'(a)));
      4: leave(a);
      5: y <= 32'(dpi_pkg::product(64'(a), 64'h1_0000_0003) >> 16);
      6: begin
        low = 7'h7e;
        long_one = {1'b1, 64'd5};
        bits({36'h8_0000_0001, 64'hfedc_ba98_7654_3210}, turned, low, 1'b1, other, 12'ha5c, long_one);
        $display("%h %h %b %h", turned, low, other, long_one);
      end
      7: begin
        r = 1.5;
        h = -300;
        text = words("in", o, r, -2, 254, h);
        $display("%s %s %g %0d", text, o, r, h);
      end
      8: begin
        open = '{-3, 4, 100000};
        fixed = '{12'h001, 12'h802, 12'hffe};
        letters = '{"o", "k"};
        arrays(open, squares, fixed, letters);
        $display("%0d %0d %0d %h %h %h", squares[0], squares[1], squares[2], fixed[0], fixed[1], fixed[2]);
      end
      9: y <= 32'(narrow(a));
      10: step_task(null);
      11: grid(cells);
      default: ;
    endcase
endmodule
