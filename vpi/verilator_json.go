package vpi

import (
	"context"
	"encoding/json"
	"fmt"
)

// readJSON is for recent releases, which mark every net but those that are driven through an instance's pin.
func (d drivers) readJSON(ctx context.Context, dir string, arguments []string) error {
	text, err := elaborated(ctx, dir, arguments, "--json-only", "--json-only-output")
	if err != nil {
		return err
	}
	var tree any
	if err := json.Unmarshal(text, &tree); err != nil {
		return fmt.Errorf("reading Verilator's JSON of the design: %w", err)
	}
	modules := jsonModules{}
	modules.read(tree, nil, "")
	d.add(modules)
	return nil
}

// jsonModules are modules by their addresses in Verilator's JSON.
type jsonModules map[string]*moduleDrives

func (m jsonModules) at(address any) *moduleDrives {
	key := fmt.Sprint(address)
	if m[key] == nil {
		m[key] = &moduleDrives{signals: map[string]drive{}}
	}
	return m[key]
}

// read adds what a piece of a module says. Within is "whole" for an expression of a pin
// or a continuous assignment, "part" for a part of one, and otherwise empty.
func (m jsonModules) read(tree any, module *moduleDrives, within string) {
	switch node := tree.(type) {
	case []any:
		for _, kid := range node {
			m.read(kid, module, within)
		}
	case map[string]any:
		name, _ := node["name"].(string)
		switch kind, _ := node["type"].(string); {
		case kind == "MODULE":
			module = m.at(node["addr"])
			if node["level"] == 1.0 {
				module.instances = []string{name}
			}
		case module == nil || kind == "FUNC" || kind == "TASK":
			module = nil
		case kind == "CELL":
			inner := m.at(node["modp"])
			inner.instances = append(inner.instances, name)
		case kind == "PIN" || kind == "ASSIGNW":
			within = "whole"
		case kind == "VAR" && node["direction"] == "INPUT":
			module.signals[name] = drive{net: true, tied: true}
		case kind == "VAR" && !module.signals[name].net:
			module.signals[name] = drive{}
		case kind == "VARREF" && within != "" && node["access"] == "WR":
			module.signals[name] = drive{net: true, tied: within == "whole"}
		case within != "":
			within = "part"
		}
		for _, kid := range node {
			m.read(kid, module, within)
		}
	}
}
