package synth

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/vpi"
)

// The limits on one run of Yosys.
const (
	timeLimit = time.Hour
	memoryGiB = 16
)

// What a run leaves.
const (
	arraysFile   = "arrays.json"   // the registers, and the wires that were arrays, before any optimisation
	memoriesFile = "memories.json" // the memories for which Yosys chose no RAM
	netlistFile  = "netlist.json"
	verilogFile  = "netlist.v"
	warningsFile = "warnings"
	originsFile  = "origins.json" // the user's name for each copy of a file that the netlist names
)

// products are those files, by name. The cache holds them and no figure, so no figure outlives its method.
type products map[string][]byte

// command is the synthesis command. A unit is part of a chip, so it gets no pads and no clock buffer.
func (o Options) command() string {
	const command = "synth_xilinx -family xcup -noiopad -noclkbuf"
	if o.Flatten {
		return command + " -flatten"
	}
	return command
}

// flow is a script for Yosys, and the files that it writes.
type flow struct {
	script string
	writes []string
	// program is a Yosys other than the one on the PATH.
	program string
	// traced asks for the originsFile.
	traced bool
}

// dropChecks removes assertions and $display, which are no hardware, so that the logic which only they read is not counted.
// Yosys 0.23 has a type of cell for each kind of assertion, and newer releases have $check and $print.
const dropChecks = "delete t:$assert t:$assume t:$cover t:$live t:$fair t:$check t:$print\n"

// whole runs the command in two halves, to see which memories are left for flip-flops.
// Yosys's own mapping of block RAM warns of the width of every port.
func (o Options) whole(top string) flow {
	return flow{script: dropChecks + fmt.Sprintf(`logger -nowarn "Resizing cell port .*[.][0-9]+[.][0-9]+[.][A-Z]+ from"
rename -top %[1]s
proc
json -o %[3]s w:*mem2reg_* w:*] t:$*dff*
%[2]s -top %[1]s -run :map_ffram
json -o %[4]s t:$mem t:$mem_v2
%[2]s -top %[1]s -run map_ffram:
hierarchy -purge_lib -top %[1]s
write_json %[5]s
splitnets
opt_clean -purge
write_verilog -noattr %[6]s
`, top, o.command(), arraysFile, memoriesFile, netlistFile, verilogFile), writes: []string{arraysFile, memoriesFile, netlistFile, verilogFile}}
}

// untilDSPs stops the command once it has mapped the multipliers. No later step adds a DSP.
func (o Options) untilDSPs(top string) flow {
	return flow{script: dropChecks + fmt.Sprintf(`rename -top %[1]s
%[2]s -top %[1]s -run :map_memory
hierarchy -purge_lib -top %[1]s
write_json %[3]s
`, top, o.command(), netlistFile), writes: []string{netlistFile}}
}

// obtain returns the products for a design, from the cache or by way of it.
func obtain(ctx context.Context, d vpi.Design, tool string, f flow, starting func()) (products, error) {
	sources, err := d.Files()
	if err != nil {
		return nil, err
	}
	inputs := []string{tool, f.script, fmt.Sprintf("%q %q %q %v", d.Sources, d.IncludeDirs, d.Defines, d.Parameters)}
	for _, source := range sources {
		if strings.Contains(source.Text, "$readmem") { // it reads a file that the key would not cover
			return f.run(ctx, d, starting)
		}
		inputs = append(inputs, source.Path, source.Text)
	}
	const product = "products.gz"
	path, err := cache.Get(ctx, fmt.Sprintf("synthesis/%.64s-%s", d.Top, cache.Key(inputs...)), product, func(dir string) error {
		files, err := f.run(ctx, d, starting)
		if err != nil {
			return err
		}
		return files.save(filepath.Join(dir, product))
	})
	if err != nil {
		return nil, err
	}
	return load(path)
}

func (f flow) run(ctx context.Context, d vpi.Design, starting func()) (products, error) {
	open := yosys.Open
	if f.program != "" {
		open = func() (*yosys.Workspace, error) { return yosys.OpenFor(f.program) }
	}
	w, err := open()
	if err != nil {
		return nil, err
	}
	defer w.Close()
	w.TimeLimit, w.MemoryGiB = timeLimit, memoryGiB
	if starting != nil {
		starting()
	}
	warnings, err := w.Elaborate(ctx, yosys.Design{
		Top: d.Top, Sources: d.Sources, Dir: d.Dir, FS: d.FS, IncludeDirs: d.IncludeDirs, Defines: d.Defines, Parameters: d.Parameters,
	}, f.script)
	if err != nil {
		return nil, err
	}
	files := products{warningsFile: []byte(strings.Join(warnings, "\n"))}
	for _, name := range f.writes {
		if files[name], err = w.Read(name); err != nil {
			return nil, err
		}
	}
	if !f.traced {
		return files, nil
	}
	origins := map[string]string{}
	for _, name := range stagedFile.FindAll(files[netlistFile], -1) {
		if origins[string(name)] == "" {
			origins[string(name)] = w.Restore(string(name))
		}
	}
	files[originsFile], err = json.Marshal(origins)
	return files, err
}

var stagedFile = regexp.MustCompile(`staged/[^:|"]+`)

func (p products) save(path string) error {
	var packed bytes.Buffer
	z, err := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	if err != nil {
		return err
	}
	if err := errors.Join(gob.NewEncoder(z).Encode(p), z.Close()); err != nil {
		return err
	}
	return os.WriteFile(path, packed.Bytes(), 0o644)
}

func load(path string) (p products, err error) {
	packed, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	z, err := gzip.NewReader(bytes.NewReader(packed))
	var plain bytes.Buffer
	if err == nil {
		_, err = plain.ReadFrom(z) // to the end, where the checksum is
	}
	if err == nil {
		err = gob.NewDecoder(&plain).Decode(&p)
	}
	if err != nil {
		return nil, fmt.Errorf("%s is damaged (%w): delete it", path, err)
	}
	return p, nil
}
