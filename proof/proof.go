// Package proof says what is to be proved of a design. A claim is plain data, which spec.Prove or
// tbtest.Prove turns into a result like that of any spec.
//
// A proof reads the design with Yosys. The design has no latch, and at most one clock, whose rising edge it
// uses. docs/proofs.md is the guide.
package proof

import "io/fs"

// Claim is an [Equals] or an [Assertions].
type Claim interface{ claim() }

// Equals claims that a pipeline gives what a plain reference gives, a fixed number of cycles later, whatever
// its inputs are in the other cycles. It sees the design with SYNTHESIS defined, and needs Z3.
type Equals struct {
	// Reference names a module without registers. Each of its ports has the name and the width of one of the
	// design's, and each of its parameters gets the value of the design's parameter of that name, if there is one.
	// An assume statement in it says for which inputs the claim is made.
	Reference string
	// Sources are the files that hold the reference. They are compiled after the design's, whose packages they may use.
	// A relative path starts from the current folder, and not from the design's.
	Sources []string
	// FS, if not nil, holds Sources in place of the disk.
	FS fs.FS

	// Latency is the number of cycles from an input to its result.
	Latency int
	// LatencyParameter names a parameter or a localparam of the design, whose value is added to Latency.
	LatencyParameter string
	// InValid and OutValid name the ports that mark an input and a result. With them the claim is also that
	// OutValid follows InValid at the latency, and that a reset of one cycle drops all that is in flight.
	InValid, OutValid string
	// Reset names the reset port, if there is one. A run starts with one cycle of reset.
	Reset string
	// ActiveLow says that 0 resets.
	ActiveLow bool
	// Held gives constant values to input ports, such as an enable.
	Held map[string]uint64

	// Lemmas are proved first, in order, and then stand in for the logic that they describe.
	// The Sources of a claim and of all its lemmas are compiled together.
	Lemmas []Equals
	// Module makes a lemma a claim about a submodule. It is proved for the parameters of each instance.
	//
	// A lemma without it is about the parent's own signals, which the ports of its reference name. Such a
	// lemma has the parent's reset, InValid and held ports, and may rest on the lemmas before it.
	Module string
}

// Assertions claims that the design's assert statements hold in every state that it can reach, as long as its
// assume statements do, and that each cover statement can be reached. It sees the design with FORMAL defined, and
// needs the ABC that comes with Yosys.
type Assertions struct {
	// Sources are more files, such as a checker and the bind statement that attaches it. They are compiled after the
	// design's. A relative path starts from the current folder, and not from the design's.
	Sources []string
	// FS, if not nil, holds Sources in place of the disk.
	FS fs.FS

	// Reset names the reset port, if there is one. A run starts with one cycle of reset, and may be reset again at
	// any time. As in a simulation, statements count in a reset too, unless they stand under an "if".
	Reset string
	// ActiveLow says that 0 resets.
	ActiveLow bool
	// Held gives constant values to input ports.
	Held map[string]uint64
	// Depth, unless it is 0, limits the claim to runs of that many cycles.
	Depth int
}

func (Equals) claim()     {}
func (Assertions) claim() {}
