package text

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

// InPlace returns what is left of a regular file, to be read at any offset without
// moving it; or nil if in is something else.
func InPlace(in io.Reader) *io.SectionReader {
	f, ok := in.(*os.File)
	if !ok {
		return nil
	}
	info, err := f.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	start, err := f.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	return io.NewSectionReader(f, start, info.Size()-start)
}

// Seekable returns the whole input, for a format that has its index at the end. That is
// s.File if it is not compressed, and otherwise a copy in memory. It also returns the
// size as stored, which limits are in proportion to.
func (s *Stream) Seekable() (whole *io.SectionReader, stored int64, err error) {
	if s.File != nil && s.expander == nil {
		return s.File, s.File.Size(), nil
	}
	all, err := s.raw()
	stored = int64(len(all))
	if s.expander != nil {
		stored = s.expander.stored()
	}
	return io.NewSectionReader(bytes.NewReader(all), 0, int64(len(all))), stored, err
}

// An Archive is a zip file, whose members together are held to the limit.
type Archive struct {
	*zip.Reader
	from   *Stream
	stored int64
	left   uint64
}

// Archive reads the input as a zip file.
func (s *Stream) Archive() (*Archive, error) {
	whole, stored, err := s.Seekable()
	if err != nil {
		return nil, err
	}
	r, err := zip.NewReader(whole, whole.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no member is written out
		return nil, fmt.Errorf("the zip archive is damaged or truncated: %w", err)
	}
	return &Archive{r, s, stored, uint64(max(Wordy*freeExpansion, maxExpansion*stored))}, nil
}

// Find returns the member with a name, or else with that name in another letter case, or nil.
func (a *Archive) Find(name string) (found *zip.File) {
	for _, f := range a.File {
		if own := strings.ReplaceAll(f.Name, `\`, "/"); own == name {
			return f
		} else if strings.EqualFold(own, name) {
			found = f
		}
	}
	return found
}

// Spend takes n bytes from what the members may grow to.
func (a *Archive) Spend(n uint64) error {
	if n > a.left {
		return fmt.Errorf("the archive decompresses to more than the limit of %d MiB and %d times its size; if that is right, unpack it, or save the graph as CSV or .npy",
			Wordy*freeExpansion>>20, maxExpansion)
	}
	a.left -= n
	return a.from.ctx.Err()
}

// Member calls read on a member's bytes, and adds its name to any error.
func (a *Archive) Member(f *zip.File, read func(io.Reader) error) error {
	if err := a.Spend(f.UncompressedSize64); err != nil { // package zip holds the member to this size
		return err
	}
	r, err := f.Open()
	if f.Flags&1 != 0 || errors.Is(err, zip.ErrAlgorithm) {
		err = errors.New("it has a password, or a kind of compression that is not read; unpack the archive first")
	} else if err == nil {
		err = errors.Join(read(r), r.Close())
	}
	if err != nil {
		return fmt.Errorf("member %s: %w", Quote(f.Name), err)
	}
	return nil
}

// Stream calls read on a member as Open would give it, were it a compressed file of its own.
func (a *Archive) Stream(f *zip.File, encodingName string, read func(*Stream) error) error {
	return a.Member(f, func(r io.Reader) error {
		x := &expander{name: "zip", r: r, free: freeExpansion, packed: counter{n: a.stored}}
		s := &Stream{ctx: a.from.ctx, r: x, expander: x}
		defer s.Close()
		if err := s.start(encodingName); err != nil {
			return err
		}
		err := read(s)
		if s.Recoded() {
			a.from.recoded.Store(true)
		}
		return err
	})
}
