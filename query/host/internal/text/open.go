// Package text is the one place where a file's bytes become lines of UTF-8. It
// undoes compression, byte-order marks, other encodings and other line ends,
// and holds the limits that all formats share.
package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Limits on any input.
const (
	MaxLine  = 16 << 20 // bytes in a line of a format made of lines
	MaxDepth = 200      // nesting of brackets or elements

	// Compressed input may grow to freeExpansion, and beyond that to
	// maxExpansion times the compressed bytes read so far.
	freeExpansion = 32 << 20
	maxExpansion  = 100
	maxUnpacked   = 64 << 30
	maxExcused    = 4 << 30

	maxZstdWindow = 128 << 20 // what the zstd command accepts by default
	magicSize     = 512
)

// NumPyMagic starts a .npy file, the one binary format that is read.
const NumPyMagic = "\x93NUMPY"

// Open starts to read r. The encoding is that of text without a byte-order
// mark; if it is "", that is UTF-8, or Windows-1252 for bytes that are not valid
// UTF-8. The caller must close the stream.
func Open(ctx context.Context, r io.Reader, encodingName string) (*Stream, error) {
	s := &Stream{ctx: ctx, r: r}
	err := s.decompress()
	if err == nil {
		err = s.decode(encodingName)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// rest gives up the pending bytes and the reader, as one reader.
func (s *Stream) rest() io.Reader {
	var r io.Reader = bytes.NewReader(s.pending)
	if !s.eof {
		r = io.MultiReader(r, s.r)
	}
	s.pending, s.eof = nil, false
	return r
}

func (s *Stream) decompress() error {
	head, err := s.Peek(magicSize)
	if err != nil {
		return err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	x := &expander{}
	packed := func() io.Reader {
		x.packed.r = s.rest()
		return bufio.NewReaderSize(&x.packed, 32<<10)
	}
	switch {
	case starts("\x1f\x8b"):
		x.name = "gzip"
		x.r, err = gzip.NewReader(packed())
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
}

func (x *expander) Read(p []byte) (int, error) {
	n, err := x.r.Read(p)
	x.unpacked += int64(n)
	switch {
	case x.unpacked-x.excused > max(freeExpansion, maxExpansion*x.packed.n):
		return n, fmt.Errorf("the %s data decompress to more than the limit of %d MiB and %d times their size; if that is right, decompress the file first",
			x.name, freeExpansion>>20, maxExpansion)
	case x.unpacked > maxUnpacked:
		return n, fmt.Errorf("the %s data decompress to more than the limit of %d GiB", x.name, maxUnpacked>>30)
	case err != nil && !errors.Is(err, io.EOF):
		return n, x.damaged(err)
	}
	return n, err
}

func (x *expander) damaged(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("the %s data are truncated", x.name)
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

func (s *Stream) decode(name string) error {
	head, err := s.Peek(magicSize)
	if err != nil || bytes.HasPrefix(head, []byte(NumPyMagic)) || bytes.HasPrefix(head, []byte("\x93PACKED")) {
		return err
	}
	if err := refuseArchive(head); err != nil {
		return err
	}
	enc, mark := marked(head)
	s.pending = s.pending[mark:]
	switch {
	case enc != nil || mark > 0:
	case name != "":
		if enc, err = Encoding(name); err != nil {
			return err
		}
		s.onlyUTF8 = enc == nil
	default:
		enc, _ = Encoding(declared(head)) // an unknown one is left to the check of each line
	}
	if enc != nil {
		s.r = enc.NewDecoder().Reader(s.rest())
	}
	return nil
}

func refuseArchive(head []byte) error {
	switch {
	case bytes.HasPrefix(head, []byte("PK\x03\x04")), bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return errors.New("this is a zip archive, an .npz file or a workbook: unpack it, or save it as CSV")
	case bytes.HasPrefix(head, []byte("\xfd7zXZ")):
		return errors.New("xz compression is not read: pipe the file through xz -dc")
	case len(head) > 262 && string(head[257:262]) == "ustar" && head[99] == 0:
		return errors.New("this is a tar archive: unpack it first")
	}
	return nil
}

// marked returns the encoding that the first bytes show, or nil, and the length
// of the byte-order mark. Unmarked UTF-16 shows in the zero bytes of its ASCII.
func marked(head []byte) (encoding.Encoding, int) {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	switch {
	case starts(bom):
		return nil, 3
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xff\xfe"):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case starts("\xfe\xff"):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/8 && zeros[0] <= zeros[1]/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 0
	case zeros[0] > len(head)/8 && zeros[1] <= zeros[0]/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 0
	}
	return nil, 0
}

// declared returns the one-byte encoding that an XML declaration names. A
// declared UTF-16 is ignored: bytes that spell the declaration are not UTF-16.
func declared(head []byte) string {
	if !bytes.HasPrefix(head, []byte("<?xml")) {
		return ""
	}
	declaration, _, _ := strings.Cut(string(head), "?>")
	_, after, _ := strings.Cut(declaration, "encoding")
	words := strings.FieldsFunc(after, func(r rune) bool { return strings.ContainsRune(`="' `, r) })
	if len(words) == 0 || strings.HasPrefix(strings.ToLower(words[0]), "utf") {
		return ""
	}
	return words[0]
}

// Encoding returns the encoding with the given name, which is nil for UTF-8.
func Encoding(name string) (encoding.Encoding, error) {
	plain := strings.NewReplacer("-", "", "_", "", " ", "", "windows", "", "cp", "", "ibm", "", "code", "", "page", "")
	key := func(name string) string { return plain.Replace(strings.ToLower(name)) }
	if name == "" {
		return nil, nil
	}
	want := key(name)
	switch want {
	case "utf8", "ascii", "usascii":
		return nil, nil
	case "utf16", "utf16le":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), nil
	case "utf16be":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), nil
	case "latin1":
		return charmap.ISO8859_1, nil
	case "macroman":
		return charmap.Macintosh, nil
	}
	for _, enc := range charmap.All {
		if m, ok := enc.(*charmap.Charmap); ok && key(m.String()) == want {
			return enc, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %q: use utf-8, utf-16le, utf-16be, or a one-byte one such as windows-1250, iso-8859-2 or macintosh", name)
}
