package e2e

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/shell"
)

const compileTo = " compile --top gate --params toy --out 'my gate.s' "

func TestCompileGivesAProgramThatRuns(t *testing.T) {
	dir := folder(t, map[string]string{
		"a gate.v":   "`include \"op.vh\"\nmodule gate #(parameter W = 1) (input [W-1:0] a, output y);\nassign n = `NOT `OP a, y = n;\nendmodule\n",
		"i nc/op.vh": "`define OP &\n",
	})
	sh(t, dir, `mkdir tmp && TMPDIR="$PWD/tmp" `+toroid+compileTo+"-P W=3 -D 'NOT=~' -I 'i nc' 'a gate.v' && rmdir tmp", 0,
		`my gate.s: 3 input bits, 1 output bits; 1 pbs, 1 ks, 2 muladd, depth 1`, `warning: a gate.v:3: .*implicitly declared`)
	sh(t, dir, toroid+" keygen --params toy --out keys", 0)
	for bits, want := range map[string]string{"1 1 1": "0", "1 0 1": "1"} {
		sh(t, dir, toroid+" encrypt --keys keys --out in "+bits+" && "+toroid+" run 'my gate.s' --keys keys --in in --out out --engine model", 0)
		sh(t, dir, toroid+" decrypt --keys keys out", 0, `^`+want+`\n$`)
	}
}

func TestCompileLosesNothingWhenItRefuses(t *testing.T) {
	files := map[string]string{
		"gate.v":    "`include \"gate.vh\"\nmodule gate(input c, output reg y);\nalways @(posedge c) y <= `NEXT;\nendmodule\n",
		"gate.vh":   "`define NEXT ~y\n",
		"gate.f":    "gate.v\n",
		"my gate.s": "old",
	}
	dir := folder(t, files)
	for arguments, says := range map[string]string{
		"gate.v":                        "gate.v:3: y is a flip-flop",
		"":                              "at least one FILE",
		"absent.v":                      `no file "absent.v"`,
		"gate.f":                        "gate.v:3: y is a flip-flop",
		"gate.v --top absent":           "there is no module absent in gate.v",
		"gate.v --top 'gate; stat'":     "not a module name",
		"gate.v -P 'W(1)) x; //=1'":     "not a parameter's name",
		"gate.v -P W=text":              "only integers",
		"gate.v -P Absent=1":            "Absent",
		"gate.v --params huge":          `unknown parameter set "huge"`,
		"gate.v --out ''":               "needs --out",
		"gate.v --out ./gate.v":         "is a source of the design",
		"gate.v --out gate.vh":          "is a source of the design",
		"gate.v --out .":                "not a regular file",
		"gate.v --out secret.key":       "secret.key",
		"gate.v --out absent/program.s": "absent.*no such file",
	} {
		sh(t, dir, toroid+compileTo+arguments, 2, says)
	}
	sh(t, dir, "PATH=/absent "+toroid+compileTo+"gate.v", 2, "apt-get install yosys")
	sh(t, dir, "PATH=/absent "+toroid+" doctor", 2, "note +yosys .*apt-get install yosys")
	for name, text := range files {
		if got := read(t, dir, name); got != text {
			t.Errorf("%s now holds %q", name, got)
		}
	}
}

func TestCompileStopsWhenInterrupted(t *testing.T) {
	dir := folder(t, map[string]string{"gate.v": `module gate(output y);
		function endless(input a); for (endless = a; a; endless = a) a = 1; endfunction
		localparam Y = endless(1);
		assign y = Y;
	endmodule`})
	sh(t, dir, `mkdir tmp; TMPDIR="$PWD/tmp" `+toroid+compileTo+`gate.v &
		until [ -e tmp/*/script.ys ] || ! kill -0 $!; do sleep 0.05; done
		sleep 0.2; kill -INT $!; wait $!`, 2, "stopped Yosys: interrupt")
	sh(t, dir, "rmdir tmp && test ! -e 'my gate.s'", 0)
}

func TestDemo(t *testing.T) {
	demo, err := filepath.Abs("../../../scripts/demo.sh")
	if err != nil {
		t.Fatal(err)
	}
	// This stands in for the command, and always decrypts 16.
	dir := folder(t, map[string]string{"fake": `#!/bin/sh
		case $1 in
		keygen) mkdir client && cd client && touch secret.key bootstrap.key switch.key ;;
		run) test "$3" = --keys && test ! -e "$4/secret.key" ;;
		decrypt) printf '%s\n' 0 0 0 0 1 ;;
		esac`})
	if err := os.Chmod(filepath.Join(dir, "fake"), 0o755); err != nil {
		t.Fatal(err)
	}
	demo = " " + shell.Quote(demo)
	sh(t, dir, "A=13 B=7 ENGINE=model TOROID="+toroid+demo, 0, `\n13 \+ 7 = 20\n$`)
	sh(t, dir, `A=9 B=8 TOROID="$PWD/fake"`+demo, 1, "wrong sum")
	sh(t, dir, "A=16"+demo, 2, "from 0 to 15")
}
