package circuit

import (
	"math/big"
	"math/bits"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"unicode"

	unicodetext "golang.org/x/text/encoding/unicode"

	"github.com/toroid-hdl/toroid/refmodel"
)

func wantCounts(t *testing.T, r *Result, counts string) {
	t.Helper()
	if r.String() != counts {
		t.Errorf("got %v, want %s:\n%s", r, counts, r.Assembly)
	}
}

func TestAFullAdderIsTwoTablesOnOneSum(t *testing.T) {
	t.Parallel()
	r := toy.computes(t, designOf(`module top(input a, b, c, output sum, carry);
		assign sum = a ^ b ^ c, carry = a & b | a & c | b & c;
	endmodule`), 3, func(in uint64) uint64 { return uint64(bits.OnesCount64(in)) })
	const want = `; Module top, compiled by toroid for the parameter set toy.
; Each ciphertext holds one bit. Ports come in order, least significant bit first.

.input  a
.input  b
.input  c
.output sum
.output carry
.lut    lut_0011 = 0, 0, 1, 1
.lut    lut_0101 = 0, 1, 0, 1

; level 1
muladd  s1, 1, b, a
muladd  s2, 1, c, s1
pbs     g1, s2, lut_0101
pbs     g2, s2, lut_0011
ks      sum, g1
ks      carry, g2
`
	if string(r.Assembly) != want {
		t.Errorf("got\n%s\nwant\n%s", r.Assembly, want)
	}
}

func TestWiresAndConstantsNeedNoBootstrap(t *testing.T) {
	t.Parallel()
	r := toy.computes(t, designOf(`module top(input unused, output zero, input a, output same, inverse, again, output reg one = 1);
		assign zero = a ^ a, same = a, inverse = ~a, again = inverse;
	endmodule`), 2, func(in uint64) uint64 { return []uint64{0b11100, 0b10010}[in>>1] })
	wantCounts(t, r, "0 pbs, 0 ks, 1 muladd, depth 0")
	r = toy.computes(t, designOf(`module top(output [2:0] y); assign y = 5; endmodule`), 0, func(uint64) uint64 { return 5 })
	wantCounts(t, r, "0 pbs, 0 ks, 0 muladd, depth 0")
}

func TestWhiteBoxesAreCompiledAndChecksAreIgnored(t *testing.T) {
	t.Parallel()
	toy.computes(t, designOf(`(* whitebox *) module top(input a, b, output y);
		box u(a, b, y);
		always @(posedge a) begin assert (b); $display("%d", y); end
	endmodule
	(* whitebox, keep_hierarchy *) module box(input a, b, output logic y); always_comb y = a & ~b; endmodule`),
		2, func(in uint64) uint64 { return []uint64{0, 1, 0, 0}[in] })
}

func TestOutputsShareAGate(t *testing.T) {
	t.Parallel()
	r := toy.computes(t, designOf(`module top(input a, b, output x, y, z); assign x = ~(a & b), y = x, z = a & b; endmodule`),
		2, func(in uint64) uint64 { return []uint64{3, 3, 3, 4}[in] })
	wantCounts(t, r, "1 pbs, 1 ks, 2 muladd, depth 1")
}

func TestPortsComeInOrderWhateverTheirRangesAndNames(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("n", 300)
	r := toy.computes(t, designOf(`module top(z, \y;é"\u , \a[0] , a, \1$x , s1, `+long+`);
		input [0:1] a;
		input [0:-1] z;
		input \a[0] , `+long+`;
		output [9:7] \y;é"\u ;
		output [3:4] \1$x ;
		output s1;
		assign \y;é"\u [7] = a[1], \y;é"\u [8] = z[-1], \y;é"\u [9] = ~\a[0] ;
		assign \1$x [4] = a[0] & z[0] & `+long+`, \1$x [3] = 0, s1 = ~a[0];
	endmodule`), 6, func(in uint64) uint64 {
		bit := func(i int) uint64 { return in >> i & 1 }
		return bit(3) | bit(0)<<1 | (1-bit(2))<<2 | bit(4)&bit(1)&bit(5)<<3 | (1-bit(4))<<5
	})
	text := string(r.Assembly)
	for _, line := range []string{
		".input  z[m1]  ; z[-1]\n", ".input  a_0_  ; a[0]\n", ".input  a[1], a[0]\n",
		`.output a[1]  ; "y;\u00e9\"\\u"[7]` + "\n", ".output __x[4]  ; 1$x[4]\n", "muladd  s1.2, ",
	} {
		if !strings.Contains(text, line) {
			t.Errorf("no %q in:\n%s", line, text)
		}
	}
	if strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && (r > unicode.MaxASCII || !unicode.IsPrint(r)) }) {
		t.Errorf("the assembly is not printable ASCII: %q", text)
	}
}

