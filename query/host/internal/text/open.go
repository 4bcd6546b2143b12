// Package text is the one place where a file's bytes become lines of UTF-8. It
// undoes compression, byte-order marks, other encodings and other line ends,
// and holds the limits that all formats share.
package text

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
)

// Limits on any input.
const (
	MaxLine  = 16 << 20 // bytes in a line of a format made of lines
	MaxDepth = 200      // nesting of brackets or elements

	magicSize = 512
)

// The binary formats that are read start with these.
const (
	NumPyMagic   = "\x93NUMPY"
	PackedMagic  = "\x93PACKED1"
	ParquetMagic = "PAR1\x15"
	ZipMagic     = "PK\x03\x04"
)

// IsBinary reports whether head starts one of the binary formats that are read.
func IsBinary(head []byte) bool {
	return slices.ContainsFunc([]string{NumPyMagic, PackedMagic, ParquetMagic, ZipMagic}, func(magic string) bool {
		return bytes.HasPrefix(head, []byte(magic))
	})
}

// Open starts to read r. The encoding is that of text without a byte-order
// mark; if it is "", that is UTF-8, or Windows-1252 for bytes that are not valid
// UTF-8. The caller must close the stream.
func Open(ctx context.Context, r io.Reader, encodingName string) (*Stream, error) {
	s := &Stream{ctx: ctx, r: r}
	if err := s.start(encodingName); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// OpenUTF8 starts to read text that the program itself writes, whatever it starts with.
func OpenUTF8(ctx context.Context, r io.Reader) *Stream { return &Stream{ctx: ctx, r: r} }

func (s *Stream) start(encodingName string) error {
	if err := s.decompress(); err != nil {
		return err
	}
	return s.decode(encodingName)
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

// refuseBinary names a kind of file that is not read, and says what to do instead.
func refuseBinary(head []byte) error {
	const export = "load it in the program that wrote it, and save the edges as CSV"
	for _, kind := range [][2]string{
		{"version https://git-lfs.", "a Git LFS pointer, not the file that it stands for: fetch that with git lfs pull"},
		{"MATLAB 5.0 MAT", "a MATLAB file: save the matrix with writematrix, or with scipy.io.loadmat and scipy.io.mmwrite"},
		{"MATLAB 7.3 MAT", "a MATLAB file: save the matrix with writematrix"},
		{"ARROW1\x00", "an Arrow or Feather file: save it as Parquet, as pandas.read_feather(FILE).to_parquet(OUT) does"},
		{"\xd0\xcf\x11\xe0", "an old Excel workbook (.xls), or one with a password: save it as .xlsx or CSV"},
		{"\x89HDF\r\n", "an HDF5 file: " + export},
		{"SQLite format 3\x00", "an SQLite database: export the edges with sqlite3 -csv"},
		{"\x80\x02", "a Python pickle: " + export},
		{"\x80\x03", "a Python pickle: " + export},
		{"\x80\x04\x95", "a Python pickle: " + export},
		{"\x80\x05\x95", "a Python pickle: " + export},
		{"RDX2\n", "R data: " + export},
		{"RDX3\n", "R data: " + export},
		{"X\n\x00\x00\x00", "R data: " + export},
		{"\xe2\x9b\xbe gt", "graph-tool's binary format: save the graph as GraphML"},
		{"\xfd7zXZ", "compressed with xz, which is not read: pipe the file through xz -dc"},
	} {
		if bytes.HasPrefix(head, []byte(kind[0])) {
			return errors.New("this is " + kind[1])
		}
	}
	if len(head) > 262 && string(head[257:262]) == "ustar" && head[99] == 0 {
		return errors.New("this is a tar archive: unpack it first")
	}
	return nil
}
