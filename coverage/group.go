package coverage

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
)

// maxCells bounds the combinations of a cross.
const maxCells = 1 << 16

// Group is the functional coverage of one feature, in one simulation. Groups of
// one name are merged, so they must have the same points, bins and goal. It is
// not for concurrent use.
type Group struct {
	name    string
	goal    float64
	fail    func(format string, args ...any)
	points  []*Point
	crosses []*Cross
}

// NewGroup returns an empty group. It calls fail, which must not return, on a
// mistake in its definition and on an illegal sample. Specs use tb.Sim.Cover.
func NewGroup(name string, fail func(format string, args ...any)) *Group {
	g := &Group{name: name, goal: 100, fail: fail}
	g.must(name, checkName(name))
	return g
}

func (g *Group) must(where string, err error) {
	if err != nil {
		g.fail("coverage of %s: %v", where, err)
	}
}

// Goal sets the percentage of the group's bins that must be covered. The default is 100.
func (g *Group) Goal(percent float64) *Group {
	if !(percent > 0 && percent <= 100) {
		g.must(g.name, fmt.Errorf("the goal of %v%% is not above 0 and at most 100", percent))
	}
	g.goal = percent
	return g
}

// claim returns the full name of a new point or cross.
func (g *Group) claim(name string) string {
	full := g.name + "/" + name
	g.must(full, checkName(name))
	if slices.ContainsFunc(g.points, func(p *Point) bool { return p.name == full }) ||
		slices.ContainsFunc(g.crosses, func(c *Cross) bool { return c.name == full }) {
		g.must(full, fmt.Errorf("the group has this name twice"))
	}
	return full
}

// Point sorts the samples of one value into bins.
type Point struct {
	group  *Group
	name   string
	bins   []Bin
	hits   []uint64
	memory int      // the length of the longest transition
	recent []uint64 // at most so many samples
	last   []int    // the bins that the last sample counted in

	sampled bool
	latest  uint64
}

// Point adds a point. A sample counts in every bin that holds it, and may be in none.
func (g *Group) Point(name string, bins ...Bin) *Point {
	p := &Point{group: g, name: g.claim(name), bins: slices.Clone(bins), hits: make([]uint64, len(bins))}
	if len(bins) == 0 {
		g.must(p.name, fmt.Errorf("it has no bins"))
	}
	seen := map[string]bool{}
	for _, b := range bins {
		g.must(p.name+"/"+b.name, b.validate())
		if seen[b.name] {
			g.must(p.name, fmt.Errorf("two bins are called %q", b.name))
		}
		seen[b.name], p.memory = true, max(p.memory, len(b.steps))
	}
	g.points = append(g.points, p)
	return p
}

// Sample counts a value.
func (p *Point) Sample(value uint64) {
	if p.memory > 0 {
		if len(p.recent) == p.memory {
			p.recent = p.recent[:copy(p.recent, p.recent[1:])]
		}
		p.recent = append(p.recent, value)
	}
	p.last, p.sampled, p.latest = p.last[:0], true, value
	ignore := false
	for i := range p.bins {
		switch b := &p.bins[i]; {
		case !b.matches(value, p.recent):
		case b.role == illegal:
			p.group.fail("the value %d hit the illegal bin %s/%s", value, p.name, b.name)
		case b.role == ignored:
			ignore = true
		default:
			p.last = append(p.last, i)
		}
	}
	if ignore {
		p.last = p.last[:0]
	}
	for _, i := range p.last {
		p.hits[i]++
	}
}

// Cross counts the combinations of its points' bins.
type Cross struct {
	group  *Group
	name   string
	points []*Point
	roles  []role // by cell, with the last point's bin varying fastest
	hits   []uint64
}

