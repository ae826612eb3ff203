package cache

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

// An entry has two locks. Whoever builds or removes it has the file beside it to
// itself. Whoever uses it shares a lock on its product, which keeps a pruner off.

const (
	lockSuffix = ".lock"
	lockPoll   = 20 * time.Millisecond
)

// tryLock takes the lock for building or removing an entry. It returns nil if another has it.
func tryLock(entry string) (*flock.Flock, error) {
	lock := flock.New(entry + lockSuffix)
	got, err := lock.TryLock()
	if got && current(lock) { // a pruner unlinks the file before it lets go
		return lock, nil
	}
	_ = lock.Close()
	return nil, err
}

func awaitLock(ctx context.Context, entry string) (*flock.Flock, error) {
	for ctx.Err() == nil {
		if lock, err := tryLock(entry); lock != nil || err != nil {
			return lock, err
		}
		time.Sleep(lockPoll)
	}
	return nil, ctx.Err()
}

// current reports whether the locked file is still the one at its path.
func current(lock *flock.Flock) bool {
	open, err := lock.Stat()
	if err != nil {
		return false
	}
	named, err := os.Stat(lock.Path())
	return err == nil && os.SameFile(open, named)
}

// held has the products that this process uses, by path.
var held = struct {
	sync.Mutex
	locks map[string]*flock.Flock
}{locks: map[string]*flock.Flock{}}

// hold reports whether a product exists, in an entry that was intact when this process first
// looked. If so, it is marked as in use and as used today.
func hold(product string) bool {
	held.Lock()
	defer held.Unlock()
	if lock := held.locks[product]; lock != nil {
		if current(lock) {
			return true
		}
		_ = lock.Close()
		delete(held.locks, product)
	}
	lock := flock.New(product, flock.SetFlag(os.O_RDONLY))
	if err := lock.RLock(); errors.Is(err, fs.ErrNotExist) {
		return false
	} else if err != nil { // where there are no locks, a pruner gets none either
		return intact(filepath.Dir(product))
	}
	if !current(lock) || !intact(filepath.Dir(product)) {
		_ = lock.Close()
		return false
	}
	held.locks[product] = lock
	_ = os.Chtimes(filepath.Dir(product), time.Time{}, time.Now()) // a cache may be read-only
	return true
}
