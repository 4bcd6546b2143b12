package app

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"
)

// A File is an output that appears under its name only when it is whole.
// Standard output, a device or a pipe is written directly. It has no buffer.
type File struct {
	place
	temporary *temporary // nil if the output is written directly
	file      *os.File
	w         io.Writer // the file, or a terminal over it
	name      string    // as the user gave it
}

// Create starts the output at path, where "" and "-" are standard output. It
// refuses one of the command's inputs. The caller must defer Discard, and call
// Commit on success.
func Create(path string) (*File, error) {
	f, err := create(path)
	if err != nil {
		return nil, err
	}
	if err := checkUnreserved(f.name, f.place); err != nil {
		f.Discard()
		return nil, err
	}
	return f, nil
}

func create(path string) (*File, error) {
	if path == "" || path == "-" || path == "/dev/stdout" {
		if w := serving.Load(); w != nil {
			return &File{file: os.Stdout, w: w, name: "standard output"}, nil
		}
		info, _ := os.Stdout.Stat() // if it is closed, writing will say so
		return direct(os.Stdout, "standard output", info), claim("standard output", info)
	}
	f := &File{name: path}
	info, err := os.Stat(path)
	exists := err == nil
	if !exists && !errors.Is(err, fs.ErrNotExist) {
		return nil, f.failure(err)
	}
	if err := claim("the output "+path, info); err != nil {
		return nil, err
	}
	if exists && !info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/fd/") || path == "/dev/stderr" {
		if f.file, err = os.OpenFile(userPath(path), os.O_WRONLY|os.O_APPEND, 0); err != nil {
			return nil, f.failure(err)
		}
		return direct(f.file, path, info), nil
	}
	f.place = place{linkTarget(path), info}
	if f.temporary, err = createTemporary(f.final); err != nil {
		return nil, f.failure(err)
	}
	f.file = f.temporary.File
	if exists {
		_ = f.file.Chmod(info.Mode().Perm()) // not every file system has modes
	}
	f.w = f.file
	return f, nil
}

func direct(file *os.File, name string, info fs.FileInfo) *File {
	f := &File{place: place{info: info}, file: file, w: file, name: name}
	if term.IsTerminal(int(file.Fd())) {
		f.w = &terminal{w: file}
	}
	return f
}

// linkTarget returns the path that path leads to through any links,
// even if no file is there yet. Renaming would replace a link, and not that file.
func linkTarget(path string) string {
	const maxLinks = 255
	for range maxLinks {
		folder, name := filepath.Split(path)
		folder, err := filepath.EvalSymlinks(cmp.Or(folder, "."))
		if err != nil {
			return path // creating the file will say what is wrong
		}
		path = filepath.Join(folder, name)
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = folder + string(filepath.Separator) + target // Join would cancel a link against ".."
		}
	}
	return path
}

// Same reports whether two outputs would end up in one place.
func (f *File) Same(other *File) bool { return f.file == other.file || f.same(other.place) }

// Regular reports whether the output is an ordinary file with a name.
func (f *File) Regular() bool { return f.final != "" }

func (f *File) Write(b []byte) (int, error) {
	n, err := f.w.Write(b)
	return n, f.failure(err)
}

// Commit closes the output and gives it its name.
func (f *File) Commit() error {
	if f.file == os.Stdout {
		return nil
	}
	if f.Regular() {
		return f.failure(f.temporary.rename(f.final))
	}
	return f.failure(f.file.Close())
}

// Discard removes the output, unless it has been committed.
func (f *File) Discard() {
	if f.Regular() {
		f.temporary.discard()
	} else if f.file != os.Stdout {
		_ = f.file.Close() // the error that led here is the one to report
	}
}

// failure words an error with the user's name for the file, not the temporary one.
func (f *File) failure(err error) error {
	if err == nil {
		return nil
	}
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", f.name, err)
}

// WriteFile calls write with a buffered output at path, as Create makes it,
// and commits that if all goes well.
func WriteFile(path string, write func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Discard()
	w := bufio.NewWriterSize(f, 64<<10)
	if err := write(w); err != nil {
		if !f.Regular() {
			_ = w.Flush() // the rows before the error are good, and the error is the one to report
		}
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return f.Commit()
}

// Output is WriteFile for the file of -o, or else standard output.
func Output(c *cli.Context, write func(io.Writer) error) error {
	return WriteFile(c.String("output"), write)
}

// closedPipe reports whether err says that the reader of the output has gone.
func closedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData))
}
