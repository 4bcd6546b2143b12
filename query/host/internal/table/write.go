package table

import (
	"bytes"
	"io"
)

// Workbooks, Parquet and JSON records are written as tab-separated text by these
// functions, and are then recognised and read as any other table is.

// AppendField appends a field and a tab. The field is quoted unless it is plain, so
// that nothing in it is a delimiter or starts a comment.
func AppendField(row, field []byte) []byte {
	if !bytes.ContainsAny(field, "\t\r\n\"#%{`=") {
		return append(append(row, field...), '\t')
	}
	row = append(row, '"')
	for part := range bytes.SplitAfterSeq(field, []byte{'"'}) {
		row = append(row, part...)
		if bytes.HasSuffix(part, []byte{'"'}) {
			row = append(row, '"')
		}
	}
	if bytes.HasSuffix(field, []byte{'\\'}) {
		row = append(row, ' ') // which is trimmed, and keeps the backslash from escaping the quote
	}
	return append(row, '"', '\t')
}

// EndRow ends a row of fields.
func EndRow(row []byte) []byte { return append(bytes.TrimSuffix(row, []byte{'\t'}), '\n') }

// RowReader returns a reader of first, and then of the rows that next appends to an
// empty slice, until next fails or returns io.EOF.
func RowReader(first []byte, next func(row []byte) ([]byte, error)) io.Reader {
	return &rowReader{next: next, row: first}
}

type rowReader struct {
	next func(row []byte) ([]byte, error)
	row  []byte
	at   int
	err  error
}

func (r *rowReader) Read(p []byte) (n int, err error) {
	for n < len(p) && r.err == nil {
		if r.at == len(r.row) {
			r.row, r.err = r.next(r.row[:0])
			r.at = 0
		}
		copied := copy(p[n:], r.row[r.at:])
		n, r.at = n+copied, r.at+copied
	}
	return n, r.err
}
