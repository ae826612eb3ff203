package claims

import "github.com/toroid-hdl/toroid/proof"

// The claims of the control logic. Each checker's header says what it asserts and assumes.
var (
	Fifo          = checked("fifo")
	CentredSwitch = checked("centred_switch")
	KeySwitch     = checked("keyswitch", "memory_port", "jam")
	BurstFormer   = checked("burst_former", "offer", "jam")
	AxiReader     = checked("axi_reader", "read_port", "offer", "jam")
	KeyReader     = checked("key_reader", "read_port", "offer", "jam")
	Overlap       = proof.Assertions{Sources: []string{"overlap_checker.sv"}, FS: files}
)

func checked(checkers ...string) proof.Assertions {
	claim := proof.Assertions{FS: files, Reset: "rst_ni", ActiveLow: true}
	for _, name := range checkers {
		claim.Sources = append(claim.Sources, name+"_checker.sv")
	}
	return claim
}

// Scheduler holds for some cycles. With a window of two, 32 are enough for it to fill, and for a held instruction to start.
func Scheduler(depth int) proof.Assertions {
	claim := checked("scheduler")
	claim.Depth = depth
	return claim
}
