package program

import (
	"slices"
)

// An interval holds a value's message, as an integer that is not reduced. A value without one may hold anything.
type interval struct{ least, most int64 }

// widest bounds the factors and the ends of intervals, so that their products fit.
const widest = 1 << 30

// checkBits fails unless a file's note of bits vouches for each input that the source declares with a range.
func (d *dataflow) checkBits(bits string) error {
	for i, v := range d.inputs {
		switch {
		case v.bits == 0:
		case len(bits) != len(d.inputs):
			return v.name.Errorf("%q must be a clean block, but the input file does not say that it holds those: "+
				"toroid encrypt --width, toroid-tfhe pack and programs on words make files that do", v.name.Text)
		case int(bits[i]-'0') > v.bits:
			return v.name.Errorf("%q has one bit, but ciphertext %d of the inputs may have two: check the integers' widths and order", v.name.Text, i+1)
		}
	}
	return nil
}

// outputBits returns the note of bits for the outputs' file, given that of the inputs'. It is "" unless all are blocks.
func (d *dataflow) outputBits(inputBits string) string {
	ranges := map[*value]*interval{}
	for i, v := range d.inputs {
		if bits := v.bits; len(inputBits) == len(d.inputs) {
			ranges[v] = &interval{0, 1<<(inputBits[i]-'0') - 1}
		} else if bits != 0 {
			ranges[v] = &interval{0, 1<<bits - 1}
		}
	}
	of := func(v *value) *interval {
		if v.constant {
			return &interval{int64(v.message), int64(v.message)}
		}
		return ranges[v]
	}
	for _, s := range d.steps {
		switch x := of(s.operands[0]); s.op {
		case PBS:
			for j, out := range s.outs {
				ranges[out] = x.lookUp(s.table.messages, s.index+j*s.stride, d.params.Degree())
			}
		case KS:
			ranges[s.outs[0]] = x
		default:
			ranges[s.outs[0]] = x.mulAdd(d.params.Modulus().Int64(s.factor), of(s.operands[1]))
		}
	}
	var digits []byte
	for _, o := range d.outputs {
		r := of(o.value)
		if r == nil || !o.wide() || r.least < 0 || r.most > min(3, int64(d.params.Messages()-1)) {
			return ""
		}
		digits = append(digits, "1122"[r.most])
	}
	return string(digits)
}

func (x *interval) mulAdd(factor int64, y *interval) *interval {
	if x == nil || y == nil || factor < -widest || factor > widest {
		return nil
	}
	sum := &interval{min(factor*x.least, factor*x.most) + y.least, max(factor*x.least, factor*x.most) + y.most}
	if sum.least < -widest || sum.most > widest {
		return nil
	}
	return sum
}

// lookUp returns the range of the entries that x can reach at an extraction index, unless it can reach the padding bit.
func (x *interval) lookUp(entries []int, index, degree int) *interval {
	box := degree / len(entries)
	if x == nil || index%box != 0 {
		return nil
	}
	first, last := x.least+int64(index/box), x.most+int64(index/box)
	if first < 0 || last >= int64(len(entries)) {
		return nil
	}
	reached := entries[first : last+1]
	return &interval{int64(slices.Min(reached)), int64(slices.Max(reached))}
}
