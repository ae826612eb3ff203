package vpi

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	rootMember = `vlSelf(?:->|Ref\.)(\w+)`
	// lastLevelPrefix begins the members in which a model keeps what it last saw of a clock.
	lastLevelPrefix = "__Vtrig"
)

// studiedRelease matches the versions of Verilator whose C++ the patterns here are
// tested on. A model from any other is evaluated in every step, as Verilator intends.
// The build of 5.048 on PyPI gives only its commit.
var studiedRelease = regexp.MustCompile(`^5\.(?:006|048) |-4e853d8$`)

var (
	debugCode    = regexp.MustCompile(`(?ms)^#ifdef VL_DEBUG$.*?^#endif`)
	rootFunction = regexp.MustCompile(`(?m)^\w[\w ]* Vtop___024root___(\w+)\(.*\{$`)
	inputLogic   = regexp.MustCompile(`^ico_(?:sequent|comb)__TOP__\d+$`)
	// triggered matches the head of a function, of any module, that runs only after an event.
	triggered = regexp.MustCompile(`(?m)^\w[\w ]* Vtop\w+___(?:(?:nba|act)_(?:sequent|comb)__\w+|eval_(?:nba|act)\w*)\(.*\{$`)
	// object matches the making of a class's instance, which only Vtop::eval frees.
	object     = regexp.MustCompile(`VL_NEW\b`)
	anyMember  = regexp.MustCompile(`(?:->|\.)(\w+)`)
	plainCopy  = regexp.MustCompile(`(?m)^( +)` + rootMember + `\s+= ` + rootMember + `;$`)
	risingEdge = regexp.MustCompile(`\(\(IData\)\(` + rootMember + `\)\s+&\s+\(~\s+\(IData\)\(vlSelf(?:->|Ref\.)(` + lastLevelPrefix + `\w+)\)\)\)`)
	printCall  = regexp.MustCompile(`(?s)VL_WRITEF\w*\(.*?\);\n`)
	// unsteady matches what can give a new value with nothing written: time,
	// chance, sampled values, events, files, programs, the user's own C++, and whatever is behind a handle.
	unsteady = regexp.MustCompile(`VL_TIME|VL_U?RAND|VL_DIST|__Vsampled|isTriggered|VL_NULL_CHECK|VL_F(?:GET|SCAN|READ|TELL|ERROR)|VL_CVT_I_FP|VL_SYSTEM|\$c\b`)
)

// modelUses is what the code that runs in each evaluation does with the members
// of a model. Code that is not recognised counts as a use of all that it names,
// and so costs only speed.
type modelUses struct {
	// copies and sources relate members that are equal whenever the model has settled.
	copies, sources map[string][]string
	// used holds the members that appear other than in such a copy or a test for a rise.
	used map[string]bool
	// restless is set if an evaluation may matter though nothing was written.
	restless bool
}

// readUses reads the C++ that a version of Verilator wrote in dir.
func readUses(dir, version string) (*modelUses, error) {
	p, err := readPlan(dir)
	if err != nil {
		return nil, err
	}
	u := &modelUses{copies: map[string][]string{}, sources: map[string][]string{}, used: map[string]bool{}}
	u.restless = !studiedRelease.MatchString(version)
	// Delays act by themselves, and waves and counters record what evaluations do.
	for _, feature := range []string{"TIMING", "TRACE", "COVERAGE"} {
		u.restless = u.restless || !slices.Contains(p.defines, "-DVM_"+feature+"=0")
	}
	for _, name := range slices.Concat(p.lists["VM_CLASSES_FAST"], p.lists["VM_SUPPORT_FAST"]) {
		if u.restless || name == "Vtop" { // That one only wraps the model.
			continue
		}
		text, err := os.ReadFile(filepath.Join(dir, name+".cpp"))
		if err != nil {
			return nil, err
		}
		for function := range strings.SplitSeq(debugCode.ReplaceAllString(string(text), ""), "\n}\n") {
			u.read(function)
		}
	}
	return u, nil
}

// read takes in one function, with any declarations before it.
func (u *modelUses) read(code string) {
	if object.MatchString(code) || !triggered.MatchString(code) && unsteady.MatchString(printCall.ReplaceAllString(code, "")) {
		u.restless = true
	}
	var name string
	if m := rootFunction.FindStringSubmatch(code); m != nil {
		name = m[1]
	}
	switch {
	case inputLogic.MatchString(name):
		code = u.takeCopies(code, func(indent int, _ string) bool { return indent == 4 })
	case name == "eval_ico": // Recent releases copy the functions above into this one, each under its trigger.
		code = u.takeCopies(code, func(indent int, _ string) bool { return indent == 8 })
	case strings.HasPrefix(name, "eval_triggers"):
		code = u.takeCopies(code, func(indent int, to string) bool { return indent == 4 && strings.HasPrefix(to, lastLevelPrefix) })
		for _, m := range risingEdge.FindAllStringSubmatch(code, -1) {
			u.addCopy(m[2], m[1])
		}
		code = risingEdge.ReplaceAllString(code, "")
	}
	for _, m := range anyMember.FindAllStringSubmatch(code, -1) {
		u.used[m[1]] = true
	}
}

// takeCopies records the copies that every evaluation makes, and returns the
// code without them. One that is indented further is under some condition.
func (u *modelUses) takeCopies(code string, always func(indent int, to string) bool) string {
	return plainCopy.ReplaceAllStringFunc(code, func(statement string) string {
		m := plainCopy.FindStringSubmatch(statement)
		if !always(len(m[1]), m[2]) {
			return statement
		}
		u.addCopy(m[2], m[3])
		return ""
	})
}

func (u *modelUses) addCopy(to, from string) {
	u.copies[from], u.sources[to] = append(u.copies[from], to), append(u.sources[to], from)
}

// quietCopies returns an input and all its copies, if the model does nothing with
// them but look for rises; and otherwise nil.
func (u *modelUses) quietCopies(port string) []string {
	equal := map[string]bool{}
	for todo := []string{port}; len(todo) > 0; todo = todo[1:] {
		if member := todo[0]; !equal[member] {
			equal[member], todo = true, append(todo, u.copies[member]...)
		}
	}
	for member := range equal {
		if u.restless || u.used[member] || slices.ContainsFunc(u.sources[member], func(from string) bool { return !equal[from] }) {
			return nil
		}
	}
	return slices.Sorted(maps.Keys(equal))
}
