package verilator

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/toolflags"
	"github.com/toroid-hdl/toroid/internal/sim/wrapper"
)

// maxToggleBits is the size of the largest signal or array whose toggles are counted.
const maxToggleBits = 1024

// Options are the choices that decide a build's flags, as vpi.Design and vpi.BuildOptions describe them.
type Options struct {
	Release   Release
	Top       string
	PortsOnly bool
	// Wrapper is nil unless Top lies in one.
	Wrapper            *wrapper.Plan
	Visible, Forceable []string
	Waves              string
	Lines, Toggles     bool
	Covers             bool
	LeaveOut           []string
	// SeveralTimescales is set if the design's modules may not all have one unit of time.
	SeveralTimescales bool
}

// Flags returns the flags that follow from the options.
func (o *Options) Flags() []string {
	flags := toolflags.Verilator()
	add := func(when bool, more ...string) {
		if when {
			flags = append(flags, more...)
		}
	}
	add(!o.PortsOnly, "--public-flat-rw")
	add(o.PortsOnly && !o.Lines && !o.Toggles && !o.Covers, toolflags.Shared()...)
	// The data-flow optimiser of release 5.006 wires round the force on a net.
	add(len(o.Forceable) > 0, "-fno-dfg")
	// Release 5.048 declares a force twice in a module that has two instances, unless it is inlined.
	add(len(o.Forceable) > 0 && !o.forcesLate(), "--inline-mult", "0")
	add(o.Lines, "--coverage-line")
	add(o.Covers, "--coverage-user")
	add(o.Toggles, "--coverage-toggle", "--coverage-underscore", "--coverage-max-width", strconv.Itoa(maxToggleBits))
	add(o.Waves == "fst", "--trace-fst")
	add(o.Waves == "vcd", "--trace")
	return flags
}

// forcesLate reports whether the release updates a forceable signal only after the block that assigns it.
func (o *Options) forcesLate() bool { return o.Release < 5048 }

// TreeFlags returns the last flags of a run that writes the design's tree to a file, in place of any C++.
func (o *Options) TreeFlags(file string) []string {
	if o.Release.DumpsTypes() {
		return []string{"--no-flatten", "--xml-only", "--xml-output", file}
	}
	return []string{"--no-flatten", "--json-only", "--json-only-output", file}
}

var notInStagedName = regexp.MustCompile(`[^\w.*$]`)

// Control returns the text of a control file.
func (o *Options) Control() string {
	text := "`verilator_config\n"
	if o.PortsOnly {
		text += controlLine("public_flat_rd", o.Top, "*")
	}
	if o.PortsOnly && o.Wrapper != nil {
		text += controlLine("public_flat_rd", wrapper.Module, "*")
	}
	for _, name := range o.Visible {
		module, signal, _ := strings.Cut(name, ".")
		text += controlLine("public_flat_rd", module, signal)
	}
	for _, name := range o.Forceable {
		module, signal, _ := strings.Cut(name, ".")
		text += controlLine("forceable", module, signal)
		if module != o.Wrapper.Root(o.Top) && o.forcesLate() { // It also wires round the force on a port of a module that it inlines.
			text += controlLine("no_inline", module, "")
		}
	}
	for _, name := range o.LeaveOut {
		text += "coverage_off -file \"*/" + notInStagedName.ReplaceAllString(name, "_") + "\"\n"
	}
	return text
}

var (
	// Old releases match a name as they spell it in C++.
	mangler = strings.NewReplacer("__", "___05F", "$", "__024")
	escaped = regexp.MustCompile(`[^\w$]+`)
)

// controlLine applies a command to a module, or to one of its signals. An escaped identifier becomes a pattern.
func controlLine(command, module, signal string) string {
	line := fmt.Sprintf("%s -module %q", command, escaped.ReplaceAllString(module, "*"))
	if signal != "" {
		line += fmt.Sprintf(" -var %q", escaped.ReplaceAllString(signal, "*"))
	}
	if other := mangler.Replace(line); other != line {
		line += "\n" + other
	}
	return line + "\n"
}
