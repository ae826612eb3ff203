package refmodel

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// A jsonObject finds fields by their exact names. A struct would ignore case,
// and so take N for n.
type jsonObject map[string]json.RawMessage

func (o jsonObject) has(name string) bool { return o[name] != nil && string(o[name]) != "null" }

func (o jsonObject) required(name string, into any) error {
	if !o.has(name) {
		return fmt.Errorf("%q is missing", name)
	}
	return o.optional(name, into)
}

func (o jsonObject) optional(name string, into any) error {
	if o.has(name) && json.Unmarshal(o[name], into) != nil {
		return fmt.Errorf("%q cannot be %.60q", name, o[name])
	}
	return nil
}

// jsonFields gives the names that a custom set's values have in a file.
func (l *ParamsLiteral) jsonFields(order *string) map[string]any {
	return map[string]any{
		"n": &l.LWEDim, "k": &l.GLWEDim, "N": &l.Degree,
		"base_log": &l.BaseLog, "levels": &l.Levels, "ks_base_log": &l.SwitchBaseLog, "ks_levels": &l.SwitchLevels,
		"sigma_lwe": &l.LWESigma, "sigma_glwe": &l.GLWESigma, "p": &l.Messages, "order": order,
	}
}

var jsonOrders = [...]string{RotateFirst: "first", RotateLast: "last"}

func paramsToJSON(p Params) any {
	if name := p.Name(); name != customName {
		return name
	}
	return p.lit.jsonFields(&jsonOrders[p.Order()])
}

func paramsFromJSON(text json.RawMessage) (Params, error) {
	var (
		name, order string
		object      jsonObject
		lit         ParamsLiteral
	)
	if json.Unmarshal(text, &name) == nil {
		return NamedParams(name)
	}
	if json.Unmarshal(text, &object) != nil {
		return Params{}, errors.New("want a set's name or an object")
	}
	fields := lit.jsonFields(&order)
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		if err := object.required(name, fields[name]); err != nil {
			return Params{}, err
		}
	}
	if lit.Order = Order(slices.Index(jsonOrders[:], order)); lit.Order < RotateFirst {
		return Params{}, fmt.Errorf(`"order" is %.40q, want "first" or "last"`, order)
	}
	return NewParams(lit)
}
