package runner

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sys/process"
)

// Header returns the record of a run with these options, before it has any result.
func (o Options) Header() results.Run {
	s := o.Settings
	record := results.Run{Seed: s.Seed, Tier: s.Tier.String(), RTL: s.RTL, Proving: s.Proofs}
	if o.Seeds > 1 {
		record.Seeds = o.Seeds
	}
	if o.JudgePlans {
		record.Plans = &results.Plans{Units: o.Filter.Units, Narrowed: s.Simulator != "" || o.Filter.Focus != nil}
	}
	if o.Shard.Count == 0 {
		return record
	}
	origin := results.Origin{
		Command: "regress", Units: slices.Compact(slices.Sorted(slices.Values(o.Filter.Units))),
		Sim: s.Value("sim"), Coverage: s.Value("coverage"), Waves: s.Waves,
	}
	if o.Filter.Focus != nil {
		origin.Focus = o.Filter.Focus.String()
	}
	if o.Fuzz != nil {
		origin.Command, origin.For = "fuzz", o.Fuzz.For.String()
	}
	out, _ := filepath.Abs(s.Out) // the run reports any error
	record.Shard = &results.Shard{Part: o.Shard, Origin: origin, Out: nearby(out)}
	return record
}

// digestSources records what the shard is made from. No digest of a user's
// packages holds a folder's path, so that shards from checkouts in different places merge.
func (r *run) digestSources(ctx context.Context, uses []wire.Use) error {
	origin := &r.record.Shard.Origin
	sources := newDigest()
	for _, u := range uses {
		var files []string
		for _, f := range u.Files {
			files = append(files, fmt.Sprintf("%s %x", filepath.Base(f.Path), sha256.Sum256([]byte(f.Text))))
		}
		slices.Sort(files)
		sources.add(u.Spec.Package, u.Spec.Name, u.Top, u.Parameters, files)
	}
	origin.Sources = sources.String()

	if len(r.Packages) == 0 {
		binary := newDigest()
		err := binary.addFile("", process.Self)
		origin.Binary = binary.String()
		return err
	}

	suites := newDigest()
	if err := suites.addCode(ctx, r.Packages); err != nil {
		return err
	}
	for _, p := range r.packages {
		origin.Packages = append(origin.Packages, p.ImportPath)
		if err := suites.addFolder(filepath.Join(p.Dir, "testdata"), r.Settings.Out); err != nil {
			return err
		}
	}
	origin.Suites = suites.String()
	return nil
}

type digest struct{ hash.Hash }

func newDigest() digest { return digest{sha256.New()} }

func (d digest) String() string { return fmt.Sprintf("%x", d.Sum(nil)) }

func (d digest) add(values ...any) { fmt.Fprintf(d, "%#v\n", values) }

func (d digest) addFile(name, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	size, err := io.Copy(d, file)
	d.add(name, size)
	return err
}

// addFolder adds the files below dir, if it exists, but for those of the output folder.
func (d digest) addFolder(dir, out string) error {
	return fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, err error) error {
		path := filepath.Join(dir, name)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil
		case err != nil:
			return err
		case path == out:
			return fs.SkipDir
		}
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return d.addFile(name, path)
		}
		return nil
	})
}

// addCode adds every file that the packages' tests are compiled from, outside the standard library.
func (d digest) addCode(ctx context.Context, packages []string) error {
	const fields = "ImportPath,Dir,Standard,GoFiles,CgoFiles,CFiles,CXXFiles,HFiles,SFiles,EmbedFiles"
	listing, err := capture(ctx, "", append([]string{"go", "list", "-deps", "-test", "-json=" + fields, "--"}, packages...)...)
	if err != nil {
		return fmt.Errorf("listing the packages' files: %w", err)
	}
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); {
		var p struct {
			ImportPath, Dir                                                 string
			Standard                                                        bool
			GoFiles, CgoFiles, CFiles, CXXFiles, HFiles, SFiles, EmbedFiles []string
		}
		if err := decoder.Decode(&p); err != nil {
			return fmt.Errorf("listing the packages' files: %w", err)
		}
		for _, name := range slices.Concat(p.GoFiles, p.CgoFiles, p.CFiles, p.CXXFiles, p.HFiles, p.SFiles, p.EmbedFiles) {
			if p.Standard || filepath.IsAbs(name) { // the latter is the main function that the Go tool writes
				continue
			}
			if err := d.addFile(p.ImportPath+"/"+name, filepath.Join(p.Dir, name)); err != nil {
				return err
			}
		}
	}
	return nil
}

// watched holds the digests of RTL files on the disk, by path.
type watched map[string]string

func watch(uses []wire.Use) watched {
	files := watched{}
	for _, u := range uses {
		for _, f := range u.Files {
			if _, seen := files[f.Path]; !seen && filepath.IsAbs(f.Path) {
				files[f.Path] = contentOf(f.Path)
			}
		}
	}
	return files
}

func contentOf(path string) string {
	d := newDigest()
	_ = d.addFile("", path) // a file that is not on the disk, or no longer, has the digest of nothing
	return d.String()
}

// unchanged fails if a file has changed, since the shard may then have simulated other RTL than its digest says.
func (w watched) unchanged() error {
	changed := slices.DeleteFunc(slices.Sorted(maps.Keys(w)), func(path string) bool { return w[path] == contentOf(path) })
	if len(changed) > 0 {
		return fmt.Errorf("the RTL changed while the shard ran: %s", strings.Join(changed, ", "))
	}
	return nil
}
