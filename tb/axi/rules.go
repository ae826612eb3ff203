package axi

import (
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
)

const (
	maxShortBurst     = 16 // Beats of a burst that is FIXED, WRAP or exclusive.
	maxExclusiveBytes = 128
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
	channel.Put(h.id, b.ID)
	channel.Put(h.len, uint64(b.Beats-1))
	channel.Put(h.size, log2(b.Size))
	channel.Put(h.kind, uint64(b.Kind))
	channel.Put(h.lock, 0)
	channel.Put(h.prot, uint64(b.Attributes.Prot))
	channel.Put(h.cache, uint64(b.Attributes.Cache))
	channel.Put(h.qos, uint64(b.Attributes.QoS))
	channel.Put(h.region, uint64(b.Attributes.Region))
	channel.Put(h.user, b.Attributes.User)
}

// brokenRule returns the first rule that a burst breaks and the signal at
// fault, or "" if the burst is legal.
func (h *half) brokenRule(b *Burst) (string, *tb.Signal) {
	const modifiable, allocate = 0b0010, 0b1100
	size, total := uint64(b.Size), b.Size*b.Beats
	switch {
	case b.Kind > WRAP:
		return "burst type 3 is reserved", h.kind
	case b.Size > h.lanes:
		return "a beat must not be wider than the data bus", h.size
	case b.Kind == FIXED && b.Beats > maxShortBurst:
		return "a FIXED burst has at most 16 beats", h.len
	case b.Kind == WRAP && (b.Beats < 2 || b.Beats > maxShortBurst || !powerOfTwo(b.Beats)):
		return "a WRAP burst has 2, 4, 8 or 16 beats", h.kind
	case b.Kind == WRAP && b.Addr%size != 0:
		return "a WRAP burst starts at a multiple of its beat size", h.addr
	case b.Kind == INCR && int(b.Addr&^(size-1)%boundary)+total > boundary, b.Kind == WRAP && total > boundary:
		return "a burst must not cross a 4 KB boundary", h.addr
	case b.Attributes.Cache&modifiable == 0 && b.Attributes.Cache&allocate != 0:
		return "an access that is not modifiable must not allocate", h.cache
	case b.Exclusive && (b.Beats > maxShortBurst || total > maxExclusiveBytes || !powerOfTwo(total) || b.Addr%uint64(total) != 0):
		return "an exclusive access is an aligned power of two bytes, at most 128, in at most 16 beats", h.lock
	}
	return "", nil
}
