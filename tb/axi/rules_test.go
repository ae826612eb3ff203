package axi_test

import (
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/axi/internal/fixture"
	"github.com/toroid-hdl/toroid/vpi"
)

// script drives both ends of the AXI4 bus past a monitor, a step in each cycle. A
// step names signals without their prefix. Every READY starts high, and a VALID
// is high only in the steps that say so.
func script(steps ...pins) func(*bench) { return scriptWith(nil, steps...) }

// scriptWith also makes the named signals X, in every step.
func scriptWith(unknown []string, steps ...pins) func(*bench) {
	return scriptWaiving(nil, unknown, steps...)
}

// scriptWaiving also waives some rules.
func scriptWaiving(rules, unknown []string, steps ...pins) func(*bench) {
	return func(b *bench) {
		input := func(name string) *tb.Signal {
			if g := b.Signal("s_axi_" + name); g.Direction() == vpi.Input {
				return g
			}
			return b.Signal("m_axi_" + name)
		}
		monitor := axi.NewMonitor(b.Sim, bind(b, "s_axi"), func(t axi.Transaction) { b.Note(t) })
		for _, rule := range rules {
			monitor.Waive(rule, "the script breaks it")
		}
		b.AtEnd(func() { b.Note(monitor.Count()) })
		for i, step := range steps {
			for _, c := range channelNames {
				if input(c + "valid").Set(0); i == 0 {
					input(c + "ready").Set(1)
				}
			}
			for name, value := range step {
				input(name).Set(value)
			}
			for _, name := range unknown {
				input(name).SetLogic(tb.Logic("x" + strings.Repeat("0", input(name).Width()-1)))
			}
			b.Domain.Cycles(1)
		}
	}
}

var channelNames = []string{"aw", "w", "b", "ar", "r"}

func breaks(channel, member, rule string) string {
	return "s_axi_" + channel + member + " breaks an AXI4 rule on channel " + strings.ToUpper(channel) + ": " + rule
}

func on(channel string, values pins) pins {
	step := pins{channel + "valid": 1}
	for name, value := range values {
		step[channel+name] = value
	}
	return step
}

// Each illegal burst has a legal neighbour, which must get as far as the end of the test.
func TestAddressRules(t *testing.T) {
	for _, c := range []struct {
		member, rule   string
		illegal, legal pins
	}{
		{"burst", "burst type 3 is reserved", pins{"burst": 3}, pins{"burst": 1}},
		{"size", "a beat must not be wider than the data bus", pins{"size": 3}, pins{"size": 2}},
		{"len", "a FIXED burst has at most 16 beats", pins{"len": 16}, pins{"len": 15, "addr": 0xfff}},
		{"burst", "a WRAP burst has 2, 4, 8 or 16 beats", pins{"burst": 2}, pins{"burst": 2, "len": 1}},
		{"burst", "a WRAP burst has 2, 4, 8 or 16 beats", pins{"burst": 2, "len": 2}, pins{"burst": 2, "len": 3, "addr": 0xfff}},
		{"burst", "a WRAP burst has 2, 4, 8 or 16 beats", pins{"burst": 2, "len": 31}, pins{"burst": 2, "len": 15}},
		{"addr", "a WRAP burst starts at a multiple of its beat size",
			pins{"burst": 2, "len": 1, "size": 1, "addr": 1}, pins{"burst": 2, "len": 1, "size": 1, "addr": 2}},
		{"addr", "a burst must not cross a 4 KB boundary",
			pins{"burst": 1, "len": 1, "size": 2, "addr": 0x5ffc}, pins{"burst": 1, "len": 1, "size": 2, "addr": 0x5ffb}},
		{"addr", "a burst must not cross a 4 KB boundary",
			pins{"burst": 1, "len": 255, "addr": 0xf01}, pins{"burst": 1, "len": 255, "addr": 0xf00}},
		{"cache", "an access that is not modifiable must not allocate", pins{"cache": 0b0101}, pins{"cache": 0b0110}},
		{"cache", "an access that is not modifiable must not allocate", pins{"cache": 0b1000}, pins{"cache": 0b0001}},
		{"lock", "an exclusive access", pins{"lock": 1, "len": 1, "addr": 1}, pins{"lock": 1, "len": 1, "addr": 2}},
		{"lock", "an exclusive access", pins{"lock": 1, "len": 2}, pins{"lock": 1, "len": 3}},
		{"lock", "an exclusive access", pins{"lock": 1, "burst": 1, "len": 31}, pins{"lock": 1, "burst": 1, "len": 15}},
	} {
		for _, channel := range []string{"aw", "ar"} {
			t.Run(channel+" "+c.rule, func(t *testing.T) {
				fixture.Fails(t, script(on(channel, c.illegal)), breaks(channel, c.member, c.rule))
				fixture.Fails(t, script(on(channel, c.legal)), "the test ends with unfinished work")
			})
		}
	}
}

