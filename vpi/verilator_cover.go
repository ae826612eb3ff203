package vpi

// #include "native/link.h"
import "C"

import (
	"slices"
	"strings"
	"sync"

	"github.com/toroid-hdl/toroid/internal/sim/source"
	vl "github.com/toroid-hdl/toroid/internal/sim/verilator"
)

// coverTables holds each *CoverTable that has been read, by its model's coverKey.
var coverTables sync.Map

// coverKey is empty for a model that counts nothing. One product may be built from files in several places.
func (m *Model) coverKey() string {
	if !m.options.Cover.on() {
		return ""
	}
	return m.product + "\x00" + m.tree.Identity(".") + "\x00" + m.stage.Restore(strings.Join(m.stage.Sources, " "))
}

// readCoverTable asks a simulation that was opened to describe its counters.
func (s *Sim) readCoverTable() (*CoverTable, error) {
	var description []byte
	for more := true; more; more = s.link.text_length == C.TOROID_TEXT_BYTES {
		if err := s.request(C.TOROID_POINTS, uint64(len(description))); err != nil {
			return nil, err
		}
		description = append(description, textOf(s.link)[:s.link.text_length]...)
	}
	points, err := vl.ReadPoints(string(description))
	m, table, files := s.model, &CoverTable{}, map[string]int{}
	reached := m.stage.Reached(m.design.Top)
	for _, p := range points {
		if _, ok := files[p.File]; !ok {
			files[p.File] = table.addFile(m, reached, p.File)
		}
		point := CoverPoint{files[p.File], p.Line, p.Column, p.Name, p.Lines, p.Counters, nil, p.Scalar, p.Module}
		for _, bit := range p.Bits {
			point.Bits = append(point.Bits, CoverBit(bit))
		}
		if point.File >= 0 {
			point.Module = vl.SourceModule(p.Module, table.Files[point.File].Text)
			table.Points = append(table.Points, point)
		}
	}
	return table, err
}

// addFile returns a staged file's index. That is -1 for Verilator's own library,
// and for a package that the top module never names, in both of which it also counts.
func (t *CoverTable) addFile(m *Model, reached []source.File, staged string) int {
	name := m.stage.Restore(staged)
	file := File{Path: m.tree.Identity(name)}
	if at := slices.IndexFunc(reached, func(f source.File) bool { return f.Path == name }); at >= 0 {
		file.Text = reached[at].Text
	} else if strings.HasPrefix(staged, "staged/") || strings.HasSuffix(name, "verilated_std.sv") {
		return -1
	}
	t.Files = append(t.Files, file)
	return len(t.Files) - 1
}
