package tb

import "reflect"

// Import has a Go function serve the design's DPI import of that name in C. Call it before
// the test first waits or reads an output, if an initial block uses the import.
//
// The function has a parameter for each of the import's arguments: an integer that is wide
// enough, a bool, a float64 or a string. For an output it takes a pointer. For an array it takes
// a slice, and for a value of more than 64 bits a []uint64 with the least significant word first.
//
// It runs in the middle of a time step. It may log, check and fail, but not use signals or wait.
func (s *Sim) Import(name string, function any) {
	if f := reflect.ValueOf(function); f.Kind() == reflect.Func && !f.IsNil() {
		caller := &Task{name: "DPI import " + name}
		function = reflect.MakeFunc(f.Type(), func(arguments []reflect.Value) []reflect.Value {
			return s.callImport(caller, f, arguments)
		}).Interface()
	}
	if err := s.native.Import(name, function); err != nil {
		s.Failf("%v", err)
	}
}

// callImport shuts the short ways of reading and writing while f runs, so that each use of a signal comes to [Sim.running].
func (s *Sim) callImport(caller *Task, f reflect.Value, arguments []reflect.Value) []reflect.Value {
	now, atStart, readOnlyAt, current := s.now, s.atStart, s.readOnlyAt, s.current
	s.now, s.atStart, s.readOnlyAt, s.current, s.importing = s.native.Now(), false, never, nil, caller
	defer func() {
		value := recover()
		if value != nil && value != (unwind{}) {
			s.failPanic(caller, value)
		}
		s.now, s.atStart, s.readOnlyAt, s.current, s.importing = now, atStart, readOnlyAt, current, nil
		if value != nil {
			panic(value) // The bridge stops the design.
		}
	}()
	return f.Call(arguments)
}
