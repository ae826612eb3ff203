package vpi

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/datatype"
	"github.com/toroid-hdl/toroid/internal/sim/wrapper"
)

// This file knows the text of the programs that iverilog writes for vvp.

var (
	faultCall    = regexp.MustCompile(`(?m)^\s+%vpi_call(?:/\w)? (\d+ \d+) "\$(error|fatal|stop|finish)"`)
	loadCall     = regexp.MustCompile(`(?m)^\s+%vpi_call(?:/\w)? (\d+ \d+) "\$readmem[hb]".*$`)
	realArray    = regexp.MustCompile(`(?m)^(v\w+) \.array/real `)
	portInfo     = regexp.MustCompile(`(?m)^\s+\.port_info \d+ /(INPUT|OUTPUT|INOUT) (\d+) "(.*)";$`)
	unescapeName = strings.NewReplacer(`\"`, `"`, `\\`, `\`)
	bitParameter = regexp.MustCompile(`(?m)^P_\w+ \.param/l "([^"]*)" [^,]*, (\+?)C4<([01]+)>;`)
)

// markFaults puts a call of the VPI module before each system task that must
// fail a test. Icarus only prints a $error, which a failed assertion is too.
// It also only prints when it cannot load a memory, so a load gets a call on each side.
func markFaults(program string) string {
	program = loadCall.ReplaceAllString(program, "    %vpi_call $1 \"$$toroid_before_load\" {0 0 0};\n$0\n    %vpi_call $1 \"$$toroid_after_load\" {0 0 0};")
	return faultCall.ReplaceAllStringFunc(program, func(call string) string {
		m := faultCall.FindStringSubmatch(call)
		marker := "$toroid_stopped"
		if m[2] == "finish" {
			marker = "$toroid_finished"
		}
		return "    %vpi_call " + m[1] + ` "` + marker + "\" {0 0 0};\n" + call
	})
}

// offerRealArrays adds calls, which never run, for learn_real_array in native/icarus_backend.h.
func offerRealArrays(program string) (string, error) {
	calls := ""
	for _, m := range realArray.FindAllStringSubmatch(program, -1) {
		calls += fmt.Sprintf("    %%vpi_call 0 0 \"$toroid_real_array\", %s, &A<%[1]s, v_toroid_index>, v_toroid_index {0 0 0};\n", m[1])
	}
	if calls == "" {
		return program, nil
	}
	at := strings.LastIndex(program, "\n:file_names ")
	if at < 0 {
		return "", errors.New("this release of Icarus ends its programs in a way that Toroid cannot read")
	}
	return program[:at] + "\nS_toroid .scope package, \"$toroid\" \"$toroid\" 0 0;\nv_toroid_index .var/i \"index\", 31 0;\n" +
		"    .scope S_toroid;\nT_toroid ;\n" + calls + "    %end;" + program[at:], nil
}

// topScope returns the lines that declare what the user's top module holds.
func topScope(program string, r *recipe) (string, error) {
	pattern := `"` + regexp.QuoteMeta(r.design.Top) + `" "[^"]*" \d+ \d+;$`
	if r.plan != nil {
		pattern = `"` + regexp.QuoteMeta(r.plan.Instance) + `" "` + regexp.QuoteMeta(r.design.Top) + `" .*;$`
	}
	head := regexp.MustCompile(`(?m)^S_\w+ \.scope module, ` + pattern).FindStringIndex(program)
	if head == nil {
		return "", fmt.Errorf("this release of Icarus describes module %s in a way that Toroid cannot read", r.design.Top)
	}
	scope, _, _ := strings.Cut(program[head[1]:], " .scope ")
	return scope, nil
}

// portsIn returns the ports of a scope. An array, whose dimensions a program does not keep, gets a type without a width.
func portsIn(scope string) (ports []wrapper.Port) {
	for _, m := range portInfo.FindAllStringSubmatch(scope, -1) {
		width, _ := strconv.Atoi(m[2])
		p := wrapper.Port{Name: unescapeName.Replace(m[3]), Direction: strings.ToLower(m[1]), Type: datatype.Bits(width)}
		if name := ` "` + m[3] + `"`; strings.Contains(scope, "/real"+name+", 0 0") {
			p.Type = &datatype.Type{Kind: datatype.Real, Width: 64}
		} else if regexp.MustCompile(`\.array\S*` + regexp.QuoteMeta(name)).MatchString(scope) {
			p.Type = &datatype.Type{}
		}
		ports = append(ports, p)
	}
	return ports
}

// integerParameters returns the values of a scope's parameters that are made of bits.
func integerParameters(scope string) map[string]*big.Int {
	values := map[string]*big.Int{}
	for _, m := range bitParameter.FindAllStringSubmatch(scope, -1) {
		value, _ := new(big.Int).SetString(m[3], 2)
		if m[2] == "+" && m[3][0] == '1' {
			value.Sub(value, new(big.Int).Lsh(big.NewInt(1), uint(len(m[3]))))
		}
		values[m[1]] = value
	}
	return values
}
