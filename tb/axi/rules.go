package axi

import (
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
)

const (
	maxShortBurst     = 16 // Beats of a burst that is FIXED, WRAP or exclusive.
	maxExclusiveBytes = 128
)

// The rules that only AXI4 and AXI4-Lite have.
var (
	writeValidFirst = &handshake.Rule{Name: "write-valid-first", Text: "WVALID must not wait for AWREADY, nor AWVALID for WREADY"}

	burstType      = &handshake.Rule{Name: "burst-type", Text: "burst type 3 is reserved"}
	beatSize       = &handshake.Rule{Name: "beat-size", Text: "a beat must not be wider than the data bus"}
	fixedLength    = &handshake.Rule{Name: "fixed-length", Text: "a FIXED burst has at most 16 beats"}
	wrapLength     = &handshake.Rule{Name: "wrap-length", Text: "a WRAP burst has 2, 4, 8 or 16 beats"}
	wrapAligned    = &handshake.Rule{Name: "wrap-aligned", Text: "a WRAP burst starts at a multiple of its beat size"}
	within4KB      = &handshake.Rule{Name: "within-4kb", Text: "a burst must not cross a 4 KB boundary"}
	cacheAllocate  = &handshake.Rule{Name: "cache-allocate", Text: "an access that is not modifiable must not allocate"}
	exclusiveShape = &handshake.Rule{Name: "exclusive-shape", Text: "an exclusive access is an aligned power of two bytes, at most 128, in at most 16 beats"}

	strobeLanes          = &handshake.Rule{Name: "strobe-lanes", Text: "a strobe may be high only on the byte lanes of its beat"}
	lastOnLast           = &handshake.Rule{Name: "last-beat", Text: "LAST must be high on the last beat of a burst, and on no other"}
	responseAfterAddress = &handshake.Rule{Name: "response-after-address", Text: "a response must come after the address of a burst with its ID"}
	responseAfterData    = &handshake.Rule{Name: "response-after-data", Text: "a write response must come after the last beat of data"}
	exokayExclusive      = &handshake.Rule{Name: "exokay", Text: "only an exclusive access may get EXOKAY"}

	rules = channel.Rules(
		writeValidFirst, burstType, beatSize, fixedLength, wrapLength, wrapAligned, within4KB, cacheAllocate, exclusiveShape,
		strobeLanes, lastOnLast, responseAfterAddress, responseAfterData, exokayExclusive,
	)
)

// readBurst decodes what an address channel offers.
func (h *half) readBurst(c *channel.Checker, write bool) Burst {
	return Burst{
		Write: write, ID: c.Uint(h.id, 0), Addr: c.Uint(h.addr, 0),
		Beats: int(c.Uint(h.len, 0)) + 1, Size: 1 << c.Uint(h.size, log2(h.lanes)),
		Kind: Kind(c.Uint(h.kind, uint64(INCR))), Exclusive: c.Uint(h.lock, 0) == 1,
		Attributes: Attributes{
			Prot: uint8(c.Uint(h.prot, 0)), Cache: uint8(c.Uint(h.cache, 0)),
			QoS: uint8(c.Uint(h.qos, 0)), Region: uint8(c.Uint(h.region, 0)), User: c.Uint(h.user, 0),
		},
	}
}

// putBurst is the inverse of readBurst, for a burst that is not exclusive.
func (h *half) putBurst(b *Burst) {
	h.addr.Set(b.Addr)
	handshake.Put(h.id, b.ID)
	handshake.Put(h.len, uint64(b.Beats-1))
	handshake.Put(h.size, log2(b.Size))
	handshake.Put(h.kind, uint64(b.Kind))
	handshake.Put(h.lock, 0)
	handshake.Put(h.prot, uint64(b.Attributes.Prot))
	handshake.Put(h.cache, uint64(b.Attributes.Cache))
	handshake.Put(h.qos, uint64(b.Attributes.QoS))
	handshake.Put(h.region, uint64(b.Attributes.Region))
	handshake.Put(h.user, b.Attributes.User)
}

// checkBurst calls broken with each rule that a burst breaks, and the signal at fault.
func (h *half) checkBurst(b *Burst, broken func(*handshake.Rule, *tb.Signal)) {
	const modifiable, allocate = 0b0010, 0b1100
	size, total := uint64(b.Size), b.Size*b.Beats
	check := func(breaks bool, rule *handshake.Rule, g *tb.Signal) {
		if breaks {
			broken(rule, g)
		}
	}
	check(b.Kind > WRAP, burstType, h.kind)
	check(b.Size > h.lanes, beatSize, h.size)
	check(b.Kind == FIXED && b.Beats > maxShortBurst, fixedLength, h.len)
	check(b.Kind == WRAP && (b.Beats < 2 || b.Beats > maxShortBurst || !powerOfTwo(b.Beats)), wrapLength, h.kind)
	check(b.Kind == WRAP && b.Addr%size != 0, wrapAligned, h.addr)
	check(b.Kind == INCR && int(b.Addr&^(size-1)%boundary)+total > boundary || b.Kind == WRAP && total > boundary, within4KB, h.addr)
	check(b.Attributes.Cache&modifiable == 0 && b.Attributes.Cache&allocate != 0, cacheAllocate, h.cache)
	check(b.Exclusive && (b.Beats > maxShortBurst || total > maxExclusiveBytes || !powerOfTwo(total) || b.Addr%uint64(total) != 0),
		exclusiveShape, h.lock)
}
