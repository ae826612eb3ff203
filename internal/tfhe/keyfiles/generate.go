package keyfiles

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/refmodel"
)

// ErrExists is in the error of a [Generate] that would replace a key.
var ErrExists = errors.New("already exists")

// A keyFile is a key that has yet to be made.
type keyFile struct {
	path  string
	mode  renameio.Option
	write func(io.Writer) error
}

// Generate writes a new secret key to dir, and pairs of evaluation keys numbered
// from 0. It returns their paths. No file takes its place before all are complete.
func Generate(ctx context.Context, dir string, p refmodel.Params, pairs int, replace bool) (paths []string, err error) {
	secret, err := refmodel.GenerateSecretKey(p, nil)
	if err != nil {
		return nil, err
	}
	files := plan(dir, secret, pairs)
	for _, f := range files {
		if info, err := os.Lstat(f.path); err == nil && info.IsDir() {
			return nil, fmt.Errorf("%s is a folder", f.path)
		} else if err == nil && !replace {
			return nil, fmt.Errorf("%s %w", f.path, ErrExists)
		}
		paths = append(paths, f.path)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	staged := make([]*renameio.PendingFile, len(files))
	for i, f := range files {
		if staged[i], err = stage(f.path, f.mode); err != nil {
			return nil, err
		}
		defer discard(staged[i])
		if err := f.write(staged[i]); err != nil {
			return nil, cannotWrite(f.path, err)
		}
		if err := errors.Join(cannotWrite(f.path, staged[i].Sync()), context.Cause(ctx)); err != nil {
			return nil, err
		}
	}
	for i, pending := range staged {
		if !replace {
			// Unlike a rename, a link loses to a key that has appeared meanwhile.
			if err := os.Link(pending.Name(), paths[i]); errors.Is(err, fs.ErrExist) {
				return nil, fmt.Errorf("%s %w", paths[i], ErrExists)
			} else if err == nil {
				continue
			}
		}
		if err := pending.CloseAtomicallyReplace(); err != nil {
			return nil, cannotWrite(paths[i], err)
		}
	}
	return paths, nil
}

func plan(dir string, secret refmodel.SecretKey, pairs int) []keyFile {
	notes, public := refmodel.FileNotes{KeyID: rand.Text()}, renameio.WithPermissions(0o666)
	files := []keyFile{{Path(dir, refmodel.SecretKeyFile, 0), renameio.WithStaticPermissions(0o600), func(w io.Writer) error {
		return refmodel.WriteSecretKey(w, secret, notes)
	}}}
	for number := range pairs {
		files = append(files,
			keyFile{Path(dir, refmodel.BootstrapKeyFile, number), public, fresh(secret.GenerateBootstrapKey, refmodel.WriteBootstrapKey, notes)},
			keyFile{Path(dir, refmodel.SwitchKeyFile, number), public, fresh(secret.GenerateSwitchKey, refmodel.WriteSwitchKey, notes)})
	}
	return files
}

// fresh makes a key only when it is written, so that one is in memory at a time.
func fresh[Key any](generate func(*refmodel.Random) (Key, error), write func(io.Writer, Key, refmodel.FileNotes) error, notes refmodel.FileNotes) func(io.Writer) error {
	return func(w io.Writer) error {
		key, err := generate(nil)
		if err != nil {
			return err
		}
		return write(w, key, notes)
	}
}
