package verify

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/google/renameio/v2"
	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/arguments"
	"github.com/toroid-hdl/toroid/cmd/toroid/internal/exit"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/synth"
	"github.com/toroid-hdl/toroid/internal/synth/place"
	"github.com/toroid-hdl/toroid/internal/tfhe/limits"
	"github.com/toroid-hdl/toroid/internal/tfhe/paper"
	"github.com/toroid-hdl/toroid/program/host"
	"github.com/toroid-hdl/toroid/rtl"
	"github.com/toroid-hdl/toroid/vpi"
)

// The files in the folder of --out.
const (
	synthReportFile  = "synth.json"
	synthNetlistFile = "netlist.v"
)

type synthFlags struct {
	params, ntt, out, place string
	tree                    synth.Tree
	lanes, seeds, jobs      int
	set                     []string
	flatten, modules        bool
}

// Synth returns the command "toroid synth".
func Synth() *cobra.Command {
	var f synthFlags
	cmd := &cobra.Command{
		Use:   "synth UNIT",
		Short: "Estimate a unit's DSPs, LUTs, flip-flops, RAM and logic depth, and measure its clock rate",
		Long: `Synthesize a module for Xilinx UltraScale+ with Yosys, and print what it takes beside
the paper's figures. A latch, a combinational loop, or a memory that became
flip-flops or logic fails it. The result is cached.

With --place, also place and route it with nextpnr, and print its clock rate and
its critical path.`,
		Example: `  toroid synth modmul
  toroid synth pbs --params paper --lanes 2 --ntt paper --modules
  toroid synth ntt --set N=16 --out out/ntt
  toroid synth modmul --place ecp5
  toroid synth counter --rtl examples/counter`,
		Args: arguments.One("UNIT"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.params, "params", "paper", "build it for the parameter set `NAME`, or the one in a file")
	flags.IntVar(&f.lanes, "lanes", 2, "build it with `T` lanes")
	flags.StringVar(&f.ntt, "ntt", "", "the transform's `ARCHITECTURE`: shift or paper (default the unit's own)")
	flags.StringArrayVar(&f.set, "set", nil, "give a parameter a whole number, as `NAME=VALUE`; may be repeated")
	flags.StringVar(&f.tree.Dir, "rtl", "", "take the RTL from `DIR`")
	flags.StringArrayVarP(&f.tree.Include, "include", "I", nil, "search `DIR` for included files")
	flags.StringArrayVarP(&f.tree.Defines, "define", "D", nil, "define a macro, as `NAME[=VALUE]`")
	flags.BoolVar(&f.flatten, "flatten", false, "optimise across modules, which is much slower")
	flags.BoolVar(&f.modules, "modules", false, "print each module's share too")
	flags.StringVar(&f.place, "place", "", "measure its clock rate on the `DEVICE` ecp5")
	flags.IntVar(&f.seeds, "seeds", synth.DefaultSeeds, "place it `N` times, and take the median")
	flags.IntVarP(&f.jobs, "jobs", "j", runtime.GOMAXPROCS(0), "run `N` placements at once")
	flags.StringVar(&f.out, "out", "", "write "+synthReportFile+" and "+synthNetlistFile+" to `DIR`")
	return cmd
}

func (f synthFlags) run(cmd *cobra.Command, unit string) error {
	out := cmd.OutOrStdout()
	if err := f.clearOut(); err != nil {
		return err
	}
	design, err := f.design(cmd, unit)
	if err != nil {
		return err
	}
	placers, err := f.placers(cmd)
	if err != nil {
		return err
	}
	r, err := synth.Run(cmd.Context(), design, synth.Options{Flatten: f.flatten, Starting: func() {
		fmt.Fprintf(cmd.ErrOrStderr(), "synthesizing %s, which can take minutes\n", unit)
	}})
	if rejection, ok := errors.AsType[*synth.Rejection](err); ok {
		fmt.Fprintln(out, "FAILED:", rejection)
		return exit.CheckFailed
	} else if err != nil {
		return err
	}
	var published *synth.Published
	if len(f.set) == 0 { // the paper has figures for its own parameters alone
		published = paper.Area(unit, f.params, f.lanes)
	}
	r.Print(out, published)
	if f.modules {
		r.PrintModules(out)
	}
	for _, fault := range r.Faults {
		fmt.Fprintln(out, "FAILED:", fault)
	}
	var clock *synth.Clock
	if f.place != "" && len(r.Faults) == 0 {
		fmt.Fprintf(cmd.ErrOrStderr(), "placing %s, which can take minutes\n", unit)
		if clock, err = synth.MeasureClock(cmd.Context(), placers, design, f.seeds, f.jobs); err != nil {
			return err
		}
		clock.Print(out)
	}
	if err := f.write(r, published, clock); err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	if len(r.Faults) > 0 {
		return exit.CheckFailed
	}
	fmt.Fprintln(out, "PASSED: no latch, no combinational loop, and no memory that belongs in RAM is outside it")
	return nil
}

func (f synthFlags) design(cmd *cobra.Command, unit string) (d vpi.Design, _ error) {
	params, err := arguments.Params(f.params)
	if err != nil {
		return d, err
	}
	if err := limits.Lanes("--lanes", params, f.lanes); err != nil {
		return d, err
	}
	offered := host.Parameters(params, f.lanes)
	if cmd.Flags().Changed("ntt") {
		shift, known := map[string]int{"paper": 0, "shift": 1}[f.ntt]
		if !known {
			return d, fmt.Errorf("--ntt is %.40q, want shift or paper", f.ntt)
		}
		offered["ShiftNtt"] = shift
	}
	required, err := synth.ParseSettings(f.set)
	if err != nil {
		return d, fmt.Errorf("--set: %w", err)
	}
	switch {
	case cmd.Flags().Changed("rtl"):
		if f.tree.Dir == "" {
			return d, errors.New("--rtl: the value is empty")
		}
		if _, err := settings.SourceTree(f.tree.Dir); err != nil {
			return d, fmt.Errorf("--rtl: %w", err)
		}
	case len(f.tree.Include) > 0:
		return d, errors.New("--include needs --rtl: the built-in RTL includes no file")
	default:
		f.tree.Dir, f.tree.FS = "rtl", rtl.FS
	}
	if d, err = f.tree.Unit(unit, offered, required); err == nil && f.ntt != "" && d.Parameters["ShiftNtt"] == nil {
		fmt.Fprintf(cmd.ErrOrStderr(), "--ntt has no effect: %s has no parameter ShiftNtt\n", unit)
	}
	return d, err
}

// placers checks the flags of a placement, and finds its tools before the wait for synthesis.
func (f synthFlags) placers(cmd *cobra.Command) (none place.Tools, _ error) {
	switch changed := cmd.Flags().Changed; {
	case !changed("place") && (changed("seeds") || changed("jobs")):
		return none, errors.New("--seeds and --jobs need --place ecp5")
	case !changed("place"):
		return none, nil
	case f.place != "ecp5":
		return none, fmt.Errorf("--place is %.40q, want ecp5", f.place)
	case f.seeds < 1 || f.seeds > place.MaxSeeds:
		return none, fmt.Errorf("--seeds is %d, want 1 to %d", f.seeds, place.MaxSeeds)
	case f.jobs < 1:
		return none, fmt.Errorf("--jobs is %d, want 1 or more", f.jobs)
	}
	return place.Find(cmd.Context())
}

// clearOut makes the folder, and leaves no report there that could stand for this run's.
func (f synthFlags) clearOut() error {
	if f.out == "" {
		return nil
	}
	if err := os.MkdirAll(f.out, 0o777); err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	if err := os.Remove(filepath.Join(f.out, synthReportFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("--out: %w", err)
	}
	return nil
}

func (f synthFlags) write(r *synth.Report, published *synth.Published, clock *synth.Clock) error {
	if f.out == "" {
		return nil
	}
	report := struct {
		*synth.Report
		Paper *synth.Published `json:"paper_from_vivado,omitempty"`
		MHz   float64          `json:"mhz,omitempty"`
		ECP5  *synth.Clock     `json:"ecp5,omitempty"`
	}{Report: r, Paper: published, ECP5: clock}
	if clock != nil {
		report.MHz = clock.MHz
	}
	text, err := json.MarshalIndent(report, "", "  ")
	if err != nil {
		return err
	}
	if err := renameio.WriteFile(filepath.Join(f.out, synthNetlistFile), r.Netlist, 0o666); err != nil {
		return err
	}
	return renameio.WriteFile(filepath.Join(f.out, synthReportFile), append(text, '\n'), 0o666)
}
