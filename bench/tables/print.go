package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sys/thousands"
	"github.com/toroid-hdl/toroid/internal/tfhe/paper"
)

const (
	instructionBits = 192
	notGiven        = "not given"
)

func whole(x float64) string { return thousands.Format(int(math.Round(x))) }

func tenths(x float64) string { return fmt.Sprintf("%.1f", x) }

// pair writes our figure and then the paper's, which is 0 if the paper has none.
func pair(format func(float64) string, ours, theirs float64) string {
	if theirs == 0 {
		return format(ours) + " (" + notGiven + ")"
	}
	return format(ours) + " (" + format(theirs) + ")"
}

// perSecond is the projection of the build's throughput at the paper's clock rate.
func (b build) perSecond() float64 { return b.MHz * 1e6 / b.cycles }

func (b build) title() string { return fmt.Sprintf("`%s`, `%s`, T = %d", b.Unit, b.Set, b.Lanes) }

func (b build) cycleCells() []string {
	batch := "none"
	if b.Unit == "pbs" {
		batch = pair(whole, b.batch, float64(b.Batch))
	}
	ours := ""
	if b.scaled {
		ours = "scaled: "
	}
	return []string{ours + pair(whole, b.cycles, b.MHz*1e6/b.PerSecond), batch, ours + pair(whole, b.latency, b.Latency*b.MHz)}
}

func (b build) sizeCells() []string {
	const megabitsIn18K, megabitsInURAM = 18 * 1024 / 1e6, 288 * 1024 / 1e6
	theirs := paper.Area(b.Unit, b.Set, b.Lanes)
	megabits := float64(theirs.Megabits) + float64(2*theirs.BlockRAM36s)*megabitsIn18K + float64(theirs.UltraRAMs)*megabitsInURAM
	return []string{
		pair(whole, float64(b.size.DSPs), float64(theirs.DSPs)), pair(whole, float64(b.size.LUTs), float64(theirs.LUTs)),
		pair(whole, float64(b.size.FlipFlops), float64(theirs.FlipFlops)), pair(tenths, float64(2*b.size.RAMB36+b.size.RAMB18)*megabitsIn18K, megabits),
	}
}

func (b build) projectionCells() []string {
	cells := []string{whole(b.MHz), pair(whole, b.perSecond(), b.PerSecond)}
	if b.Unit != "pbs" {
		return append(cells, "none", "none")
	}
	p := b.params
	keyBytes := 8 * float64(p.LWEDim()*(p.GLWEDim()+1)*(p.GLWEDim()+1)*p.Gadget().Levels()*p.Degree())
	hundredths := func(x float64) string { return fmt.Sprintf("%.2f", x) }
	return append(cells, pair(tenths, keyBytes*b.perSecond()/b.batch/1e9, b.KeyGBs), pair(hundredths, instructionBits*b.perSecond()/1e6, b.InstructionMbs))
}

func tables(builds []build) string {
	var text strings.Builder
	table := func(title, note string, cells func(build) []string, heads ...string) {
		fmt.Fprintf(&text, "\n### %s\n\n%s\n\n| Build | %s |\n|---|%s\n", title, note, strings.Join(heads, " | "), strings.Repeat("---|", len(heads)))
		for _, b := range builds {
			fmt.Fprintf(&text, "| %s | %s |\n", b.title(), strings.Join(cells(b), " | "))
		}
	}
	text.WriteString("Each cell has our figure, and the paper's in brackets.\n")
	table("Cycles", "Ours are exact counts from simulation, with a memory latency of 100 cycles. The paper's follow from its rounded rates and delays.\n"+
		"A batch's latency runs from its first command to its last output in memory. A scaled build is simulated with fewer steps than\n"+
		"its set has, and each further step is counted at the measured cycles of one.",
		build.cycleCells, "Cycles for each transform or bootstrap", "Batch", "Latency of a transform or a batch")
	table("Resources", "Ours are the estimates of "+builds[0].size.Tool+" for UltraScale+. The paper's come from Vivado.",
		build.sizeCells, "DSPs", "LUTs", "Flip-flops", "Block and Ultra RAM, in Mb")
	table("Projections", "Ours are projections: our cycles at the paper's clock rates, which we have not shown that our RTL reaches.\n"+
		"A batch reads the bootstrapping key once, and a bootstrap takes one instruction of 192 bits.",
		build.projectionCells, "The paper's MHz", "Transforms or bootstraps a second", "Key, in GB/s", "Instructions, in Mb/s")
	text.WriteString("\n### What cannot be measured here\n\n" +
		"Without an FPGA and its vendor's tools, there is no clock rate for UltraScale+, no size after placement, no power, and no\n" +
		"bandwidth of a real HBM. So no time in seconds is measured. The paper's rows for other designs, CPUs and GPUs are not repeated.\n")
	return text.String()
}
