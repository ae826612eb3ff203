package wrapper

import (
	"strings"
	"testing"
)

func TestInstancesOfInterfacesAreNotPorts(t *testing.T) {
	for header, want := range map[string]string{
		"; bus a (), b ();":                       "",
		"(); bus a ();":                           "",
		"; bus #(8) a ();":                        "",
		"(bus.b a); bus b (), c [2] ();":          "a",
		"(bus a [f(2)], b, input c);":             "a b",
		"(a, c); bus.sink a; input c; bus d (c);": "a",
	} {
		var names []string
		for _, i := range ReadHeader("module m "+header+" endmodule", "m", map[string]string{"bus": "interface"}).Interfaces {
			names = append(names, i.Name)
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("module m %s has the interface ports %q, want %q", header, got, want)
		}
	}
}
