package conformance

import (
	"fmt"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

var bundles = tb.Design{Top: "bundles", Sources: []string{"b.sv"}, FS: fstest.MapFS{"b.sv": {Data: []byte(`
	interface link_if; logic valid, ready, clk; logic [7:0] data; endinterface
	typedef struct packed {logic [3:0] addr;} channel_t;
	typedef struct packed {logic valid; logic [7:0] data; channel_t aw; logic aw_valid;} req_t;
	typedef struct packed {logic ready;} rsp_t;
	module bundles (
	    input req_t req, input rsp_t rsp,
	    input logic clk, valid_i, ready_i, input logic [7:0] data_i, output logic valid_o, ready_o, output logic [7:0] data_o,
	    input logic [1:0] s_valid, output logic [1:0] s_ready, input logic [15:0] s_data, input logic [1:0] t_valid, input logic [2:0] t_data);
	  link_if inner ();
	  assign {valid_o, ready_o, data_o} = {valid_i, ready_i, data_i};
	  assign {inner.valid, inner.ready, inner.clk, inner.data, s_ready} = {valid_i, ready_i, clk, data_i, s_valid};
	endmodule`)}}}

func TestBusModelsFindTheirSignalsInEveryStyle(t *testing.T) {
	wantTrace(t, bundles, `
		0 ns: *_i: valid_i ready_o [data_i]
		0 ns: *_o: valid_o ready_i [data_o]
		0 ns: s[0]: s_valid[0] s_ready[0] [s_data[7:0]]
		0 ns: s[1]: s_valid[1] s_ready[1] [s_data[15:8]]
		0 ns: inner: inner.valid inner.ready [inner.data]
		0 ns: req+rsp: req.valid rsp.ready [req.aw.addr req.aw_valid req.data]
		0 ns: mine: t_valid[1] ready_o [t_data]
		0 ns: req.aw.addr req.aw_valid`, func(b *bench) {
		b.DefineBundle("mine", map[string]*tb.Signal{"valid": b.Signal("t_valid").Bit(1), "READY": b.Signal("ready_o"), "data": b.Signal("t_data")})
		for _, name := range []string{"*_i", "*_o", "s[0]", "s[1]", "inner", "req+rsp", "mine"} {
			p := stream.Bind(b.Sim, tb.Domain{Clock: b.Signal("clk")}, name)
			b.note("%s: %s", name, fmt.Sprint(p.Valid, p.Ready, p.Data))
		}
		b.note("%s %s", b.Bundle("req").Signal("awaddr"), b.Bundle("req").Signal("awvalid"))
	})
	wantFailures(t, bundles,
		mistake{"choose with a pattern", func(b *bench) { b.Bundle("").Signal("valid") }},
		mistake{"there is no bus s[2]", func(b *bench) { b.Bundle("s[2]").Signal("valid") }},
		mistake{"2 buses cannot share out", func(b *bench) { b.Bundle("t[0]").Signal("data") }},
		mistake{`no signal "last_i"`, func(b *bench) { b.Bundle("*_i").Signal("last") }},
		mistake{"clk is not a packed structure", func(b *bench) { b.Bundle("req+clk") }},
		mistake{"both req.valid and req.valid could be", func(b *bench) { b.Bundle("req+req") }},
		mistake{"is nil", func(b *bench) { b.DefineBundle("mine", map[string]*tb.Signal{"valid": nil}) }},
	)
}

func TestAFailureShowsTheLastTransactions(t *testing.T) {
	want := "last transactions:\n    55 ns, valid_i: 6\n    65 ns, valid_i: 7\n    75 ns, valid_i: 8\n    85 ns, valid_i: 9"
	wantFailures(t, bundles, mistake{want, func(b *bench) {
		domain := tb.Domain{Clock: b.Signal("clk")}
		b.StartClock(domain.Clock, 10*tb.NS)
		b.Signal("ready_i").Set(1)
		in := stream.NewDriver(b.Sim, stream.Bind(b.Sim, domain, "*_i"), b.Signal("data_i").Set)
		in.Send(1, 2, 3, 4, 5, 6, 7, 8, 9)
		in.Drain()
		b.Failf("on purpose")
	}})
}
