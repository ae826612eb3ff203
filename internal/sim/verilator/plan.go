package verilator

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

// Plan is what Verilator's makefile says about the C++ it wrote. Reading it,
// rather than running it, allows spaces in paths and needs neither make nor Python.
type Plan struct {
	// Defines is C++ that must come before the generated files.
	Defines string
	// Runtime names the files of Verilator's runtime that the model needs, without ".cpp".
	Runtime []string
	// Fast and Slow are the generated files that run in every cycle and only once, in groups to compile together.
	// A small design compiles fastest in one piece, and a large one on every core.
	Fast, Slow [][]string
}

var assignment = regexp.MustCompile(`(?m)^(VM_\w+) *(\+?=)(.*)$`)

// ReadPlan reads the makefile in dir.
func ReadPlan(dir string) (*Plan, error) {
	text, err := os.ReadFile(filepath.Join(dir, "Vtop_classes.mk"))
	if err != nil {
		return nil, err
	}
	p, lists := &Plan{}, map[string][]string{}
	for _, m := range assignment.FindAllStringSubmatch(strings.ReplaceAll(string(text), "\\\n", " "), -1) {
		if m[2] == "=" {
			p.Defines += "#define " + m[1] + " " + strings.TrimSpace(m[3]) + "\n"
		} else {
			lists[m[1]] = append(lists[m[1]], strings.Fields(m[3])...)
		}
	}
	p.Runtime = slices.Concat(lists["VM_GLOBAL_FAST"], lists["VM_GLOBAL_SLOW"])
	p.Fast = split(dir, slices.Concat(lists["VM_CLASSES_FAST"], lists["VM_SUPPORT_FAST"]))
	p.Slow = split(dir, slices.Concat(lists["VM_CLASSES_SLOW"], lists["VM_SUPPORT_SLOW"]))
	return p, nil
}

func split(dir string, files []string) (units [][]string) {
	sizes := make([]int, len(files))
	total := 0
	for i, file := range files {
		if info, err := os.Stat(filepath.Join(dir, file+".cpp")); err == nil {
			sizes[i] = int(info.Size())
			total += sizes[i]
		}
	}
	// Past a few megabytes a unit, the compiler's memory is what matters.
	share := min(max(total/runtime.NumCPU(), unitBytes), 16*unitBytes)
	filled := share
	for i, file := range files {
		if filled >= share {
			units, filled = append(units, nil), 0
		}
		units[len(units)-1], filled = append(units[len(units)-1], file), filled+sizes[i]
	}
	return units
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
