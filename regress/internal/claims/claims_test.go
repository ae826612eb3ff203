package claims

import (
	"errors"
	"io/fs"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/synth/prove"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/rtl"
)

// A bug is an edit of one file, and the proof that must find it.
type bug struct {
	name, top       string
	parameters      bench.Parameters
	claim           proof.Claim
	file, old, with string
	step            string // part of the one that is refuted
}

func refute(t *testing.T, bugs []bug) {
	for _, bug := range bugs {
		t.Run(bug.top+" with "+bug.name, func(t *testing.T) {
			t.Parallel()
			text, err := fs.ReadFile(rtl.FS, bug.file)
			if n := strings.Count(string(text), bug.old); err != nil || n != 1 {
				t.Fatalf("%q occurs %d times in %s (%v)", bug.old, n, bug.file, err)
			}
			design := bench.ProofDesign(bug.top, bug.parameters, bug.claim)
			design.Overlay = map[string]string{"rtl/" + bug.file: strings.Replace(string(text), bug.old, bug.with, 1)}
			_, err = prove.Prove(t.Context(), design, bug.claim, prove.Options{})
			if found, ok := errors.AsType[*prove.Counterexample](err); !ok || !strings.Contains(found.Claim, bug.step) {
				t.Errorf("want a counterexample to %q\ngot %v", bug.step, err)
			}
		})
	}
}

func TestZ3RefutesABugInEachArithmeticUnit(t *testing.T) {
	tiers.Z3(t)
	refute(t, []bug{
		{"a sum of exactly q", "modadd", nil, ModAdd, "arith/modadd.sv", "|sum_q[31:0]", "|sum_q[31:1]", "out_data_o of modadd"},
		{"another modulus", "modadd", nil, ModAdd, "arith/field_pkg.sv", "ffff_0000_0001", "ffff_0000_0003", "out_data_o of modadd"},
		{"a borrow that misses the top bits", "modsub", nil, ModSub, "arith/modsub.sv", "(~in_a_i[63] & in_b_i[63]) | ", "", "of modsub"},
		{"a zero that is too short", "modneg", nil, ModNeg, "arith/modneg.sv", "data_i != '0", "data_i[62:0] != '0", "of modneg"},
		{"a comparison of a slice", "modred", nil, ModRed, "arith/modred.sv", "|sum_q[31:0]", "|sum_q[30:0]", "out_data_o of modred"},
		{"a shift a cycle early", "modshift", nil, ModShift, "arith/modshift.sv", "late_shift_q <= early_shift_q", "late_shift_q <= in_shift_i", "of modshift"},
		{"a lost carry", "modshift", nil, ModShift, "arith/modfold.sv", "!high_q[32]", "!sum_q[32]", "of modfold"},
		{"an operand a cycle early", "karatsuba32", nil, Karatsuba32, "arith/karatsuba32.sv", "a_q[15:0] * b_q", "a_i[15:0] * b_q", "of karatsuba32"},
		{"a sign a cycle early", "karatsuba", nil, Karatsuba, "arith/karatsuba.sv", "same_sign_q[Inner];", "same_sign_q[Inner-1];", "of karatsuba equals"},
		{"one product in 2^32", "karatsuba", nil, Karatsuba, "arith/karatsuba.sv", "first0_q <= low", "first0_q <= low[31:0] == 32'h1234_5677 ? '0 : low", "of karatsuba equals"},
		{"valid that skips the multiplier", "modmul", nil, ModMul, "arith/modmul.sv", ".in_valid_i(product_valid)", ".in_valid_i", "out_valid_o of modmul"},
		{"a reset that misses a stage", "modmul", nil, ModMul, "common/valid_delay.sv", ": '0;", ": Cycles'(valid_i);", "a reset of karatsuba"},
		{"an operand a cycle late", "butterfly", nil, Butterfly, "ntt/butterfly.sv", "ModMul)) i_a", "ModMul + 1)) i_a", "out_a_o of butterfly"},
		{"a twiddle a cycle early", "butterfly", bench.Parameters{"Inverse": 1}, Butterfly, "ntt/butterfly.sv", "::ModAdd)", "::ModAdd - 1)", "out_b_o of butterfly"},
		{"a tie", "modswitch", nil, ModSwitch, "pbs/modswitch.sv", "remainder_q >= ", "remainder_q > ", "of modswitch"},
		{"two halves in a row", "decompose", bench.Parameters{"BaseLog": 6, "Levels": 5}, Decompose, "pbs/decompose.sv", "next_residue >= Half", "next_residue > Half", "of decompose"},
	})
}

func TestRefutesABugInEachPartOfTheControl(t *testing.T) {
	const spans = "span_i[32:0] < others_i[66*i+33+:33] && others_i[66*i+:33] < span_i[65:33]"
	refute(t, []bug{
		{"comparisons of 24 bits", "overlap", nil, Overlap, "core/overlap.sv", spans,
			"24'(span_i[32:0]) < 24'(others_i[66*i+33+:33]) && 24'(others_i[66*i+:33]) < 24'(span_i[65:33])", "overlap_checker.sv"},
		{"spans that touch", "overlap", nil, Overlap, "core/overlap.sv", "33] < span_i", "33] <= span_i", "assert (|found)"},
		{"a write when it is full", "fifo", nil, Fifo, "common/fifo.sv", "!full : write)", "!full : in_valid_i)", "out_data == item_q"},
		{"a read over a stalled item", "fifo", nil, Fifo, "common/fifo.sv", "(!valid_q || ready)", "(!valid_q || ready || full)", "fifo_checker.sv"},
		{"a burst across 4 KB", "burst_former", nil, BurstFormer, "core/burst_former.sv", "!= '0;", "!= '0 + 4'(req_addr_i[31]);", "burst_former_checker.sv"},
		{"a queue that is too short", "axi_reader", nil, AxiReader, "core/burst_former.sv", ".Depth(Outstanding)", ".Depth(1)", "i_unanswered"},
		{"no pause", "key_reader", nil, KeyReader, "core/key_port.sv", ".pause_i(no_room)", ".pause_i(1'b0)", "i_reserved"},
		{"a queue for one address", "keyswitch", nil, KeySwitch, "keyswitch/keyswitch_loader.sv", ".Depth(Batch)", ".Depth(1)", "i_no_overflow"},
		{"no hazard of a write after a read", "scheduler", nil, Scheduler(32), "core/instruction_window.sv", "on_written_q || on_reads_q ||", "on_written_q ||", "earlier_done_q"},
		{"no hazard of a read after a write", "scheduler", nil, Scheduler(32), "core/instruction_window.sv", " || under_next_reads_q;", ";", "earlier_done_q"},
	})
}
