package coverage

import (
	"fmt"
	"hash/fnv"
	"iter"

	"github.com/toroid-hdl/toroid/vpi"
)

// Record is what one simulation covered.
type Record struct {
	Groups []*Group
	Code   vpi.Counters
	// Toggles says that the registers started at zero, so that Code's toggles
	// all come from the stimulus. Without it they are left out.
	Toggles bool
}

// Hits yields an identifier and a count for each block, branch and bin that was
// hit. Each instance of a module has its own. The identifiers are the same in
// every simulation of one build. A nil record has no hits.
func (r *Record) Hits() iter.Seq2[uint64, uint64] {
	return func(yield func(id, count uint64) bool) {
		if r == nil {
			return
		}
		for _, p := range r.points() {
			for _, counter := range p.Counters {
				if n := r.Code.Total(counter); n > 0 && !yield(uint64(counter), uint64(n)) {
					return
				}
			}
		}
		for _, g := range r.Groups {
			for _, p := range g.points {
				if !yieldBins(p.name, p.hits, yield) {
					return
				}
			}
			for _, c := range g.crosses {
				if !yieldBins(c.name, c.hits, yield) {
					return
				}
			}
		}
	}
}

// Misses lists the bins of values that a sampled point did not hit, by the ids that [Record.Hits] would
// give them. Each comes with the point's last sample, and the bin's value that is nearest to that.
func (r *Record) Misses() iter.Seq2[uint64, [2]uint64] {
	return func(yield func(id uint64, values [2]uint64) bool) {
		if r == nil {
			return
		}
		for _, g := range r.Groups {
			for _, p := range g.points {
				for i, b := range p.bins {
					if p.sampled && p.hits[i] == 0 && b.role != ignored && b.steps == nil &&
						!yield(binID(p.name, i), [2]uint64{p.latest, min(max(p.latest, b.spans[0][0]), b.spans[0][1])}) {
						return
					}
				}
			}
		}
	}
}

func binID(point string, bin int) uint64 {
	h := fnv.New64a()
	_, _ = h.Write([]byte(point)) // A hash does not fail.
	return (h.Sum64()*maxCells + uint64(bin)) | 1<<63
}

func yieldBins(name string, hits []uint64, yield func(id, count uint64) bool) bool {
	for i, n := range hits {
		if n > 0 && !yield(binID(name, i), n) {
			return false
		}
	}
	return true
}

func (r *Record) points() []vpi.CoverPoint {
	if r.Code.Table == nil {
		return nil
	}
	return r.Code.Table.Points
}

// Data returns the record in the form that merges, with this process's test
// plans. It fails if two groups of one name differ.
func (r *Record) Data() (*Data, error) {
	d := &Data{stored{Plans: registeredPlans(), Files: map[string]*fileData{}}}
	for _, p := range r.points() {
		if p.Bits != nil && !r.Toggles {
			continue
		}
		source := r.Code.Table.Files[p.File]
		if d.stored.Files[source.Path] == nil {
			d.stored.Files[source.Path] = &fileData{Text: validText(source.Text)}
		}
		f, at := d.stored.Files[source.Path], place{p.Line, p.Column, validText(p.Name)}
		if p.Bits == nil {
			block := blockData{place: at, Lines: p.Lines}
			for _, counter := range p.Counters {
				block.Hits += uint64(r.Code.Total(counter))
			}
			if p.Module == "" {
				f.Blocks = append(f.Blocks, block)
			} else {
				block.Name = validText(coverBin(p))
				f.Covers = append(f.Covers, block)
			}
			continue
		}
		var bits, toggled []int
		for _, bit := range p.Bits {
			if bits = append(bits, bit.Index); bit.Toggled(r.Code) {
				toggled = append(toggled, bit.Index)
			}
		}
		f.Signals = append(f.Signals, signalData{at, p.Scalar, setOf(bits), setOf(toggled)})
	}
	for _, g := range r.Groups {
		if err := d.Merge(&Data{stored{Groups: map[string]*groupData{g.name: g.data()}}}); err != nil {
			return nil, err
		}
	}
	return d, nil
}

// coverBin names a cover statement as a bin.
func coverBin(p vpi.CoverPoint) string {
	if p.Name == "cover" { // That is a keyword, so no label.
		p.Name = fmt.Sprint("line ", p.Line)
	}
	return p.Module + "/cover/" + p.Name
}
