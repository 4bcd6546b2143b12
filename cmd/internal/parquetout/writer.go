// Package parquetout turns a tab-separated table into a Parquet file as it is written.
// So each command writes its table in one way, and the two formats cannot disagree.
package parquetout

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/parquet-go/parquet-go"

	"orbitcat/catalogue/escape"
)

// A Writer holds one row group, compressed, and one page of each column. These
// limits keep that to a few megabytes, however long the table is.
const (
	groupTextBytes = 16 << 20 // of the text that makes a row group
	batchCells     = 1 << 13  // that are parsed before the columns take them
	allPagesBytes  = 1 << 19
	maxColumns     = 10_000
)

// A Writer takes a header line and then rows, with names as write.AppendName escapes them.
type Writer struct {
	out      io.Writer
	typesOf  Types
	headings []string
	types    []Type
	file     *parquet.GenericWriter[any] // nil until the header has come

	partial    []byte            // a line whose end has not come
	batch      [][]parquet.Value // by column; text points into the lines being written
	groupBytes int
}

// NewWriter returns a Writer to out. The file is whole only after Close.
func NewWriter(out io.Writer, types Types) *Writer { return &Writer{out: out, typesOf: types} }

func (w *Writer) Write(text []byte) (int, error) {
	first, end := bytes.IndexByte(text, '\n')+1, bytes.LastIndexByte(text, '\n')+1
	if first > 0 {
		if err := w.writeLines(append(w.partial, text[:first]...)); err != nil {
			return 0, err
		}
		if err := w.writeLines(text[first:end]); err != nil {
			return 0, err
		}
		w.partial = w.partial[:0]
	}
	w.partial = append(w.partial, text[end:]...)
	return len(text), nil
}

// Close ends the file. It does not close the underlying writer.
func (w *Writer) Close() error {
	if w.file == nil || len(w.partial) > 0 {
		return errors.New("the result is not a table, so it cannot be written as Parquet")
	}
	return w.file.Close()
}

func (w *Writer) writeLines(lines []byte) (err error) {
	for line := range bytes.Lines(lines) {
		line = line[:len(line)-1]
		if w.file == nil {
			err = w.start(line)
		} else {
			err = w.addRow(line)
		}
		if err != nil {
			return err
		}
	}
	return w.flushBatch()
}

// orderedGroup keeps the order of the columns, which parquet.Group would sort by name.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

// start makes the schema from the header line.
func (w *Writer) start(header []byte) error {
	for field := range bytes.SplitSeq(header, []byte{'\t'}) {
		w.headings = append(w.headings, string(unescape(field)))
	}
	if len(w.headings) > maxColumns {
		return fmt.Errorf("the matrix has %d columns, but the limit for Parquet is %d; write it as a table, without --format wide", len(w.headings), maxColumns)
	}
	w.types, w.batch = w.typesOf(w.headings), make([][]parquet.Value, len(w.headings))
	nodes := [...]parquet.Node{
		Text:    parquet.Encoded(parquet.String(), &parquet.RLEDictionary),
		Integer: parquet.Int(64),
		Real:    parquet.Leaf(parquet.DoubleType),
	}
	root := orderedGroup{Group: parquet.Group{}}
	for i, heading := range w.headings {
		if root.Group[heading] != nil {
			return fmt.Errorf("two columns are called %q, which Parquet does not allow; write tsv or csv", heading)
		}
		root.Group[heading] = parquet.Optional(nodes[w.types[i]])
		root.fields = append(root.fields, parquet.Group{heading: root.Group[heading]}.Fields()...)
	}
	pageBytes := max(allPagesBytes/len(w.headings), 1<<10)
	w.file = parquet.NewGenericWriter[any](w.out, parquet.NewSchema("table", root), parquet.Compression(&parquet.Snappy),
		parquet.PageBufferSize(pageBytes), parquet.ColumnPageBuffers(parquet.NewChunkBufferPool(pageBytes)))
	return nil
}

func (w *Writer) addRow(line []byte) error {
	w.groupBytes += len(line)
	for i, typ := range w.types {
		field, rest, more := bytes.Cut(line, []byte{'\t'})
		if more != (i+1 < len(w.types)) {
			return fmt.Errorf("a row does not have the %d fields of the header, so the result cannot be written as Parquet", len(w.types))
		}
		value, err := parse(field, typ)
		if errors.Is(err, strconv.ErrRange) {
			return fmt.Errorf("%s, in the column %q, is too large for Parquet, whose limit is 2^63 - 1; write tsv or csv", field, w.headings[i])
		} else if err != nil {
			return fmt.Errorf("column %q: %w", w.headings[i], err)
		}
		defined := 1
		if value.IsNull() {
			defined = 0
		}
		w.batch[i], line = append(w.batch[i], value.Level(0, defined, i)), rest
	}
	if len(w.batch[0])*len(w.batch) < batchCells {
		return nil
	}
	return w.flushBatch()
}

// flushBatch hands the parsed rows to the columns, and ends a row group that is full.
func (w *Writer) flushBatch() error {
	if w.file == nil || len(w.batch[0]) == 0 {
		return nil
	}
	for i, column := range w.file.ColumnWriters() {
		if _, err := column.WriteRowValues(w.batch[i]); err != nil {
			return err
		}
		w.batch[i] = w.batch[i][:0]
	}
	if w.groupBytes < groupTextBytes {
		return nil
	}
	w.groupBytes = 0
	return w.file.Flush()
}

func parse(field []byte, typ Type) (parquet.Value, error) {
	switch {
	case typ == Text:
		return parquet.ByteArrayValue(unescape(field)), nil
	case len(field) == 0 || string(field) == "NA":
		return parquet.NullValue(), nil
	case typ == Integer:
		n, err := strconv.ParseInt(string(field), 10, 64)
		return parquet.Int64Value(n), err
	}
	x, err := strconv.ParseFloat(string(field), 64)
	return parquet.DoubleValue(x), err
}

// unescape returns the name that write.AppendName wrote as a tab-separated field.
func unescape(field []byte) []byte {
	if len(field) > 1 && field[0] == '"' {
		field = bytes.ReplaceAll(field[1:len(field)-1], []byte(`""`), []byte(`"`))
	}
	return escape.Undo(field, true)
}
