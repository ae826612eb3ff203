package wire

import "github.com/toroid-hdl/toroid/internal/sim/source"

// Inputs is where a design's text comes from.
type Inputs struct {
	// Dir is the worker's folder, from which the design opens files as it runs.
	Dir   string
	Looks []source.Look
	// Bystanders are those of the use's files that give the design no logic.
	Bystanders []string
	// Foreign are those of the use's files that are C or C++.
	Foreign []string `json:",omitempty"`
	// InFS is set if the looks were in an fs.FS, and not on the disk.
	InFS bool
	// MayOpen is set if only an inspection can tell which files the design opens as it runs.
	MayOpen bool
	// Unknown says how it may read files that nothing lists, or is empty.
	Unknown string
}

// Inspect has a survey ask the simulators about each design.
type Inspect struct {
	// Before holds the earlier texts of the files that were edited, by the paths of their looks.
	Before map[string]string
}

// Inspection is what a spec's simulators say of its design.
type Inspection struct {
	// Doubt says why the design may not behave as it did with the earlier texts, or is empty.
	Doubt string
	// Looks are those that the earlier texts led to.
	Looks []source.Look
	// Opens holds the names of the files that it opens as it runs.
	Opens []string
}
