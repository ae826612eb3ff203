package coverage

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"path/filepath"
	"strings"
)

// exportedLine is a line in the terms of tools for software. Its branches are
// the blocks that start on it, and the bits of the signals that it declares.
type exportedLine struct {
	number   int
	hits     uint64
	branches []uint64 // the hits of each
}

// export leaves out what is waived. A line has the count of its busiest block, so one
// with a half-taken "if" is hit, and its branches show the hole. A line that only declares
// signals counts as hit if a bit of them toggled, and so does one that only starts an empty branch.
func (r *Report) export(path string) (lines []exportedLine) {
	branches, busiest := map[int][]uint64{}, map[int]uint64{}
	for _, item := range r.Items {
		switch {
		case item.Path != path || item.Kind == Function:
		case item.Kind == Line && item.Waived == 0:
			branches[item.Line] = append(branches[item.Line], item.Hits)
			for _, line := range append([]int{item.Line}, item.lines...) {
				busiest[line] = max(busiest[line], item.Hits)
			}
		case item.Kind == Toggle:
			for _, bit := range item.bits.without(item.waived) {
				var hits uint64
				if item.covered.has(bit) {
					hits = 1
				}
				branches[item.Line] = append(branches[item.Line], hits)
			}
		}
	}
	for i, source := range r.Source(path) {
		l := exportedLine{i + 1, uint64(min(taken(branches[i+1]), 1)), branches[i+1]}
		if source.Points > 0 {
			l.hits = max(l.hits, busiest[l.number])
		}
		// lcov 2 wants a line with branches to be hit just when one of them is. Here the block that ran starts elsewhere.
		if l.hits > 0 && len(l.branches) > 0 && taken(l.branches) == 0 {
			l.branches = append(l.branches, l.hits)
		}
		if source.Points+len(l.branches) > 0 {
			lines = append(lines, l)
		}
	}
	return lines
}

func taken(branches []uint64) (n int) {
	for _, hits := range branches {
		if hits > 0 {
			n++
		}
	}
	return n
}

// sums counts the lines and branches of a file or more.
type sums struct{ lines, linesHit, branches, branchesHit int }

func (s *sums) add(l exportedLine) {
	s.lines, s.linesHit = s.lines+1, s.linesHit+int(min(l.hits, 1))
	s.branches, s.branchesHit = s.branches+len(l.branches), s.branchesHit+taken(l.branches)
}

// WriteLCOV writes line and toggle coverage as an LCOV tracefile.
func (r *Report) WriteLCOV(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, path := range r.Paths() {
		if strings.ContainsAny(path, "\n\r") {
			return fmt.Errorf("LCOV cannot name the file %q", path)
		}
		fmt.Fprintf(out, "TN:\nSF:%s\n", path)
		var s sums
		for _, l := range r.export(path) {
			s.add(l)
			fmt.Fprintf(out, "DA:%d,%d\n", l.number, l.hits)
			for i, hits := range l.branches {
				fmt.Fprintf(out, "BRDA:%d,0,%d,%d\n", l.number, i, hits)
			}
		}
		fmt.Fprintf(out, "BRF:%d\nBRH:%d\nLF:%d\nLH:%d\nend_of_record\n", s.branches, s.branchesHit, s.lines, s.linesHit)
	}
	return out.Flush()
}

type xmlRates struct {
	Line       float64 `xml:"line-rate,attr"`
	Branch     float64 `xml:"branch-rate,attr"`
	Complexity int     `xml:"complexity,attr"`
}

func (s sums) rates() xmlRates {
	share := func(hit, all int) float64 { return Tally{Total: all, Covered: hit}.Percent() / 100 }
	return xmlRates{Line: share(s.linesHit, s.lines), Branch: share(s.branchesHit, s.branches)}
}

type xmlLine struct {
	Number    int    `xml:"number,attr"`
	Hits      uint64 `xml:"hits,attr"`
	Branch    bool   `xml:"branch,attr"`
	Condition string `xml:"condition-coverage,attr,omitempty"`
}

type xmlClass struct {
	Name     string `xml:"name,attr"`
	Filename string `xml:"filename,attr"`
	xmlRates
	Methods struct{}  `xml:"methods"`
	Lines   []xmlLine `xml:"lines>line"`
}

type xmlPackage struct {
	Name string `xml:"name,attr"`
	xmlRates
	Classes []xmlClass `xml:"classes>class"`
}

type xmlCoverage struct {
	XMLName xml.Name `xml:"coverage"`
	xmlRates
	LinesHit    int        `xml:"lines-covered,attr"`
	Lines       int        `xml:"lines-valid,attr"`
	BranchesHit int        `xml:"branches-covered,attr"`
	Branches    int        `xml:"branches-valid,attr"`
	Version     string     `xml:"version,attr"`
	Timestamp   int        `xml:"timestamp,attr"`
	Source      string     `xml:"sources>source"`
	Package     xmlPackage `xml:"packages>package"`
}

// WriteCobertura writes line and toggle coverage as Cobertura XML. It names files from the
// root of the git work tree that holds the current folder, as CI services expect.
func (r *Report) WriteCobertura(w io.Writer) error {
	tree, err := findCheckout()
	if err != nil {
		return err
	}
	var all sums
	design := xmlPackage{Name: "design"}
	for _, path := range r.Paths() {
		var s sums
		class := xmlClass{Name: filepath.Base(path), Filename: tree.name(path)}
		for _, l := range r.export(path) {
			s.add(l)
			all.add(l)
			line := xmlLine{Number: l.number, Hits: l.hits, Branch: len(l.branches) > 0}
			if hit, n := taken(l.branches), len(l.branches); n > 0 {
				line.Condition = fmt.Sprintf("%d%% (%d/%d)", 100*hit/n, hit, n)
			}
			class.Lines = append(class.Lines, line)
		}
		class.xmlRates = s.rates()
		design.Classes = append(design.Classes, class)
	}
	design.xmlRates = all.rates()
	data, err := xml.MarshalIndent(xmlCoverage{
		xmlRates: all.rates(), LinesHit: all.linesHit, Lines: all.lines, BranchesHit: all.branchesHit, Branches: all.branches,
		Version: "toroid", Source: tree.root, Package: design,
	}, "", " ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, data)
	}
	return err
}
