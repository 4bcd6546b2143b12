package builder

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"

	"github.com/gofrs/flock"

	"orbitcat/catalogue/writer"
)

// A disk is the operations on an output that can fail, so that tests can make them.
type disk struct {
	open   func(path string) (file, error)
	rename func(from, to string) error
	lock   func(*flock.Flock) (locked bool, err error)
	free   func(dir string) (bytes uint64, known bool)
}

type file interface {
	writer.Storage
	io.Closer
}

func osDisk() disk {
	return disk{
		open:   func(path string) (file, error) { return os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666) },
		rename: os.Rename,
		lock:   (*flock.Flock).TryLock,
		free:   freeSpace,
	}
}

// An output is a file being written under a temporary name, by this process alone.
type output struct {
	disk
	path, temporary string
	lock            *flock.Flock
	file            file // nil once closed
	disposable      bool // the temporary file is no use after a failure
}

// openOutput takes the lock on path and opens the temporary file beside it. The
// caller must release it.
func openOutput(ctx context.Context, d disk, path, suffix string, opts Options) (*output, error) {
	if path == "" {
		return nil, errors.New("the output has no name")
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("cannot write %s: it is not an ordinary file", path)
	}
	path, err := followLinks(path)
	if err != nil {
		return nil, err
	}
	lock, err := acquire(ctx, d, path, opts)
	if err != nil {
		return nil, err
	}
	out := &output{disk: d, path: path, temporary: path + suffix, lock: lock}
	f, err := d.open(out.temporary)
	if err != nil {
		out.release()
		return nil, err
	}
	out.file = f
	return out, nil
}

// followLinks returns the file that path leads to, which need not exist yet.
// Renaming would replace a link, and not that file.
func followLinks(path string) (string, error) {
	const maxLinks = 255
	for at, links := path, 0; links < maxLinks; links++ {
		target, err := os.Readlink(at)
		if err != nil {
			return at, nil //nolint:nilerr // it is no link
		}
		if folder, _ := filepath.Split(at); !filepath.IsAbs(target) {
			target = folder + target // Join would cancel a link against ".."
		}
		at = target
	}
	return "", fmt.Errorf("cannot write %s: its links form a loop", path)
}

// openScratch is openOutput for work that starts afresh and keeps no checkpoint.
func openScratch(ctx context.Context, d disk, path, suffix string, opts Options) (*output, error) {
	out, err := openOutput(ctx, d, path, suffix, opts)
	if err != nil {
		return nil, err
	}
	out.disposable = true
	if err := out.file.Truncate(0); err != nil {
		out.release()
		return nil, err
	}
	return out, nil
}

// acquire locks the file path + ".lock". The system drops the lock of a process
// that dies, so one left behind is no obstacle. Where the file system has no
// locks, the result is not held.
func acquire(ctx context.Context, d disk, path string, opts Options) (*flock.Flock, error) {
	for told := false; ; {
		// Locks over NFS need a file that is open for writing.
		lock := flock.New(path+".lock", flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
		locked, err := d.lock(lock)
		if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.ENOLCK) {
			opts.noticef("warning: the file system has no locks, so do not run two builds of %s at once", path)
			return lock, nil
		}
		if err == nil && !locked {
			if !told {
				opts.noticef("waiting for another build of %s", path)
			}
			told = true
			_, err = lock.TryLockContext(ctx, 20*time.Millisecond)
		}
		if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
			return nil, fmt.Errorf("cannot write %s: %w", path, pathErr.Err)
		}
		if err != nil {
			return nil, fmt.Errorf("cannot lock %s: %w", lock.Path(), err)
		}
		// The last holder may have removed the file after it was opened here.
		held, err := lock.Stat()
		if err != nil {
			return nil, errors.Join(err, lock.Close())
		}
		if named, err := os.Stat(lock.Path()); err == nil && os.SameFile(held, named) {
			return lock, nil
		}
		if err := lock.Close(); err != nil {
			return nil, err
		}
	}
}

// checkRoom refuses a build whose file the disk is unlikely to hold. As the
// estimate is rough, one that might just fit is let run; its checkpoint is kept.
func (o *output) checkRoom(r recipe, shards int) error {
	free, known := o.free(filepath.Dir(o.path))
	have := float64(free)
	if info, err := os.Stat(o.temporary); err == nil {
		have += float64(info.Size())
	}
	if known && r.plan.Bytes/float64(max(shards, 1))/2 > have {
		return r.plan.tooLarge(r.name, "the disk of "+o.path+" has "+byteSize(have)+" free")
	}
	return nil
}

// commit finishes the file and gives it its name.
func (o *output) commit(w *writer.Writer) (Result, error) {
	digest, length, err := w.Finish()
	if err != nil {
		return Result{}, err
	}
	err = o.file.Close()
	o.file = nil
	if err != nil {
		return Result{}, err
	}
	if err := o.rename(o.temporary, o.path); err != nil {
		return Result{}, err
	}
	// Not every system can sync a folder. If the new name is lost in a crash, the
	// whole file is still there as a checkpoint.
	if dir, err := os.Open(filepath.Dir(o.path)); err == nil {
		_ = dir.Sync()
		_ = dir.Close()
	}
	return Result{Digest: digest, Bytes: length}, nil
}

// explain adds to a build's error what to do about the checkpoint.
func (o *output) explain(err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, writer.ErrOtherBuild):
		return fmt.Errorf("%s is the %w; finish that build, remove the file or choose another output", o.temporary, err)
	}
	return fmt.Errorf("%w; the same build will resume from %s", err, o.temporary)
}

// release closes the output and drops the lock.
func (o *output) release() {
	if o.file != nil {
		_ = o.file.Close()
	}
	if info, err := os.Stat(o.temporary); err == nil && info.Mode().IsRegular() && (o.disposable || info.Size() == 0) {
		_ = os.Remove(o.temporary)
	}
	// Windows removes a file only if nobody has it open. Elsewhere it must go
	// while it is still locked, or it might be the next holder's.
	if runtime.GOOS == "windows" {
		_ = o.lock.Close()
	}
	_ = os.Remove(o.lock.Path())
	_ = o.lock.Close()
}
