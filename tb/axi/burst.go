package axi

import "fmt"

// boundary is the multiple of addresses that no burst may cross.
const boundary = 4096

// Kind says how the address moves from beat to beat of a burst.
type Kind uint8

// The kinds of burst, with their AxBURST codes.
const (
	FIXED Kind = iota // Every beat has the same address.
	INCR              // Each beat follows the one before.
	WRAP              // As INCR, but within an aligned block of the burst's size.
)

func (k Kind) String() string {
	if k > WRAP {
		return fmt.Sprintf("Kind(%d)", uint8(k))
	}
	return [...]string{"FIXED", "INCR", "WRAP"}[k]
}

// Response is the value of BRESP or RRESP. The error that a [Manager] returns
// for one wraps it, so test for it with errors.Is(err, axi.SLVERR).
type Response uint8

// The responses.
const (
	OKAY   Response = iota
	EXOKAY          // An exclusive access succeeded.
	SLVERR          // The subordinate refused.
	DECERR          // No subordinate has the address.
)

// Error returns the response's name.
func (r Response) Error() string {
	if r > DECERR {
		return fmt.Sprintf("Response(%d)", uint8(r))
	}
	return [...]string{"OKAY", "EXOKAY", "SLVERR", "DECERR"}[r]
}

func (r Response) failed() bool { return r >= SLVERR }

// Attributes is AxPROT, AxCACHE, AxQOS, AxREGION and AxUSER.
type Attributes struct {
	Prot, Cache, QoS, Region uint8
	User                     uint64
}

// Burst is what an address channel carries.
type Burst struct {
	Write    bool
	ID, Addr uint64
	// Beats is AxLEN + 1, and Size is the bytes in a beat: 2 to the power AxSIZE.
	Beats, Size int
	Kind        Kind
	Exclusive   bool
	Attributes  Attributes
}

func (b Burst) String() string {
	return fmt.Sprintf("%v %s of %d x %d bytes at %#x, ID %d", b.Kind, verb(b.Write), b.Beats, b.Size, b.Addr, b.ID)
}

func verb(write bool) string {
	if write {
		return "write"
	}
	return "read"
}

// span is the bytes that one beat can carry: n from addr, on the lanes from lane.
type span struct {
	addr    uint64
	lane, n int
}

func (s span) has(lane int) bool { return lane >= s.lane && lane < s.lane+s.n }

// beat locates beat i on a bus of the given number of byte lanes.
func (b *Burst) beat(i, lanes int) span {
	size, addr := uint64(b.Size), b.Addr
	switch {
	case i == 0 || b.Kind == FIXED:
	case b.Kind == WRAP:
		within := size*uint64(b.Beats) - 1
		addr = addr&^within | (addr+uint64(i)*size)&within
	default:
		addr = addr&^(size-1) + uint64(i)*size
	}
	return span{addr, int(addr & uint64(lanes-1)), int(size - addr&(size-1))}
}
