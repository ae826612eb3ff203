package synth

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// latches names the signals that are latches, once for each module.
func latches(top *instance) (faults []string) {
	seen := map[*module]bool{}
	for in := range top.all() {
		if seen[in.module] {
			continue
		}
		seen[in.module] = true
		for _, name := range in.cells {
			if cell := in.Cells[name]; primitives[cell.Type].takes.Latches > 0 {
				signal, _ := in.wire(cell.Connections["Q"][0])
				faults = append(faults, fmt.Sprintf("latch: %s, in module %s", in.path(cmp.Or(signal, name)), yosys.SourceName(in.name)))
			}
		}
	}
	slices.Sort(faults)
	return slices.Compact(faults)
}

// memory is an array with a variable address that became no RAM.
type memory struct {
	module, name string
	words, width int
	written      bool
}

// The most that may stay out of RAM.
const (
	smallRAMBits = 64
	// A slice's LUTs hold a ROM of this depth with no logic around them.
	shallowROMWords = 256
	// The least block RAM holds this much.
	smallROMBits = 16 << 10
)

// belongsInRAM reports whether the memory is too large for flip-flops, or for a ROM in LUTs.
func (m memory) belongsInRAM() bool {
	if m.written {
		return m.words > 1 && m.words*m.width > smallRAMBits
	}
	return m.words > shallowROMWords && m.words*m.width > smallROMBits
}

func memoryFaults(top *instance, memories []memory) (faults []string) {
	for _, m := range memories {
		if !m.belongsInRAM() {
			continue
		}
		name, became := m.name, "logic"
		for in := range top.all() {
			if in.name == m.module {
				name = in.path(name)
				break
			}
		}
		if m.written {
			became = "flip-flops"
		}
		faults = append(faults, fmt.Sprintf("memory: %s, in module %s: its %d words of %d bits became %s, not RAM",
			name, yosys.SourceName(m.module), m.words, m.width, became))
	}
	slices.Sort(faults)
	return faults
}

// leftInLogic lists the memories that were still there after Yosys had mapped what it could to RAM.
func leftInLogic(modules map[string]*yosys.Module) (memories []memory, _ error) {
	for module, m := range modules {
		for name, cell := range m.Cells {
			var values [3]uint64
			for i, parameter := range []string{"SIZE", "WIDTH", "WR_PORTS"} {
				var err error
				if values[i], err = strconv.ParseUint(fmt.Sprint(cell.Parameters[parameter]), 2, 31); err != nil {
					return nil, fmt.Errorf("%s of memory %s: %w", parameter, name, err)
				}
			}
			memories = append(memories, memory{module, name, int(values[0]), int(values[1]), values[2] > 0})
		}
	}
	return memories, nil
}

var (
	// variableAccess matches the address that Yosys decodes for an array that it has split into words.
	variableAccess = regexp.MustCompile(`^\$mem2reg_(?:rd|wr)\$\\(.+?)\$.*_ADDR$`)
	arrayWord      = regexp.MustCompile(`^(.+)\[\d+\]$`)
)

// splitArrays lists the memories that Yosys made registers of as it read the source, as it
// does for a blocking assignment or an asynchronous reset. Its memory passes never see those.
func splitArrays(modules map[string]*yosys.Module) (memories []memory) {
	for module, m := range modules {
		stored, addressed, arrays := map[yosys.Bit]bool{}, map[string]bool{}, map[string]memory{}
		for _, cell := range m.Cells {
			for _, bit := range cell.Connections["Q"] {
				stored[bit] = true
			}
		}
		for _, w := range m.Wires {
			if access := variableAccess.FindStringSubmatch(w.Name); access != nil {
				addressed[access[1]] = true
			} else if word := arrayWord.FindStringSubmatch(w.Name); word != nil && slices.ContainsFunc(w.Bits, func(b yosys.Bit) bool { return stored[b] }) {
				arrays[word[1]] = memory{module, word[1], arrays[word[1]].words + 1, len(w.Bits), true}
			}
		}
		for name, array := range arrays {
			if addressed[name] {
				memories = append(memories, array)
			}
		}
	}
	return memories
}
