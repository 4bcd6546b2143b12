package text

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Compressed input may grow to freeExpansion, and beyond that to maxExpansion
// times the compressed bytes read so far. The free amount is what a list of
// small numbers may have: a format that takes more bytes to say as much may have
// up to Wordy times that.
const (
	freeExpansion = 32 << 20
	maxExpansion  = 100
	Wordy         = 8
	maxUnpacked   = 64 << 30
	maxExcused    = 4 << 30

	maxZstdWindow = 128 << 20 // what the zstd command accepts by default
)

// Unpacked returns a file's name without the ending of its compression.
func Unpacked(name string) string {
	if ending := filepath.Ext(name); slices.Contains(PackedEndings(), strings.ToLower(ending)) {
		return strings.TrimSuffix(name, ending)
	}
	return name
}

// PackedEndings returns the endings of compressed files.
func PackedEndings() []string { return []string{".gz", ".zst", ".zstd", ".bz2"} }

func (s *Stream) decompress() error {
	head, err := s.Peek(magicSize)
	if err != nil {
		return err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	x := &expander{free: freeExpansion}
	packed := func() *bufio.Reader {
		x.packed.r = s.rest()
		return bufio.NewReaderSize(&x.packed, 32<<10)
	}
	switch {
	case starts("\x1f\x8b"):
		x.name = "gzip"
		x.r = &gzipReader{from: packed()}
	case starts("\x28\xb5\x2f\xfd"), len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18":
		x.name = "zstd"
		var d *zstd.Decoder
		d, err = zstd.NewReader(packed(), zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
		if err == nil {
			x.r, s.release = d, d.Close
		}
	case starts("BZh") && len(head) >= 10 && string(head[4:10]) == "1AY&SY":
		x.name = "bzip2"
		x.r = bzip2.NewReader(packed())
	default:
		return nil
	}
	if err != nil {
		return x.damaged(err)
	}
	s.r, s.expander = x, x
	return nil
}

// An expander reads decompressed bytes, within the limit.
type expander struct {
	name     string
	r        io.Reader
	packed   counter
	unpacked int64
	excused  int64
	free     int64
}

func (x *expander) Read(p []byte) (int, error) {
	n, err := x.r.Read(p)
	x.unpacked += int64(n)
	switch {
	case x.unpacked-x.excused > max(x.free, maxExpansion*x.packed.n):
		return n, fmt.Errorf("the %s data decompress to more than the limit of %d MiB and %d times their size; if that is right, decompress the file first, or pipe it through %[1]s -dc",
			x.name, x.free>>20, maxExpansion)
	case x.unpacked > maxUnpacked:
		return n, fmt.Errorf("the %s data decompress to more than the limit of %d GiB; pipe the file through %[1]s -dc", x.name, maxUnpacked>>30)
	case err != nil && !errors.Is(err, io.EOF):
		return n, x.damaged(err)
	}
	return n, err
}

func (x *expander) damaged(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("the %s data are truncated", x.name)
	}
	if errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) {
		return fmt.Errorf("the zstd data need a window of more than the limit of %d MiB; pipe the file through zstd -dc --long=31", maxZstdWindow>>20)
	}
	return fmt.Errorf("the %s data are damaged: %w", x.name, err)
}

type counter struct {
	r io.Reader
	n int64
}

func (c *counter) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.n += int64(n)
	return n, err
}

// A gzipReader reads a series of gzip members. Like the gzip command, it allows
// the zeros with which tapes and some archivers pad them.
type gzipReader struct {
	from   *bufio.Reader
	member gzip.Reader
	open   bool
}

func (g *gzipReader) Read(p []byte) (int, error) {
	for !g.open {
		next, err := g.from.Peek(1)
		if err != nil {
			return 0, err
		}
		if next[0] == 0 {
			_, _ = g.from.Discard(1) // cannot fail after Peek
			continue
		}
		if err := g.member.Reset(g.from); errors.Is(err, io.EOF) {
			return 0, io.ErrUnexpectedEOF
		} else if err != nil {
			return 0, err
		}
		g.member.Multistream(false)
		g.open = true
	}
	n, err := g.member.Read(p)
	if errors.Is(err, io.EOF) {
		g.open, err = false, nil
	}
	return n, err
}

// Allow multiplies what compressed input may freely grow to, by up to Wordy.
func (s *Stream) Allow(factor int) {
	if x := s.expander; x != nil {
		x.free = freeExpansion * int64(min(max(factor, 1), Wordy))
	}
}

// Excuse exempts from the limit on decompression n bytes that cost no memory,
// such as the zeros of a sparse matrix.
func (s *Stream) Excuse(n int) {
	if x := s.expander; x != nil {
		x.excused = min(x.excused+int64(n), maxExcused)
	}
}

// An Archive is a zip file, whose members together are held to the limit.
type Archive struct {
	*zip.Reader
	left uint64
}

// Archive reads the rest of the input as a zip file.
func (s *Stream) Archive() (*Archive, error) {
	all, err := s.raw()
	if err != nil {
		return nil, err
	}
	r, err := zip.NewReader(bytes.NewReader(all), int64(len(all)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no member is written out
		return nil, fmt.Errorf("the zip archive is damaged or truncated: %w", err)
	}
	size := uint64(len(all))
	if s.expander != nil {
		size = uint64(s.expander.packed.n)
	}
	return &Archive{r, max(Wordy*freeExpansion, maxExpansion*size)}, nil
}

// Has reports whether a member has the name.
func (a *Archive) Has(name string) bool {
	return slices.ContainsFunc(a.File, func(f *zip.File) bool { return f.Name == name })
}

// Spend takes n bytes from what the members may grow to.
func (a *Archive) Spend(n uint64) error {
	if n > a.left {
		return fmt.Errorf("the archive decompresses to more than the limit of %d MiB and %d times its size; if that is right, save it as CSV or with numpy.save",
			Wordy*freeExpansion>>20, maxExpansion)
	}
	a.left -= n
	return nil
}

// Member calls read on a member's bytes, and adds its name to any error.
func (a *Archive) Member(f *zip.File, read func(io.Reader) error) error {
	if err := a.Spend(f.UncompressedSize64); err != nil { // package zip holds the member to this size
		return err
	}
	r, err := f.Open()
	if err == nil {
		err = errors.Join(read(r), r.Close())
	}
	if err != nil {
		return fmt.Errorf("member %s: %w", Quote(f.Name), err)
	}
	return nil
}
