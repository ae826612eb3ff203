package vpi

import (
	"regexp"
	"strings"
)

var (
	startFunction  = regexp.MustCompile(`(?ms)^VL_ATTR_COLD void \w+___eval_(?:static|initial)(?:__\d+)?\(\w+\* vlSelf\) \{$.*?^\}`)
	settleFunction = regexp.MustCompile(`(?ms)^VL_ATTR_COLD void \w+___eval_settle\(\w+\* vlSelf\) \{$.*?^\}`)
	rememberLevel  = regexp.MustCompile(`vlSelf(?:Ref\.__Vtrigprevexpr|->__Vtrigrprev)\w+\s*=[^;]*;`)
)

// removeFirstEdges stops a model from seeing clock edges in its first evaluation.
// Verilator notes each clock's level before the ports have reached the nets behind
// them, which still hold random bits; release 5.006 only in a module that it does not
// inline. This has the model note the levels again, once it has settled.
func removeFirstEdges(dir string) error {
	files, err := readMatching(dir, "Vtop___024root*Slow.cpp")
	if err != nil {
		return err
	}
	var again []string
	for _, text := range files {
		for _, function := range startFunction.FindAllString(text, -1) {
			again = append(again, rememberLevel.FindAllString(function, -1)...)
		}
	}
	for name, text := range files {
		if at := settleFunction.FindStringIndex(text); at != nil && len(again) > 0 {
			return writeFile(dir, name, "#include \"Vtop__Syms.h\"\n"+text[:at[1]-1]+strings.Join(again, "\n")+"\n"+text[at[1]-1:])
		}
	}
	return nil
}