var (
	writeAddress = pins{"awvalid": 1, "awid": 1, "awlen": 1, "awsize": 1, "awburst": 1, "awaddr": 1}
	readAddress  = pins{"arvalid": 1, "arid": 1, "arlen": 1}
	firstBeat    = pins{"wvalid": 1, "wlast": 0, "wstrb": 0b0010}
	lastBeat     = pins{"wvalid": 1, "wlast": 1, "wstrb": 0b1100}
	response     = pins{"bvalid": 1, "bid": 1}
	firstRead    = pins{"rvalid": 1, "rid": 1, "rlast": 0}
	lastRead     = pins{"rvalid": 1, "rid": 1, "rlast": 1}
)

func merge(steps ...pins) pins {
	all := pins{}
	for _, step := range steps {
		for name, value := range step {
			all[name] = value
		}
	}
	return all
}

func TestLegalScriptsPass(t *testing.T) {
	fixture.Passes(t, script(writeAddress, firstBeat, lastBeat, response, readAddress, firstRead, lastRead))
	fixture.Passes(t, script(firstBeat, merge(lastBeat, writeAddress), response))
	fixture.Passes(t, script(pins{"arvalid": 1, "arlock": 1}, pins{"rvalid": 1, "rlast": 1, "rresp": 1}))
}

func TestResetDropsWhatIsUnfinished(t *testing.T) {
	for _, steps := range [][]pins{{firstBeat, nil}, {writeAddress, firstBeat, nil}, {readAddress, firstRead, nil}} {
		fixture.Passes(t, func(b *bench) {
			script(steps...)(b)
			b.Domain.ApplyReset(1)
		})
	}
}

func TestTransactionRules(t *testing.T) {
	const (
		last    = "LAST must be high on the last beat of a burst, and on no other"
		strobe  = "a strobe may be high only on the byte lanes of its beat"
		unasked = "a response must come after the address of a burst with its ID"
		early   = "a write response must come after the last beat of data"
		exokay  = "only an exclusive access may get EXOKAY"
	)
	for name, c := range map[string]struct {
		want  string
		steps []pins
	}{
		"early WLAST":               {breaks("w", "last", last), []pins{writeAddress, merge(firstBeat, pins{"wlast": 1})}},
		"missing WLAST":             {breaks("w", "last", last), []pins{writeAddress, firstBeat, merge(lastBeat, pins{"wlast": 0})}},
		"early WLAST before AW":     {breaks("w", "last", last), []pins{merge(firstBeat, pins{"wlast": 1}), {}, writeAddress}},
		"early RLAST":               {breaks("r", "last", last), []pins{readAddress, lastRead}},
		"missing RLAST":             {breaks("r", "last", last), []pins{readAddress, firstRead, firstRead}},
		"strobe below the address":  {breaks("w", "strb", strobe), []pins{writeAddress, merge(firstBeat, pins{"wstrb": 0b0011})}},
		"strobe above the beat":     {breaks("w", "strb", strobe), []pins{writeAddress, merge(firstBeat, pins{"wstrb": 0b0110})}},
		"B from nowhere":            {breaks("b", "valid", unasked), []pins{response}},
		"B before AW":               {breaks("b", "valid", unasked), []pins{firstBeat, lastBeat, merge(writeAddress, response)}},
		"B with the last beat":      {breaks("b", "valid", early), []pins{writeAddress, firstBeat, merge(lastBeat, response)}},
		"B early but not accepted":  {breaks("b", "valid", early), []pins{writeAddress, merge(response, pins{"bready": 0})}},
		"B twice":                   {breaks("b", "valid", unasked), []pins{writeAddress, firstBeat, lastBeat, response, response}},
		"B with another ID":         {breaks("b", "id", unasked), []pins{writeAddress, firstBeat, lastBeat, {"bvalid": 1, "bid": 2}}},
		"B with EXOKAY":             {breaks("b", "resp", exokay), []pins{writeAddress, firstBeat, lastBeat, merge(response, pins{"bresp": 1})}},
		"R with AR":                 {breaks("r", "valid", unasked), []pins{merge(readAddress, firstRead)}},
		"R after the last":          {breaks("r", "valid", unasked), []pins{readAddress, firstRead, lastRead, lastRead}},
		"R with another ID":         {breaks("r", "id", unasked), []pins{readAddress, {"rvalid": 1, "rid": 2}}},
		"R with EXOKAY":             {breaks("r", "resp", exokay), []pins{readAddress, merge(firstRead, pins{"rresp": 1})}},
		"R overtakes within its ID": {breaks("r", "last", last), []pins{readAddress, merge(readAddress, pins{"arlen": 0}), lastRead}},

		"ends without data":       {"channel W, at s_axi_wvalid\n1 beats have moved of the INCR write", []pins{writeAddress, firstBeat}},
		"ends without an address": {"channel AW, at s_axi_awvalid\n2 beats of write data have no address", []pins{firstBeat, lastBeat}},
		"ends without B":          {"channel B, at s_axi_bvalid\nthere is no response", []pins{writeAddress, firstBeat, lastBeat}},
		"ends within a read":      {"channel R, at s_axi_rvalid\n1 beats have moved of the FIXED read", []pins{readAddress, firstRead}},
		"ends in a stall":         {"a transfer waits for s_axi_arready", []pins{merge(readAddress, pins{"arready": 0})}},
	} {
		t.Run(name, func(t *testing.T) { fixture.Fails(t, script(c.steps...), c.want) })
	}
}

