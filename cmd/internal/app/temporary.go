package app

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync"

	"github.com/cespare/xxhash/v2"
	"github.com/gofrs/flock"
)

// temporaries has the names of the unfinished files as its keys.
var temporaries sync.Map

// A temporary is the file that an output is written to until it is whole.
//
// Its name depends only on the output's, so that the next run to that output finds one
// that a killed process has left. A process locks the file while it uses it, and the
// system drops the lock when the process dies. Runs that write the same output at the
// same time take names with higher numbers.
type temporary struct {
	*os.File
	info fs.FileInfo
	lock *flock.Flock
}

func temporaryName(final string, number int) string {
	return filepath.Join(filepath.Dir(final), fmt.Sprintf(".orbitcat-%016x-%d.tmp", xxhash.Sum64String(filepath.Base(final)), number))
}

// createTemporary starts the file that will be renamed to final.
func createTemporary(final string) (*temporary, error) {
	// Runs that have ended well leave gaps among the numbers of those that were killed.
	const gap = 4
	for number, missing := 0, 0; missing < gap; number++ {
		missing++
		if removeAbandoned(temporaryName(final, number)) {
			missing = 0
		}
	}
	for number := 0; ; number++ {
		file, err := os.OpenFile(temporaryName(final, number), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if errors.Is(err, fs.ErrExist) {
			continue
		} else if err != nil {
			return nil, err
		}
		t := &temporary{File: file, lock: newLock(file.Name())}
		if t.info, err = file.Stat(); err != nil {
			return nil, errors.Join(err, file.Close(), os.Remove(file.Name()))
		}
		// Another run may take the file for abandoned before it is locked. Where there
		// are no locks, none does.
		if locked, err := tryLock(t.lock); (locked || err != nil) && isNamed(t.info, file.Name()) {
			temporaries.Store(file.Name(), nil)
			report(note{Temporary: file.Name()})
			return t, nil
		}
		_, _ = file.Close(), t.lock.Close()
	}
}

// newLock returns a lock on an existing file. Locks over NFS need it open for writing.
func newLock(path string) *flock.Flock { return flock.New(path, flock.SetFlag(os.O_RDWR)) }

// tryLock takes no lock on Windows, where it would bar writing, and where a file
// that is open cannot be removed anyway.
func tryLock(lock *flock.Flock) (bool, error) {
	if runtime.GOOS == "windows" {
		return true, nil
	}
	return lock.TryLock()
}

// isNamed reports whether path is a name of the file.
func isNamed(file fs.FileInfo, path string) bool {
	named, err := os.Lstat(path)
	return err == nil && os.SameFile(file, named)
}

// removeAbandoned removes a temporary file that no process is using. It reports
// whether there was a file, in use or not.
func removeAbandoned(path string) (existed bool) {
	info, err := os.Lstat(path)
	if err != nil || !info.Mode().IsRegular() {
		return err == nil
	}
	lock := newLock(path)
	defer func() { _ = lock.Close() }() // nothing was written
	if locked, _ := tryLock(lock); !locked {
		return true
	}
	if held, err := lock.Stat(); err == nil && isNamed(held, path) {
		_ = os.Remove(path) // if it is another user's, it stays
	}
	return true
}

// rename closes the file and gives it its final name.
func (t *temporary) rename(final string) error {
	if err := t.Close(); err != nil {
		return err
	}
	if !isNamed(t.info, t.Name()) { // on a cluster, a lock may hold on its own node only
		return errors.New("another run has begun to write it")
	}
	if err := os.Rename(t.Name(), final); err != nil {
		return err
	}
	temporaries.Delete(t.Name())
	t.info = nil
	return t.lock.Close()
}

// discard removes the file, unless it has been renamed.
func (t *temporary) discard() {
	if t.info == nil {
		return
	}
	_ = t.Close() // the content is not wanted
	temporaries.Delete(t.Name())
	if isNamed(t.info, t.Name()) {
		_ = os.Remove(t.Name()) // the error that led here is the one to report
	}
	t.info = nil
	_ = t.lock.Close()
}

func removeTemporaries() {
	for name := range temporaries.Range {
		_ = os.Remove(name.(string)) // the process is about to end
	}
}
