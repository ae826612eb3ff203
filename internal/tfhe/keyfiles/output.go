package keyfiles

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/refmodel"
)

// CheckOutput reports whether [Save] can write to path, and changes nothing.
// It refuses to replace a key.
func CheckOutput(path string) error {
	if err := RefuseSecret(path); err != nil {
		return err
	}
	switch info, err := os.Stat(path); {
	case err != nil: // creating the file will say what is wrong
	case info.IsDir():
		return fmt.Errorf("%s is a folder, want a file", path)
	case !info.Mode().IsRegular():
		return nil
	default:
		if f, err := open(path); err == nil {
			f.close()
			if kind := f.Header().Kind; kind != refmodel.LWEFile {
				return fmt.Errorf("%s holds a %s, which ciphertexts must not replace", path, kind)
			}
		}
	}
	pending, err := stage(followLinks(path), renameio.WithPermissions(0o600))
	if err != nil {
		return err
	}
	return pending.Cleanup()
}

// Save writes ciphertexts to path: atomically, unless it is a device or a pipe.
func Save(path string, p refmodel.Params, ciphertexts []refmodel.LWE, notes refmodel.FileNotes) error {
	if err := CheckOutput(path); err != nil {
		return err
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(refmodel.WriteCiphertexts(device, p, ciphertexts, notes), device.Close())
	}
	pending, err := stage(followLinks(path), renameio.WithPermissions(0o666), renameio.WithExistingPermissions())
	if err != nil {
		return err
	}
	defer discard(pending)
	if err := refmodel.WriteCiphertexts(pending, p, ciphertexts, notes); err != nil {
		return cannotWrite(path, err)
	}
	return cannotWrite(path, pending.CloseAtomicallyReplace())
}

// stage creates a temporary file beside path, so that no secret passes through another folder.
func stage(path string, options ...renameio.Option) (*renameio.PendingFile, error) {
	pending, err := renameio.NewPendingFile(path, append(options, renameio.WithTempDir(filepath.Dir(path)))...)
	return pending, cannotWrite(path, err)
}

// discard removes a temporary file, unless it has taken its place.
func discard(pending *renameio.PendingFile) { _ = pending.Cleanup() }

// cannotWrite names path in place of its temporary file.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
