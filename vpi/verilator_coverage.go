package vpi

// #define _GNU_SOURCE
// #include <dlfcn.h>
// #include "host.h"
//
// static uint32_t* toroid_find_counters(toroid_library* library) {
//   Dl_info info;
//   void* image = dladdr((void*)library->serve, &info) ? dlopen(info.dli_fname, RTLD_NOW | RTLD_NOLOAD) : 0;
//   if (!image) return 0;
//   uint32_t* counters = dlsym(image, "toroid_counters");
//   dlclose(image);
//   return counters;
// }
import "C"

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unsafe"

	"github.com/toroid-hdl/toroid/internal/source"
)

// maxToggleBits is the size of the largest signal or array whose toggles are counted.
const maxToggleBits = 1024

const (
	pointsFile = "points.json"
	symsHeader = "Vtop__Syms.h"
)

// CoverOptions choose what a Verilator model counts. Icarus ignores them.
type CoverOptions struct {
	Lines, Toggles bool
	// LeaveOut lists files in which nothing is counted, by base name. A * stands for any text.
	LeaveOut []string
}

func (o CoverOptions) on() bool { return o.Lines || o.Toggles }

func (o CoverOptions) flags() (flags []string) {
	if o.Lines {
		flags = append(flags, "--coverage-line")
	}
	if o.Toggles {
		flags = append(flags, "--coverage-toggle", "--coverage-underscore", "--coverage-max-width", strconv.Itoa(maxToggleBits))
	}
	return flags
}

var notInStagedName = regexp.MustCompile(`[^\w.*$]`)

func (o CoverOptions) control() (text string) {
	for _, name := range o.LeaveOut {
		text += "coverage_off -file \"*/" + notInStagedName.ReplaceAllString(name, "_") + "\"\n"
	}
	return text
}

var counterArray = regexp.MustCompile(`(?:std::atomic<uint32_t>|uint32_t) __Vcoverage\[(\d+)\];`)

// counterSupport goes before the model's symbol table. Recent releases' own
// function for wide signals adds each word's changes to the words above it too.
const counterSupport = `#include "verilated.h"
extern "C" __attribute__((visibility("protected"))) uint32_t toroid_counters[%d];
template <class New, class Old>
inline void toroid_toggle_wide(int width, uint32_t* counters, const New& now, const Old& before) {
  for (int bit = 0; bit < width; bit++) {
    const uint32_t level = now[bit / 32] >> bit %% 32 & 1;
    counters[2 * bit + level] += level ^ (before[bit / 32] >> bit %% 32 & 1);
  }
}
`

// rewriteCounters moves a model's counters to a plain array that Go can find,
// and its description of them to pointsFile. The array's second half is a copy
// of the first, made when the initial blocks have run.
func rewriteCounters(dir string) error {
	generated := filepath.Join(dir, generatedDir)
	files, err := readMatching(generated, "*.cpp", symsHeader)
	if err != nil {
		return err
	}
	list, err := readPoints(files)
	if err != nil {
		return err
	}
	if m := counterArray.FindStringSubmatch(files[symsHeader]); m != nil {
		list.Counters, _ = strconv.Atoi(m[1])
		files[symsHeader] = strings.Replace(files[symsHeader], m[0], "void* cleared = memset(toroid_counters, 0, sizeof toroid_counters);", 1)
	}
	const settle, guard = "___eval_settle(&(vlSymsp->TOP));", "#include \"verilated.h\"\n"
	if list.Counters == 0 && len(list.Points) > 0 || !strings.Contains(files["Vtop.cpp"], settle) || !strings.Contains(files[symsHeader], guard) {
		return errors.New("this release of Verilator counts coverage in a way that Toroid cannot read")
	}
	size := 2*list.Counters + 1
	files[symsHeader] = strings.Replace(files[symsHeader], guard, fmt.Sprintf(counterSupport, size), 1)
	files["Vtop.cpp"] = strings.Replace(files["Vtop.cpp"], settle,
		fmt.Sprintf("%s memcpy(toroid_counters + %d, toroid_counters, 4 * %[2]d);", settle, list.Counters), 1) +
		fmt.Sprintf("\nuint32_t toroid_counters[%d];\n", size)
	plain := strings.NewReplacer("vlSymsp->__Vcoverage", "toroid_counters", "].fetch_add(1, std::memory_order_relaxed)", "]++",
		"VL_COV_TOGGLE_CHG_ST_W(", "toroid_toggle_wide(")
	for name, text := range files {
		if err := writeFile(generated, name, plain.Replace(text)); err != nil {
			return err
		}
	}
	data, err := json.Marshal(list)
	return errors.Join(err, writeFile(dir, pointsFile, string(data)))
}

// CoverTable says what a model's counters count. It is shared, and must not be changed.
type CoverTable struct {
	Files  []File
	Points []CoverPoint

	counters int
}

// coverTables holds each *CoverTable that has been read, by its product and its files' paths.
var coverTables sync.Map

func loadCoverTable(product, top string, tree source.Tree, stage *source.Stage) (*CoverTable, error) {
	key := product + "\x00" + tree.Identity(".") + "\x00" + stage.Restore(strings.Join(stage.Sources, " "))
	if table, ok := coverTables.Load(key); ok {
		return table.(*CoverTable), nil
	}
	var list pointList
	data, err := os.ReadFile(filepath.Join(filepath.Dir(product), pointsFile))
	if err == nil {
		err = json.Unmarshal(data, &list)
	}
	if err != nil {
		return nil, fmt.Errorf("the build cache is damaged, so delete %s: %w", filepath.Dir(product), err)
	}
	table, reached := &CoverTable{Points: list.Points, counters: list.Counters}, stage.Reached(top)
	files := make([]int, len(list.Files))
	for i, name := range list.Files {
		name = stage.Restore(name)
		// Verilator also counts in its own library, and in packages that the top module never names.
		at := slices.IndexFunc(reached, func(f source.File) bool { return f.Path == name })
		if files[i] = -1; at >= 0 || !strings.HasPrefix(list.Files[i], "staged/") && !strings.HasSuffix(name, "verilated_std.sv") {
			files[i] = len(table.Files)
			table.Files = append(table.Files, File{Path: tree.Identity(name)})
		}
		if at >= 0 {
			table.Files[files[i]].Text = reached[at].Text
		}
	}
	for i := range table.Points {
		table.Points[i].File = files[table.Points[i].File]
	}
	table.Points = slices.DeleteFunc(table.Points, func(p CoverPoint) bool { return p.File < 0 })
	coverTables.Store(key, table)
	return table, nil
}

// Counters are a simulation's counts at one time.
type Counters struct {
	// Table is nil if the model counts nothing.
	Table  *CoverTable
	counts []uint32
}

// Total returns a count, modulo 2^32.
func (c Counters) Total(counter int) uint32 { return c.counts[counter] }

// sinceStart leaves out of a count what the initial blocks and values added to it.
func (c Counters) sinceStart(counter int) uint32 {
	return c.counts[counter] - c.counts[c.Table.counters+counter]
}

// Counters copies the counts of a model that was built with [CoverOptions].
func (s *Sim) Counters() (Counters, error) {
	table := s.model.coverTable
	if table == nil {
		return Counters{}, nil
	}
	conn, open := s.conn.(*inProcess)
	if !open {
		return Counters{}, s.err
	}
	counts := C.toroid_find_counters(conn.library)
	if counts == nil {
		return Counters{}, fmt.Errorf("the model has no counters: delete %s", filepath.Dir(s.model.product))
	}
	return Counters{table, slices.Clone(unsafe.Slice((*uint32)(counts), 2*table.counters))}, nil
}