// Each of these looks like something that is refused.
func TestLogicThatIsAFunctionAfterAll(t *testing.T) {
	t.Parallel()
	toy.computes(t, designOf(`module top(input [1:0] a, b, output logic [1:0] full, output [1:0] chain, quotient, rom, output picked, held);
		always_comb case (a) 0: full = b; 1: full = 0; 2: full = 3; 3: full = ~b; default: full = 'x; endcase
		wire [2:0] c = {c[1:0] & a, b[0]};
		assign chain = c[2:1];
		assign quotient = b == 0 ? 0 : a / b;
		reg [1:0] m [0:3];
		initial for (int i = 0; i < 4; i++) m[i] = 3 * i;
		assign rom = m[b];
		wire [3:0] part;
		assign part[2:0] = {a[0], b};
		assign picked = a !== 3 && part[a];
		reg unread;
		always @(posedge a[0]) unread <= b[0];
		localparam Registered = 0;
		keep k(Registered ? unread : b[0], held);
	endmodule
	(* keep_hierarchy *) module keep(input d, output q); assign q = d; endmodule`), 4, func(in uint64) uint64 {
		a, b := in&3, in>>2
		quotient := uint64(0)
		if b != 0 {
			quotient = a / b
		}
		return []uint64{b, 0, 3, b ^ 3}[a] | b&a&1<<2 | b&a&(a>>1)&1<<3 | quotient<<4 | 3*b&3<<6 | (a&1<<2|b)>>a&1<<8 | b&1<<9
	})
}

func TestComparisonsAndDivisionsKeepTheirSigns(t *testing.T) {
	t.Parallel()
	toy.computes(t, designOf(`module top(input signed [2:0] a, input signed [1:0] b, output [7:0] order, output [4:0] quotient, rest);
		wire [2:0] u = a;
		wire [1:0] v = b;
		assign order = {u >= v, u > v, u <= v, u < v, a >= b, a > b, a <= b, a < b};
		assign quotient = b == 0 ? 0 : a / b, rest = a % -3;
	endmodule`), 5, func(in uint64) (out uint64) {
		u, v, a, b := in&7, in>>3, int64(in<<61)>>61, int64(in<<59)>>62
		for i, holds := range []bool{a < b, a <= b, a > b, a >= b, u < v, u <= v, u > v, u >= v} {
			if holds {
				out |= 1 << i
			}
		}
		if b != 0 {
			out |= uint64(a/b) & 31 << 8
		}
		return out | uint64(a%-3)&31<<13
	})
}

func TestSourcesAsUsersSaveThem(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), `my "désign"; -$x`)
	utf16 := unicodetext.UTF16(unicodetext.LittleEndian, unicodetext.UseBOM).NewEncoder()
	for name, text := range map[string]string{
		"-top file.v": "\ufeff`include \"..\\near by.vh\"\r\n`include \"far.vh\"\r\n// caf\xe9\r\n" +
			"module top #(parameter Shift = 0, Big = 0) (input [1:0] bit, output [5:0] y);\r\n" +
			"reg [1:0] rom [0:3];\r\ninitial $readmemh(\"a rom.hex\", rom);\r\n" +
			"assign y = {Big[40], Shift < 0, `NEAR, `FAR, rom[bit] ^ `GIVEN};\r\nendmodule",
		"../near by.vh":   must(utf16.String("`define NEAR \\\r\n bit[0]\r\n")),
		"../inc/far.vh":   "`define NAME \"last.vh\"\r`include `NAME\r",
		"../inc/last.vh":  "`define FAR bit[1]",
		"a rom.hex":       "2\r\n0\r\n3\r\n1\r\n",
		"a test bench.sv": "module bench; initial forever #1 $display(top); endmodule",
	} {
		path := filepath.Join(dir, "rtl", name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	toy.computes(t, Design{
		Top: "top", Dir: dir, Sources: []string{"rtl/a test bench.sv", "rtl/-top file.v"}, IncludeDirs: []string{"inc"},
		Defines: map[string]string{"GIVEN": "2'b01"}, Parameters: map[string]any{"Shift": -1, "Big": new(big.Int).Lsh(big.NewInt(1), 40)},
	}, 2, func(in uint64) uint64 { return 0b110000 | in&1<<3 | in>>1<<2 | []uint64{2, 0, 3, 1}[in] ^ 1 })
}

func TestAFileListBringsItsMacrosAndLibraries(t *testing.T) {
	t.Parallel()
	toy.computes(t, Design{Top: "top", Sources: []string{"all.f"}, FS: fstest.MapFS{
		"all.f":         {Data: []byte("+define+OTHER=b\n-y cells\ntop.sv\n")},
		"top.sv":        {Data: []byte("module top(input a, b, output y); gate g(a, `OTHER, y); endmodule")},
		"cells/gate.sv": {Data: []byte("module gate(input a, b, output logic y); always_comb y = a & ~b; endmodule")},
	}}, 2, func(in uint64) uint64 { return in &^ (in >> 1) & 1 })
}

// At toy's p, the noise of paper leaves room for three bootstrapped bits in a sum, and not for a weight of 2.
func TestTheNoiseBudgetIsUsed(t *testing.T) {
	t.Parallel()
	r, err := Compile(t.Context(), designOf(`module top(input [8:0] a, output y); assign y = ^a; endmodule`), refmodel.Paper())
	if err != nil {
		t.Fatal(err)
	}
	if risk := r.Program.WorstRisk().Log2Failure; risk < -50 || risk > -40 {
		t.Errorf("the worst failure probability is 2^%.1f, want that of a sum of three results:\n%s", risk, r.Assembly)
	}
}
