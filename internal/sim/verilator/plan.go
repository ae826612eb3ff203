package verilator

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// unitBytes is the least generated C++ that is worth a compiler of its own.
const unitBytes = 150 << 10

// Plan is what Verilator's makefile says about the C++ it wrote. Reading it,
// rather than running it, allows spaces in paths and needs neither make nor Python.
type Plan struct {
	// Defines is C++ that must come before the generated files.
	Defines string
	// Runtime names the files of Verilator's runtime that the model needs, without ".cpp".
	Runtime []string
	// Fast and Slow are the generated files that run in every cycle and only once, without ".cpp".
	Fast, Slow []string

	texts map[string]string // of all the C++, by file name
}

var assignment = regexp.MustCompile(`(?m)^(VM_\w+) *(\+?=)(.*)$`)

// ReadPlan reads the makefile and the C++ in dir.
func ReadPlan(dir string) (*Plan, error) {
	text, err := os.ReadFile(filepath.Join(dir, "Vtop_classes.mk"))
	if err != nil {
		return nil, err
	}
	p, lists := &Plan{texts: map[string]string{}}, map[string][]string{}
	for _, m := range assignment.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\\\n", " "), -1) {
		if m[2] == "=" {
			p.Defines += "#define " + m[1] + " " + strings.TrimSpace(m[3]) + "\n"
		} else {
			lists[m[1]] = append(lists[m[1]], strings.Fields(m[3])...)
		}
	}
	p.Runtime = slices.Concat(lists["VM_GLOBAL_FAST"], lists["VM_GLOBAL_SLOW"])
	p.Fast = slices.Concat(lists["VM_CLASSES_FAST"], lists["VM_SUPPORT_FAST"])
	p.Slow = slices.Concat(lists["VM_CLASSES_SLOW"], lists["VM_SUPPORT_SLOW"])
	files, err := os.ReadDir(dir)
	for _, file := range files {
		if ext := filepath.Ext(file.Name()); err == nil && (ext == ".cpp" || ext == ".h") {
			text, err = os.ReadFile(filepath.Join(dir, file.Name()))
			p.texts[file.Name()] = string(text)
		}
	}
	return p, err
}

// Units groups files to compile together. Starting a compiler costs as much as a small design does, so small
// files share one. A large file stands alone, so that an edit which does not change it leaves its object of use.
func (p *Plan) Units(files []string) (units [][]string) {
	var pool []string
	pooled := 0
	for _, file := range files {
		size := len(p.texts[file+".cpp"])
		if size >= unitBytes {
			units = append(units, []string{file})
			continue
		}
		if pooled >= 3*unitBytes {
			units, pool, pooled = append(units, pool), nil, 0
		}
		pool, pooled = append(pool, file), pooled+size
	}
	if pool != nil {
		units = append(units, pool)
	}
	return units
}

// Tiny reports whether optimising some files takes less time than starting another compiler for them.
func (p *Plan) Tiny(files []string) bool {
	size := 0
	for _, file := range files {
		size += len(p.texts[file+".cpp"])
	}
	return size < unitBytes/8
}

// Texts returns all the generated C++ that may go into a unit: its own files, and every header with its name.
func (p *Plan) Texts(unit []string) (texts []string) {
	for _, name := range slices.Sorted(maps.Keys(p.texts)) {
		if file, isSource := strings.CutSuffix(name, ".cpp"); !isSource || slices.Contains(unit, file) {
			texts = append(texts, name, p.texts[name])
		}
	}
	return texts
}

// Library is one that a model links.
type Library struct{ Flag, Header, Package string }

// FSTLibraries returns what FST waves need with the runtime in include, each with its Debian package.
func FSTLibraries(include string) []Library {
	libraries := []Library{{"-lz", "zlib.h", "zlib1g-dev"}}
	if _, err := os.Stat(filepath.Join(include, "fstcpp")); err == nil {
		libraries = append(libraries, Library{"-llz4", "lz4.h", "liblz4-dev"})
	}
	return libraries
}
