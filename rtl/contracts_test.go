package rtl_test

import (
	"errors"
	"io/fs"
	"os/exec"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
	"github.com/toroid-hdl/toroid/rtl"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

func sourcesOf(t *testing.T, top string) []string {
	t.Helper()
	sources, err := rtl.Sources(rtl.FS, top)
	if err != nil {
		t.Fatal(err)
	}
	return sources
}

// drive runs a design, given as for elaborate, from inputs that are all 0. The script's words are
// NAME=VALUE, which sets an input or forces an inner signal, and numbers of cycles to wait.
func drive(t *testing.T, sim vpi.Simulator, design, script string) error {
	t.Helper()
	setting := func(word string) (string, uint64) {
		name, text, _ := strings.Cut(word, "=")
		value, err := strconv.ParseUint(text, 0, 64)
		if err != nil {
			t.Fatal(err)
		}
		return name, value
	}
	fields := strings.Fields(design)
	d := tb.Design{Top: fields[0], FS: rtl.FS, Sources: sourcesOf(t, fields[0]), Parameters: map[string]any{}}
	for _, word := range fields[1:] {
		name, value := setting(word)
		d.Parameters[name] = value
	}
	_, err := tb.Run(t.Context(), d, tb.Config{Simulator: sim}, func(s *tb.Sim) {
		clock := s.Signal("clk_i")
		for _, g := range s.Top().Signals() {
			if g.Direction() == vpi.Input && g != clock {
				g.Set(0)
			}
		}
		s.StartClock(clock, 2*tb.NS)
		for word := range strings.FieldsSeq(script) {
			if cycles, err := strconv.Atoi(word); err == nil {
				s.Wait(clock.Cycles(cycles))
			} else if name, value := setting(word); s.Signal(name).Direction() == vpi.Input {
				s.Signal(name).Set(value)
			} else {
				s.Signal(name).Force(value)
			}
		}
		s.Wait(tb.ReadOnly())
	})
	return err
}

const (
	reset         = "1 rst_ni=1 "
	strictFifo    = "fifo Depth=2 NeverFull=1 NeverEmpty=1"
	tinyProcessor = "processor N=4 LweDim=1 Levels=1 SwitchLevels=1 Window=2"
)

// breaches has a use of each contract that goes as far as the contract allows, and then a step that breaks it.
var breaches = []struct{ design, legal, step, contract string }{
	{strictFifo, "in_valid_i=1 3", "1", "no_overflow"},
	{strictFifo, "in_valid_i=1 1 in_valid_i=0 1 out_ready_i=1 1", "1", "no_underflow"},
	{"occupancy Capacity=3", "add_i=1 3 remove_i=1 2", "remove_i=0 1", "count_in_range"},
	{"occupancy Capacity=3", "add_i=1 1 add_i=0 remove_i=1 1", "1", "count_in_range"},
	{"occupancy Capacity=3", "add_i=1 1 add_i=0 1", "empty_q=1 1", "count_in_range"},
	{"pbs_batcher CompareKeys=0", "cmd_valid_i=1 cmd_taken_i=1 2", "cmd_key_addr_i=8 1", "one_key_in_a_batch"},
	{"keyswitch_batcher CompareKeys=0", "cmd_valid_i=1 2", "cmd_key_addr_i=8 1", "one_key_in_a_batch"},
	{"span_counter", "last_i=2 1 last_i=3 step_i=1 2", "last_i=4 1", "last_holds_still"},
	{"keyswitch_accumulator Beats=2", "in_valid_i=1 2 in_valid_i=0 8", "batch_done=1 8", "last_only_with_valid"},
	{"batch_walker Batch=2", "start_valid_i=1 start_size_i=1 1", "start_size_i=0 1", "size_from_1_to_batch"},
	{"batch_walker Batch=2", "start_valid_i=1 start_size_i=2 1", "start_size_i=3 1", "size_from_1_to_batch"},
	{"batch_walker", "start_valid_i=1 start_size_i=1 1", "step_i=1 1", "step_only_in_a_batch"},
	{"batch_walker", "start_valid_i=1 start_size_i=2 2 step_i=1 1 finish_i=1 1", "1", "finish_only_with_wrap"},
	{"key_buffer Beats=4", "in_valid_i=1 1 in_valid_i=0 claim_i=1 1", "in_valid_i=1 1", "claim_only_when_ready"},
	{"key_buffer Beats=4", "in_valid_i=1", "read_i=1 1", "read_only_what_is_stored"},
	{"pbs_batcher Batch=2", "cmd_valid_i=1 cmd_taken_i=1 2", "1", "taken_only_if_it_fits"},
	{"table_buffer N=4 Batch=2", "in_valid_i=1 16", "1", "write_only_over_released_tables"},
	{"table_buffer N=4 Batch=2", "in_valid_i=1 15 in_valid_i=0 start_size_i=2 start_valid_i=1 1 start_valid_i=0 out_ready_i=1 5", "1", "read_only_whole_tables"},
	{"dispatcher", "offer_i=1 1 offer_i=0 cmd_ready_i=1 close_i=1 2", "1", "close_only_when_open"},
	{"run_control", "bus_idle_i=1 start_i=1 1", "1", "start_only_when_ready"},
	{"axi_reader", "req_valid_i=1 1 req_valid_i=0 arready_i=1 5 rvalid_i=1 1 rid_i=1 1", "1", "response_only_to_a_request"},
	{"instruction_window Window=2", "in_valid_i=1 6 in_valid_i=0 4 taken_i=1 1", "1", "taken_only_on_offer"},
	{"instruction_window Window=2", "in_valid_i=1 6 in_valid_i=0 4 taken_i=1 1 taken_i=0 1 done_i=2 1", "1", "done_only_while_running"},
	{"instruction_fetch", "rst_ni=0 size_i=9 1 rst_ni=1 2", "count_i=1 1", "settings_hold_still"},
	{"key_reader Words=2 Beats=2 BusWidth=256", "run_i=1 req_valid_i=1 req_addr_i=4 1 req_addr_i=6 1", "1", "key_starts_on_a_beat"},
	{tinyProcessor, "read_rsp_valid=1 1", "unused_read_ready=0 1", "read_response_never_stalled"},
	{tinyProcessor, "write_rsp_valid=2 1", "unused_write_ready=0 1", "write_response_never_stalled"},
}

func TestABrokenContractFailsTheSimulation(t *testing.T) {
	for _, b := range breaches {
		simulators := []vpi.Simulator{vpi.Icarus}
		if b.design == strictFifo { // All contracts are one module, so one build of Verilator's stands for the rest.
			simulators = append(simulators, vpi.Verilator)
		}
		for _, sim := range simulators {
			t.Run(b.contract+" on "+string(sim), func(t *testing.T) {
				if err := drive(t, sim, b.design, reset+b.legal); err != nil {
					t.Fatalf("a false alarm: %v", err)
				}
				err := drive(t, sim, b.design, reset+b.legal+" "+b.step)
				want := regexp.MustCompile(`broken contract: .*\.i_` + b.contract + `\b`)
				if _, failed := errors.AsType[*tb.Failure](err); !failed || !want.MatchString(err.Error()) {
					t.Errorf("got %v, want a failure with %v", err, want)
				}
			})
		}
	}
}

func TestContractsRaiseNoFalseAlarm(t *testing.T) {
	for name, c := range map[string]struct {
		sim            vpi.Simulator
		design, script string
	}{
		"a producer that waits for room": {vpi.Icarus, "fifo Depth=2", reset + "in_valid_i=1 8 out_ready_i=1 8"},
		"a consumer that waits for data": {vpi.Icarus, "fifo Depth=2", reset + "out_ready_i=1 8"},
		"X before the first reset":       {vpi.Icarus, strictFifo, "rst_ni=1 in_valid_i=1 out_ready_i=1 8"},
		"junk before the first reset":    {vpi.Verilator, strictFifo, "rst_ni=1 in_valid_i=1 8 out_ready_i=1 in_valid_i=0 8"},
		"during a reset":                 {vpi.Verilator, strictFifo, "in_valid_i=1 out_ready_i=1 8"},
	} {
		if err := drive(t, c.sim, c.design, c.script); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

// eachMatch calls f with the module and the groups of each match in the built-in RTL, outside comments and strings.
func eachMatch(t *testing.T, pattern string, f func(module string, groups []string)) {
	t.Helper()
	files, _ := fs.Glob(rtl.FS, "*/*.sv")
	found := 0
	for _, file := range files {
		text, err := fs.ReadFile(rtl.FS, file)
		if err != nil {
			t.Fatal(err)
		}
		code := lexer.Replace(string(text), func(token lexer.Token) string {
			if token.Kind == lexer.Comment || token.Kind == lexer.String {
				return " "
			}
			return token.Text
		})
		for _, groups := range regexp.MustCompile(pattern).FindAllStringSubmatch(code, -1) {
			f(strings.TrimSuffix(path.Base(file), ".sv"), groups)
			found++
		}
	}
	if found == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
}

func TestEveryContractHasABreach(t *testing.T) {
	var tried []string
	for _, b := range breaches {
		tried = append(tried, strings.Fields(b.design)[0]+" "+b.contract)
	}
	eachMatch(t, `\bcontract i_(\w+)`, func(module string, groups []string) {
		if !slices.Contains(tried, module+" "+groups[1]) {
			t.Errorf("no test breaks %s in %s", groups[1], module)
		}
	})
}

func TestAFifoWhoseHandshakeIsIgnoredAssertsIt(t *testing.T) {
	eachMatch(t, `\bfifo (?:#\(.*\) )?(i_\w+) \([^;]*;`, func(module string, groups []string) {
		for port, promise := range map[string]string{"in_ready_o": "NeverFull", "out_valid_o": "NeverEmpty"} {
			if strings.Contains(groups[0], port+"(unused") && !strings.Contains(groups[0], promise+"(1)") {
				t.Errorf("%s in %s ignores %s, and does not set %s", groups[1], module, port, promise)
			}
		}
	})
}

func TestYosysSeesContractsOnlyInAFormalFlow(t *testing.T) {
	const top = "hierarchy -check -top key_reader -chparam BusWidth 64; proc; "
	for flag, selection := range map[string]string{
		"":        "select -assert-none t:*contract* t:$assert t:$check",
		"-formal": "select -assert-min 1 t:$assert t:$check",
	} {
		script := "read_verilog -sv -defer " + flag + " " + strings.Join(sourcesOf(t, "key_reader"), " ") + "; " + top + selection
		out, err := exec.CommandContext(t.Context(), "yosys", "-q", "-p", script).CombinedOutput()
		if errors.Is(err, exec.ErrNotFound) {
			t.Fatalf("%v; on Debian or Ubuntu, run: sudo apt-get install yosys", err)
		}
		if err != nil {
			t.Errorf("%s: %v\n%s", script, err, out)
		}
	}
}
