package text

import (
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
	x := &expander{free: freeExpansion, outer: s.expander}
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
	outer    *expander // of the archive that holds the compressed file, or nil
	unpacked int64
	excused  int64
	free     int64
}

func (x *expander) Read(p []byte) (int, error) {
	n, err := x.r.Read(p)
	x.unpacked += int64(n)
	switch {
	case x.unpacked-x.excused > max(x.free, maxExpansion*x.stored()):
		return n, fmt.Errorf("the %s data decompress to more than the limit of %d MiB and %d times their size; if that is right, decompress the file first, or pipe it through %s",
			x.name, x.free>>20, maxExpansion, x.command())
	case x.unpacked > maxUnpacked:
		return n, fmt.Errorf("the %s data decompress to more than the limit of %d GiB; pipe the file through %s", x.name, maxUnpacked>>30, x.command())
	case err != nil && !errors.Is(err, io.EOF):
		return n, x.damaged(err)
	}
	return n, err
}

// stored returns the number of bytes of the file itself that have been read.
func (x *expander) stored() int64 {
	if x.outer != nil {
		return x.outer.stored()
	}
	return x.packed.n
}

// command returns the shell command that decompresses the data.
func (x *expander) command() string {
	if x.name == "zip" {
		return "unzip -p"
	}
	return x.name + " -dc"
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
	for x := s.expander; x != nil; x = x.outer {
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
