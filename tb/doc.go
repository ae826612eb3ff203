// Package tb is the testbench runtime: tasks, triggers, signals and clocks, with
// one timing model on every simulator.
//
// [Run] gives a function a fresh [Sim]. That function is the first task, and may
// start more. Tasks are coroutines: one runs at a time, until it waits, so they
// share data without locks. A Sim and its signals are for its tasks only, never
// for other goroutines.
//
// # The timing model
//
//  1. After an edge or a timer, reads give what signals held just before the
//     time step. The signal whose edge woke the task reads its new value.
//  2. Writes are queued, and applied after the design has reacted to the step's
//     clock edges. The last write wins.
//  3. [Settled] and [Signal.Changed] resume once queued writes have propagated,
//     and reads then give the new values. [ReadOnly] resumes at the end of the
//     step, where a write is an error.
//  4. Two tasks that write different values to a signal in one step fail.
//  5. Reading X or Z as a number fails. [Signal.Logic] reads four states.
//  6. Writing a value that does not fit fails.
//  7. When a task ends, its children are cancelled and their deferred calls run.
//  8. Randomness depends on the seed and the name in [Config] alone.
//
// Methods return no errors. A mistake or a failed check ends the simulation, and
// Run returns it as a [Failure].
package tb
