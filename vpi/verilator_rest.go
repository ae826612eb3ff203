package vpi

import (
	"fmt"
	"regexp"
	"strings"
)

// restHeader is included by native/verilator_model.cpp.
const restHeader = "toroid_rest.h"

var bitInput = regexp.MustCompile(`\bVL_IN8\((\w+),0,0\);`)

// spareInputLogic rewrites the test by which an evaluation takes every input to have
// changed, in the forms of release 5.006 and of later ones.
var spareInputLogic = strings.NewReplacer(
	"(0U == vlSelf->__VicoIterCount);", "(0U == vlSelf->__VicoIterCount) && !toroid::model::only_clocks_rose;",
	"__VicoFirstIteration = 1U;", "__VicoFirstIteration = !toroid::model::only_clocks_rose;",
)

// addRests tells the bridge which evaluations of the model in dir would change
// nothing: those with nothing written, and those for the fall of a clock whose
// rises are all that the design uses. It also lets such a rise pass over the logic
// behind the inputs, which is all combinational logic when signals are writable.
func addRests(dir, version string) error {
	uses, err := readUses(dir, version)
	if err != nil {
		return err
	}
	const rootHeader = "Vtop___024root.h"
	files, err := readMatching(dir, rootHeader, "Vtop___024root*.cpp")
	if err != nil {
		return err
	}
	for name, text := range files {
		if spared := spareInputLogic.Replace(text); spared != text && !uses.restless {
			if err := writeFile(dir, name, spared); err != nil {
				return err
			}
		}
	}
	text := fmt.Sprintf("constexpr bool kRests = %t;\n\nQuietDriver quiet_driver(const void* port) {\n", !uses.restless)
	for _, port := range bitInput.FindAllStringSubmatch(files[rootHeader], -1) {
		if members := uses.quietCopies(port[1]); members != nil {
			text += fmt.Sprintf("  if (port == &root->%s) return %s;\n", port[1], quietDriver(members))
		}
	}
	return writeFile(dir, restHeader, text+"  return nullptr;\n}\n")
}

// quietDriver returns a C++ function that gives the members a level.
func quietDriver(members []string) string {
	var text strings.Builder
	for _, member := range members {
		assign := "="
		if strings.HasPrefix(member, lastLevelPrefix) { // The model must still find the rise.
			assign = "&="
		}
		fmt.Fprintf(&text, "    model.%s %s level;\n", member, assign)
	}
	return "[](uint8_t level) {\n    auto& model = *root;\n" + text.String() + "  }"
}
