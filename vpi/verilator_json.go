package vpi

import (
	"context"
	"encoding/json"
	"fmt"
)

// readJSON is for recent releases. Their own mark for nets misses those that a pin drives, and is
// shared by all turns of a generate loop.
func (d drivers) readJSON(ctx context.Context, dir string, arguments []string) error {
	text, err := elaborated(ctx, dir, arguments, "--json-only", "--json-only-output")
	if err != nil {
		return err
	}
	var root any
	if err := json.Unmarshal(text, &root); err != nil {
		return fmt.Errorf("reading Verilator's JSON of the design: %w", err)
	}
	tree := jsonTree{modules: map[string]*moduleDrives{}, driven: map[string]drive{}}
	tree.read(root, nil, drive{})
	for _, v := range tree.variables {
		meet(v.module.signals, v.name, tree.driven[v.address])
	}
	d.add(tree.modules)
	return nil
}

// jsonTree is what Verilator's JSON says. Its maps are by the addresses there.
type jsonTree struct {
	modules   map[string]*moduleDrives
	driven    map[string]drive
	variables []jsonVariable
}

type jsonVariable struct {
	module        *moduleDrives
	name, address string
}

func (t *jsonTree) module(address string) *moduleDrives {
	if t.modules[address] == nil {
		t.modules[address] = &moduleDrives{signals: map[string]drive{}}
	}
	return t.modules[address]
}

// read adds what a piece of a module says. How is how it drives a signal that it writes.
func (t *jsonTree) read(piece any, module *moduleDrives, how drive) {
	switch node := piece.(type) {
	case []any:
		for _, kid := range node {
			t.read(kid, module, how)
		}
	case map[string]any:
		text := func(key string) string { s, _ := node[key].(string); return s }
		switch kind := text("type"); {
		case kind == "MODULE":
			module = t.module(text("addr"))
			if node["level"] == 1.0 {
				module.instances = []string{text("name")}
			}
		case module == nil || kind == "FUNC" || kind == "TASK":
			module = nil
		case kind == "CELL":
			inner := t.module(text("modp"))
			inner.instances = append(inner.instances, text("name"))
		case kind == "VAR":
			t.variables = append(t.variables, jsonVariable{module, text("name"), text("addr")})
			if text("direction") == "INPUT" {
				t.driven[text("addr")] = drive{net: true, tied: true}
			}
		case kind == "PIN" || kind == "ASSIGNW":
			how = drive{net: true, tied: true}
		case kind == "VARREF" && how.net && text("access") == "WR":
			t.driven[text("varp")] = how
		default:
			how.tied = false // A selection, for all that is known.
		}
		for _, kid := range node {
			t.read(kid, module, how)
		}
	}
}
