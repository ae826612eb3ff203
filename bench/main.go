// Command bench measures Toroid beside cocotb and beside bare testbenches, and
// prints the table of docs/speed.md. Run it with "make bench", which installs the peers.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/toroid-hdl/toroid/bench/internal/side"
	"github.com/toroid-hdl/toroid/bench/internal/workload"
)

func main() {
	side.BeToroid()
	filter := flag.String("rows", "", "measure only the rows that match this regular expression, in any case")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *filter)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
}

func run(ctx context.Context, filter string) error {
	chosen, err := choose(filter)
	if err != nil {
		return err
	}
	bin, err := filepath.Abs("bin")
	if err != nil {
		return err
	}
	l := &lab{
		ctx: ctx, toroid: filepath.Join(bin, "toroid"), current: side.Tools{Python: filepath.Join(bin, "bench-python")},
		growths: map[*workload.Workload]*growth{},
	}
	if _, err := os.Stat(l.current.Python); err != nil {
		return errors.New("the peers are not installed: run make bench, at the top of the repository")
	}
	if l.dir, err = os.MkdirTemp("", "toroid-bench-"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(l.dir) }()
	setting, err := l.describe()
	if err != nil {
		return err
	}

	var results []result
	var failures error
	for i, r := range chosen {
		start := time.Now()
		fmt.Fprintf(os.Stderr, "[%d/%d] %s", i+1, len(chosen), r.name)
		m, err := r.measure(l)
		fmt.Fprintf(os.Stderr, " (%.0f s)\n", time.Since(start).Seconds())
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err != nil {
			failures = errors.Join(failures, fmt.Errorf("%s: %w", r.name, err))
			continue
		}
		results = append(results, result{r, m})
	}
	fmt.Printf("\n%s\n\n%s", setting, table(results))
	return failures
}

func choose(filter string) ([]row, error) {
	pattern, err := regexp.Compile("(?i)" + filter)
	if err != nil {
		return nil, fmt.Errorf("-rows: %w", err)
	}
	chosen := slices.DeleteFunc(rows(), func(r row) bool { return !pattern.MatchString(r.name) })
	if len(chosen) > 0 {
		return chosen, nil
	}
	names := ""
	for _, r := range rows() {
		names += "\n  " + r.name
	}
	return nil, fmt.Errorf("no row matches %q. The rows are:%s", filter, names)
}
