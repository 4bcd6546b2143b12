// Package parquetin reads the columns of a Parquet file, and spells each value as
// its type says: a date as 2020-01-31, a decimal with its point, a null as nothing.
package parquetin

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
	"github.com/tidwall/gjson"

	"orbitcat/query/host/internal/table"
)

// A File is a Parquet file whose footer has been read.
type File struct {
	Columns []Column // those with one value in each row
	Lists   []string // the names of the others, which are not read

	file   *parquet.File
	limits limits
}

// A Column is a column with at most one value in each row.
type Column struct {
	Name    string
	Float32 bool

	leaf  *parquet.Column
	spell speller
}

// Open reads the footer of a file, which takes so many bytes as it is stored.
func Open(r *io.SectionReader, stored int64) (f *File, err error) {
	defer recoverDamage(&err)
	f = &File{limits: limits{r: r, size: stored}}
	f.file, err = parquet.OpenFile(r, r.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, damaged(err)
	}
	if err := f.limits.checkRows(f.file.Metadata()); err != nil {
		return nil, err
	}
	f.addColumns(f.file.Root())
	if len(f.Columns) == 0 {
		return nil, errors.New("the Parquet file has no column with one value in each row; explode its lists first")
	}
	if len(f.Columns) > table.MaxColumns {
		return nil, table.ErrTooWide
	}
	f.moveIndexFirst()
	return f, nil
}

// addColumns adds the leaves below a node. The field b of a struct a is called a.b.
func (f *File) addColumns(node *parquet.Column) {
	for _, c := range node.Columns() {
		switch {
		case c.MaxRepetitionLevel() > 0:
			f.Lists = slices.Compact(append(f.Lists, c.Path()[0]))
		case c.Leaf():
			f.Columns = append(f.Columns, Column{strings.Join(c.Path(), "."), c.Type().Kind() == parquet.Float, c, spellerOf(c.Type())})
		default:
			f.addColumns(c)
		}
	}
}

// moveIndexFirst puts the index of a pandas frame, which is stored last, where its
// owner sees it. An index without a name gets an empty heading, as in CSV.
func (f *File) moveIndexFirst() {
	description, _ := f.file.Lookup("pandas")
	for _, name := range slices.Backward(gjson.Get(description, "index_columns").Array()) {
		at := slices.IndexFunc(f.Columns, func(c Column) bool { return c.Name == name.Str })
		if at < 0 {
			continue
		}
		index := f.Columns[at]
		if index.Name == "__index_level_0__" {
			index.Name = ""
		}
		f.Columns = slices.Insert(slices.Delete(f.Columns, at, at+1), 0, index)
	}
}

// Groups returns the number of rows in each row group. Groups can be read in parallel.
func (f *File) Groups() (rows []int) {
	for _, group := range f.file.RowGroups() {
		rows = append(rows, int(group.NumRows()))
	}
	return rows
}

// Text returns the whole table as tab-separated text, below a header line.
func (f *File) Text() io.Reader {
	var cursors []*Cursor
	groups, group, left := f.Groups(), -1, 0
	var header []byte
	for _, c := range f.Columns {
		header = table.AppendField(header, []byte(c.Name))
	}
	return table.RowReader(table.EndRow(header), func(row []byte) (_ []byte, err error) {
		defer recoverDamage(&err)
		for left == 0 {
			if group++; group >= len(groups) {
				return nil, io.EOF
			}
			cursors, left = cursors[:0], groups[group]
			for column := range f.Columns {
				cursors = append(cursors, f.cursor(group, column))
			}
		}
		left--
		for _, c := range cursors {
			if err := c.fill(); err != nil {
				return nil, err
			}
			row = table.AppendField(row, c.Next())
		}
		return table.EndRow(row), nil
	})
}

// Scan reads some columns of a row group. It calls visit until the rows are done,
// with a cursor for each of those columns and the number of rows to take from each.
func (f *File) Scan(group int, columns []int, visit func(cursors []*Cursor, rows int) error) (err error) {
	const batchRows = 1 << 14
	defer recoverDamage(&err)
	cursors := make([]*Cursor, len(columns))
	for i, column := range columns {
		cursors[i] = f.cursor(group, column)
	}
	for left := int(f.file.RowGroups()[group].NumRows()); left > 0; {
		rows := min(left, batchRows)
		for _, c := range cursors {
			if err := c.fill(); err != nil {
				return err
			}
			rows = min(rows, c.rows-c.row)
		}
		if err := visit(cursors, rows); err != nil {
			return err
		}
		left -= rows
	}
	return nil
}

func damaged(cause any) error {
	return fmt.Errorf("the Parquet file is damaged, truncated or encrypted (%.200q)", fmt.Sprint(cause))
}

// recoverDamage turns into an error the panic of an index that damage has put out of range.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(cause)
	}
}
