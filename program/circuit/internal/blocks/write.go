package blocks

import (
	"fmt"
	"slices"
	"strings"
)

// A writer turns rotations into assembly. The names that it makes start with a letter and a dot.
type writer struct {
	declarations, code strings.Builder
	names              map[*atom]string
	known              map[string]string // the name of each constant, table or result, by its text
}

// Assembly returns the tables, the constants and the instructions that compute some outputs as clean blocks, given
// the inputs' names. It also returns the outputs' names, and the number of bootstraps on the longest path.
func (b *Builder) Assembly(inputs []string, outputs []Value) (text string, names []string, depth int) {
	w := writer{names: map[*atom]string{}, known: map[string]string{}}
	for i, name := range inputs {
		w.names[b.atoms[i]] = name
	}
	outputs = slices.Clone(outputs)
	for i, v := range outputs {
		outputs[i] = b.clean(v)
		depth = max(depth, outputs[i].sum.level())
	}
	for _, round := range b.schedule(b.rotations(outputs)) {
		w.code.WriteString("\n")
		for batch := range slices.Chunk(round, b.Batch) {
			var switched []string
			for _, r := range batch {
				switched = append(switched, w.name(&w.code, "ks      k", ", "+w.sum(r.sum, r.sum.offset())))
			}
			for i, r := range batch {
				w.bootstrap(r, switched[i], b.Messages)
			}
		}
	}
	for _, v := range outputs {
		terms, constant, _ := v.linear()
		names = append(names, w.sum(terms, constant))
	}
	return w.declarations.String() + w.code.String(), names, depth
}

// name returns that of a statement, which it writes if it is new. The name goes between the two parts.
func (w *writer) name(to *strings.Builder, before, after string) string {
	if w.known[before+after] == "" {
		number := fmt.Sprint(".", len(w.known)+1)
		w.known[before+after] = before[len(before)-1:] + number
		fmt.Fprintf(to, "%s%s%s\n", before, number, after)
	}
	return w.known[before+after]
}

// sum returns the name of constant + Σ weight·atom.
func (w *writer) sum(terms sum, constant int) string {
	var name string
	if first := slices.IndexFunc(terms, func(t term) bool { return t.weight == 1 }); constant == 0 && first >= 0 {
		name, terms = w.names[terms[first].atom], slices.Delete(slices.Clone(terms), first, first+1)
	} else {
		name = w.name(&w.declarations, ".const  c", fmt.Sprint(" = ", constant))
	}
	for _, t := range terms {
		name = w.name(&w.code, "muladd  s", fmt.Sprintf(", %d, %s, %s", t.weight, w.names[t.atom], name))
	}
	return name
}

func (w *writer) bootstrap(r *rotation, input string, messages int) {
	entries, results := slices.Repeat([]string{"0"}, messages), make([]string, len(r.results))
	for j, a := range r.results {
		for i, entry := range a.lookup.table {
			entries[j*(messages/len(r.results))+i] = fmt.Sprint(entry)
		}
		results[j] = fmt.Sprint("b.", a.id)
		w.names[a] = results[j]
	}
	list := strings.Join(results, ", ")
	if len(results) > 1 {
		list = "(" + list + ")"
	}
	fmt.Fprintf(&w.code, "pbs     %s, %s, %s\n", list, input, w.name(&w.declarations, ".lut    t", " = "+strings.Join(entries, ", ")))
}