// Cross adds the cross of two or more of the group's points. It may have up to 65,536 combinations.
func (g *Group) Cross(name string, points ...*Point) *Cross {
	c := &Cross{group: g, name: g.claim(name), points: slices.Clone(points)}
	cells := 1
	for i, p := range points {
		if p == nil || p.group != g || slices.Index(points, p) != i {
			g.must(c.name, fmt.Errorf("its points must be distinct, and of its own group"))
		}
		if cells *= len(p.bins); cells > maxCells {
			g.must(c.name, fmt.Errorf("it has more than the limit of %d combinations", maxCells))
		}
	}
	if len(points) < 2 {
		g.must(c.name, fmt.Errorf("a cross needs at least two points"))
	}
	c.roles, c.hits = make([]role, cells), make([]uint64, cells)
	for cell := range cells {
		if slices.ContainsFunc(c.bins(cell), func(b *Bin) bool { return b.role != counted }) {
			c.roles[cell] = ignored
		}
	}
	g.crosses = append(g.crosses, c)
	return c
}

// Ignore leaves combinations out. It takes a bin's name, or "*", for each point.
func (c *Cross) Ignore(bins ...string) *Cross { return c.mark(ignored, bins) }

// Illegal makes combinations fail the spec that hits one. It takes what [Cross.Ignore] does.
func (c *Cross) Illegal(bins ...string) *Cross { return c.mark(illegal, bins) }

func (c *Cross) mark(r role, names []string) *Cross {
	found := false
	for cell := range c.roles {
		if slices.EqualFunc(c.bins(cell), names, func(b *Bin, name string) bool { return name == "*" || name == b.name }) {
			c.roles[cell], found = max(c.roles[cell], r), true
		}
	}
	if !found {
		c.group.must(c.name, fmt.Errorf("it has no combination %q", names))
	}
	return c
}

func (c *Cross) bins(cell int) []*Bin {
	bins := make([]*Bin, len(c.points))
	for i, p := range slices.Backward(c.points) {
		bins[i], cell = &p.bins[cell%len(p.bins)], cell/len(p.bins)
	}
	return bins
}

func (c *Cross) cellName(cell int) string {
	var names []string
	for _, b := range c.bins(cell) {
		names = append(names, b.name)
	}
	return c.name + "/" + strings.Join(names, ",")
}

// Sample samples each of the points with its value, and counts the combinations that they hit.
func (c *Cross) Sample(values ...uint64) {
	if len(values) != len(c.points) {
		c.group.must(c.name, fmt.Errorf("%d values were sampled for %d points", len(values), len(c.points)))
	}
	for i, p := range c.points {
		p.Sample(values[i])
	}
	c.count(0, 0)
}

func (c *Cross) count(depth, cell int) {
	if depth < len(c.points) {
		p := c.points[depth]
		for _, bin := range p.last {
			c.count(depth+1, cell*len(p.bins)+bin)
		}
	} else if c.hits[cell]++; c.roles[cell] == illegal {
		c.group.fail("a sample hit the illegal bin %s", c.cellName(cell))
	}
}

// data returns the group's counted bins, and a digest of all that defines it.
func (g *Group) data() *groupData {
	d, digest := &groupData{Goal: g.goal}, sha256.New()
	for _, p := range g.points {
		for i, b := range p.bins {
			fmt.Fprintf(digest, "%q %q %v %v %d %d\n", p.name, b.name, b.spans, b.steps, b.role, b.atLeast)
			if b.role == counted {
				d.Bins = append(d.Bins, binData{p.name + "/" + b.name, uint64(b.atLeast), p.hits[i]})
			}
		}
	}
	for _, c := range g.crosses {
		for _, p := range c.points {
			fmt.Fprintf(digest, "%q %q\n", c.name, p.name)
		}
		fmt.Fprintln(digest, c.roles)
		for cell, r := range c.roles {
			if r == counted {
				d.Bins = append(d.Bins, binData{c.cellName(cell), 1, c.hits[cell]})
			}
		}
	}
	d.Definition = fmt.Sprintf("%.16x", digest.Sum(nil))
	return d
}
