package refmodel

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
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

// A jsonSet is a custom set as a file has it.
type jsonSet struct {
	ParamsLiteral
	order, modulus string
}

var jsonOrders = [...]string{RotateFirst: "first", RotateLast: "last"}

// fields gives the name of each value. Those that are optional came with version 2.
func (s *jsonSet) fields() (required, optional map[string]any) {
	required = map[string]any{
		"n": &s.LWEDim, "k": &s.GLWEDim, "N": &s.Degree,
		"base_log": &s.BaseLog, "levels": &s.Levels, "ks_base_log": &s.SwitchBaseLog, "ks_levels": &s.SwitchLevels,
		"sigma_lwe": &s.LWESigma, "sigma_glwe": &s.GLWESigma, "p": &s.Messages, "order": &s.order,
	}
	return required, map[string]any{
		"modulus": &s.modulus, "centred_switch": &s.CentredSwitch, "tuniform_lwe": &s.LWETUniform, "tuniform_glwe": &s.GLWETUniform,
	}
}

func paramsToJSON(p Params) any {
	if name := p.Name(); name != customName {
		return name
	}
	fields, later := (&jsonSet{p.lit, jsonOrders[p.Order()], p.Modulus().String()}).fields()
	if p.fileVersion() > 1 {
		maps.Copy(fields, later)
	}
	return fields
}

func paramsFromJSON(text json.RawMessage) (Params, error) {
	var (
		name   string
		object jsonObject
	)
	if json.Unmarshal(text, &name) == nil {
		return NamedParams(name)
	}
	if json.Unmarshal(text, &object) != nil {
		return Params{}, errors.New("want a set's name or an object")
	}
	return object.params()
}

func (o jsonObject) params() (Params, error) {
	s := jsonSet{modulus: Prime.String()}
	required, optional := s.fields()
	for _, key := range []string{"lwe", "glwe"} {
		if sigma := "sigma_" + key; o.has("tuniform_" + key) {
			optional[sigma] = required[sigma]
			delete(required, sigma)
		}
	}
	var err error
	for _, name := range slices.Sorted(maps.Keys(required)) {
		err = cmp.Or(err, o.required(name, required[name]))
	}
	for _, name := range slices.Sorted(maps.Keys(optional)) {
		err = cmp.Or(err, o.optional(name, optional[name]))
	}
	s.Order = Order(slices.Index(jsonOrders[:], s.order))
	s.Modulus = Modulus(slices.Index([]string{Prime.String(), Native.String()}, s.modulus))
	switch {
	case err != nil:
		return Params{}, err
	case s.Order < RotateFirst:
		return Params{}, fmt.Errorf(`"order" is %.40q, want "first" or "last"`, s.order)
	case s.Modulus < Prime:
		return Params{}, fmt.Errorf(`"modulus" is %.40q, want "%v" or "%v"`, s.modulus, Prime, Native)
	}
	return NewParams(s.ParamsLiteral)
}

// ParseParams returns the set that a JSON object describes, with the fields of a file header's "params".
// It may also have "format", which is 1. Any other field is an error, and so is one that comes twice.
func ParseParams(text []byte) (Params, error) {
	var object jsonObject
	if err := json.Unmarshal(text, &object); err != nil || object == nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return Params{}, fmt.Errorf("line %d: not JSON: %w", 1+bytes.Count(text[:max(syntax.Offset-1, 0)], []byte("\n")), err)
		}
		return Params{}, errors.New("not a JSON object")
	}
	if object.has("format") && string(object["format"]) != "1" {
		return Params{}, fmt.Errorf(`"format" is %.40q, and this release reads format 1`, object["format"])
	}
	known, optional := new(jsonSet).fields()
	maps.Copy(known, optional)
	seen, decoder := map[string]bool{}, json.NewDecoder(bytes.NewReader(text))
	for _, _ = decoder.Token(); decoder.More(); _ = decoder.Decode(new(json.RawMessage)) { // The text is known to be an object.
		token, _ := decoder.Token()
		name := fmt.Sprint(token)
		if seen[name] {
			return Params{}, fmt.Errorf("%q is given twice", name)
		}
		if seen[name] = true; known[name] == nil && name != "format" {
			return Params{}, fmt.Errorf("unknown field %.40q: want %s", name, strings.Join(slices.Sorted(maps.Keys(known)), ", "))
		}
	}
	return object.params()
}
