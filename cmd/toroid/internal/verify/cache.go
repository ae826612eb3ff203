package verify

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
)

const mebibyte = 1 << 20

// Cache returns the command "toroid cache".
func Cache() *cobra.Command {
	var list bool
	cmd := &cobra.Command{
		Use:   "cache",
		Short: "Show the build cache, or prune it",
		Long:  "Show where the build cache is, and what it holds. Set TOROID_CACHE to move it.",
		Example: `  toroid cache
  toroid cache --list
  toroid cache prune`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			dir, err := cache.Dir()
			if err != nil {
				return err
			}
			entries, err := cache.List()
			out, kinds := cmd.OutOrStdout(), map[string][]cache.Entry{}
			fmt.Fprintln(out, dir)
			for _, e := range entries {
				if kinds[e.Kind] = append(kinds[e.Kind], e); list {
					fmt.Fprintln(out, describeEntry(e))
				}
			}
			for _, kind := range slices.Sorted(maps.Keys(kinds)) {
				fmt.Fprintf(out, "%-10s %s\n", kind, describeEntries(kinds[kind]))
			}
			fmt.Fprintf(out, "%-10s %s\n", "total", describeEntries(entries))
			return err
		},
	}
	cmd.Flags().BoolVar(&list, "list", false, "print each entry, with its last use and its size")
	cmd.AddCommand(pruneCommand())
	return cmd
}

func pruneCommand() *cobra.Command {
	var (
		days        uint16
		size        uint32
		all, dryRun bool
	)
	cmd := &cobra.Command{
		Use:   "prune",
		Short: "Remove the builds that have not been used lately",
		Long: `Remove the builds that have not been used lately, and the remains of those that were
killed. What a running process builds or uses stays, and so does any file that
Toroid did not put there.`,
		Example: `  toroid cache prune --days 7 --dry-run
  toroid cache prune --max-mib 2048
  toroid cache prune --all`,
		Args: cobra.NoArgs,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Uint16Var(&days, "days", 30, "keep what was used in the last `N` days")
	flags.Uint32Var(&size, "max-mib", 0, "then remove the least recently used, until `N` MiB are left (default no limit)")
	flags.BoolVar(&all, "all", false, "remove every build that is not in use")
	flags.BoolVar(&dryRun, "dry-run", false, "print what would go, and remove nothing")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		limits := cache.Limits{UsedSince: time.Now().AddDate(0, 0, -int(days)), Bytes: math.MaxInt64}
		switch {
		case all && (flags.Changed("days") || flags.Changed("max-mib")):
			return errors.New("--all keeps nothing, so it takes no --days or --max-mib")
		case all:
			limits.Bytes = -1
		case flags.Changed("max-mib"):
			limits.Bytes = int64(size) * mebibyte
		}
		pruned, err := cache.Prune(limits, dryRun)
		out, verb := cmd.OutOrStdout(), "removed"
		if dryRun {
			verb = "would remove"
			for _, e := range pruned.Removed {
				fmt.Fprintln(out, describeEntry(e))
			}
		}
		fmt.Fprintf(out, "%s %s; kept %s\n", verb, describeEntries(pruned.Removed), describeEntries(slices.Concat(pruned.Kept, pruned.InUse)))
		if len(pruned.InUse) > 0 {
			fmt.Fprintf(out, "in use, and so kept: %s\n", describeEntries(pruned.InUse))
		}
		return err
	}
	return cmd
}

func describeEntry(e cache.Entry) string {
	text := fmt.Sprintf("%s %8.1f MiB  %s/%s", e.Used.Format("2006-01-02 15:04"), float64(e.Bytes)/mebibyte, e.Kind, e.Name)
	if !e.Whole {
		text += " (unfinished)"
	}
	return text
}

func describeEntries(entries []cache.Entry) string {
	noun := "entries"
	if len(entries) == 1 {
		noun = "entry"
	}
	return fmt.Sprintf("%d %s, %.1f MiB", len(entries), noun, float64(cache.Total(entries))/mebibyte)
}