// offers has, for each channel, legal steps that end in a transfer on it, and its payload.
var offers = map[string]struct {
	steps   []pins
	payload string
}{
	"aw": {[]pins{writeAddress}, "id addr len size burst lock cache prot qos region user"},
	"w":  {[]pins{writeAddress, firstBeat, lastBeat}, "data strb last user"},
	"b":  {[]pins{writeAddress, firstBeat, lastBeat, response}, "id resp user"},
	"ar": {[]pins{readAddress}, "id addr len size burst lock cache prot qos region user"},
	"r":  {[]pins{readAddress, firstRead}, "id data resp last user"},
}

func TestHandshakeRules(t *testing.T) {
	for channel, c := range offers {
		n := len(c.steps) - 1
		stalled := merge(c.steps[n], pins{channel + "ready": 0})
		then := func(step pins) func(*bench) { return script(append(c.steps[:n:n], stalled, stalled, step)...) }
		t.Run(channel+"valid drops", func(t *testing.T) {
			fixture.Fails(t, then(nil), breaks(channel, "valid", "VALID must stay high until READY"))
		})
		for member := range strings.FieldsSeq(c.payload) {
			t.Run(channel+member+" changes", func(t *testing.T) {
				changed := merge(stalled, pins{channel + "ready": 1, channel + member: stalled[channel+member] ^ 1})
				if channel+member == "wdata" {
					changed["wdata"] = 1 << 16 // A lane with a strobe.
				}
				fixture.Fails(t, then(changed), breaks(channel, member, "the payload must not change while VALID waits for READY"))
			})
		}
		t.Run(channel+"valid after a reset", func(t *testing.T) {
			fixture.Fails(t, func(b *bench) {
				b.Domain.Cycles(1)
				b.Start("reset", func() { b.Domain.ApplyReset(1) })
				script(nil, c.steps[n])(b)
			}, breaks(channel, "valid", "VALID must be low at the first clock edge after a reset"))
		})
	}
}

func TestUnknownValuesBreakRules(t *testing.T) {
	for channel, c := range offers {
		for member := range strings.FieldsSeq("valid ready " + c.payload) {
			want := breaks(channel, member, "a control signal must not be X or Z")
			switch channel + member {
			case "wuser", "buser", "ruser", "rdata": // Nothing reads them, or only a manager does.
				want = "the test ends with unfinished work"
			case "wdata":
				want = breaks(channel, member, "a byte lane in use must not be X or Z\nlane 3")
			}
			t.Run(channel+member, func(t *testing.T) {
				steps := append([]pins{}, c.steps...)
				if strings.HasPrefix(want, "the test ends") {
					steps = append(steps, readAddress)
				}
				fixture.FailsOn(t, vpi.Icarus, scriptWith([]string{channel + member}, steps...), want)
			})
		}
	}
	t.Run("wdata without a strobe", func(t *testing.T) {
		steps := []pins{writeAddress, firstBeat, merge(lastBeat, pins{"wstrb": 0b0100}), response}
		if _, err := fixture.Run(t, vpi.Icarus, scriptWith([]string{"wdata"}, steps...)); err != nil {
			t.Fatal(err)
		}
	})
}

func TestEveryModelChecksItsPort(t *testing.T) {
	fixture.Fails(t, func(b *bench) {
		axi.NewManager(b.Sim, bind(b, "s_lite"))
		b.Send("m_lite_b", nil)
	}, "s_lite_bvalid breaks an AXI4-Lite rule on channel B")
	fixture.Fails(t, func(b *bench) {
		axi.NewMemory(b.Sim, bind(b, "m_wide"), axi.MemoryOptions{})
		b.Send("s_wide_ar", pins{"size": 7, "len": 32})
	}, "m_wide_araddr breaks an AXI4 rule on channel AR: a burst must not cross a 4 KB boundary\nINCR read of 33 x 128 bytes at 0x0, ID 0")
}

func TestAMonitorMustNotBeMadeToWait(t *testing.T) {
	fixture.Fails(t, func(b *bench) {
		axi.NewMonitor(b.Sim, bind(b, "s_axi"), func(axi.Transaction) { b.Domain.Cycles(1) })
		m, _ := connect(b, "axi", axi.MemoryOptions{})
		m.Read32(0)
		b.Domain.Cycles(2)
	}, `monitor of s_axi" was made to wait`)
}
