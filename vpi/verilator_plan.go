package vpi

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// unitBytes is the least generated C++ that is worth a compiler of its own.
const unitBytes = 150 << 10

// plan is what Verilator's makefile says about the C++ it wrote. Reading it,
// rather than running it, allows spaces in paths and needs neither make nor Python.
type plan struct {
	dir     string
	lists   map[string][]string
	defines []string
}

// unit is generated files that are compiled together.
type unit struct {
	files    []string
	optimise string
}

var assignment = regexp.MustCompile(`(?m)^(VM_\w+) *(\+?=)(.*)$`)

func readPlan(dir string) (*plan, error) {
	text, err := os.ReadFile(filepath.Join(dir, "Vtop_classes.mk"))
	if err != nil {
		return nil, err
	}
	p := &plan{dir: dir, lists: map[string][]string{}}
	for _, m := range assignment.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\\\n", " "), -1) {
		if m[2] == "=" {
			p.defines = append(p.defines, "-D"+m[1]+"="+strings.TrimSpace(m[3]))
		} else {
			p.lists[m[1]] = append(p.lists[m[1]], strings.Fields(m[3])...)
		}
	}
	return p, nil
}

// units groups the files: a small design compiles fastest in one piece, and a
// large one on every core, with little effort spent on code that runs once.
func (p *plan) units(fastLevel, slowLevel string) []unit {
	fast := slices.Concat(p.lists["VM_CLASSES_FAST"], p.lists["VM_SUPPORT_FAST"], []string{"verilator_model"})
	slow := slices.Concat(p.lists["VM_CLASSES_SLOW"], p.lists["VM_SUPPORT_SLOW"])
	return append(p.split(fast, fastLevel), p.split(slow, slowLevel)...)
}

func (p *plan) split(files []string, optimise string) []unit {
	sizes := make([]int, len(files))
	total := 0
	for i, file := range files {
		if info, err := os.Stat(filepath.Join(p.dir, file+".cpp")); err == nil {
			sizes[i] = int(info.Size())
			total += sizes[i]
		}
	}
	// Past a few megabytes a unit, the compiler's memory is what matters.
	share := min(max(total/runtime.NumCPU(), unitBytes), 16*unitBytes)
	var units []unit
	filled := share
	for i, file := range files {
		if filled >= share && (sizes[i] > 0 || units == nil) {
			units, filled = append(units, unit{optimise: optimise}), 0
		}
		last := &units[len(units)-1]
		last.files, filled = append(last.files, file), filled+sizes[i]
	}
	return units
}
