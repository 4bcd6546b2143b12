// Package workbook turns a sheet of an .xlsx file into tab-separated text, so that
// it is recognised and read as any other table is.
package workbook

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/thedatashed/xlsxreader"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Excel's own limits.
const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

// Is reports whether an archive is a workbook.
func Is(a *text.Archive) bool { return a.Has("xl/workbook.xml") }

// A Sheet is one sheet as text, with a line for each row.
type Sheet struct {
	Name   string
	Text   []byte
	Others []string // the names of all other sheets
}

// Read returns the sheet of the given name or position. If that is "", it returns
// the first whose name is among the usual words, or else the first.
func Read(a *text.Archive, flag, name, usual string) (*Sheet, error) {
	tidied, err := tidy(a)
	if err != nil {
		return nil, err
	}
	book, err := xlsxreader.NewReader(tidied)
	if err != nil || len(book.Sheets) == 0 {
		return nil, fmt.Errorf("the workbook is damaged, or is not an ordinary one (%w); save the sheet as CSV", cmp.Or(err, errors.New("it has no sheet")))
	}
	at := slices.IndexFunc(book.Sheets, func(sheet string) bool {
		return strings.EqualFold(sheet, name) || name == "" && table.OneOf(table.Word(sheet), usual)
	})
	if n, ok := text.Natural(name); at < 0 && ok && n >= 1 && n <= int64(len(book.Sheets)) {
		at = int(n) - 1
	}
	if at < 0 && name != "" {
		return nil, fmt.Errorf("%s: there is no sheet %s%s; there are: %s", flag, text.Quote(name), text.Suggest(name, book.Sheets), text.List(book.Sheets, 20))
	}
	at = max(at, 0)
	s := &Sheet{Name: book.Sheets[at], Others: slices.Delete(slices.Clone(book.Sheets), at, at+1)}
	lines := 0
	for row := range book.ReadRows(s.Name) { // to the end, as that stops the library's goroutine
		if err != nil {
			continue
		}
		size := len(s.Text)
		for lines++; lines < min(row.Index, maxRows); lines++ {
			s.Text = append(s.Text, '\n')
		}
		if err = cmp.Or(row.Error, s.add(row.Cells), a.Spend(uint64(len(s.Text)-size))); err != nil {
			err = fmt.Errorf("sheet %s: row %d: %w", text.Quote(s.Name), lines, err)
		}
	}
	return s, err
}

// add writes a row. Text is quoted, so that nothing in it is a delimiter or starts a comment.
func (s *Sheet) add(cells []xlsxreader.Cell) error {
	next := 0
	for _, cell := range cells {
		column := cell.ColumnIndex()
		if len(cell.Column) > 3 || column < next || column >= maxColumns {
			return errors.New("a cell has no place, or is out of order; save the sheet as CSV")
		}
		s.Text, next = append(s.Text, strings.Repeat("\t", column-max(next-1, 0))...), column+1
		switch value := cell.Value; {
		case cell.Type == xlsxreader.TypeBoolean:
			s.Text = append(s.Text, strings.ToUpper(strconv.FormatBool(value == "1"))...)
		case cell.Type == xlsxreader.TypeNumerical && text.IsNumber(value) && !text.IsInteger(value):
			number, _ := text.Number(value) // stored with 17 digits, so 0.1 may be 0.10000000000000001
			s.Text = append(s.Text, draft.NumberText(number)...)
		case value == "#N/A":
			s.Text = append(s.Text, draft.Missing...)
		default:
			s.Text = append(append(append(s.Text, '"'), strings.ReplaceAll(value, `"`, `""`)...), '"')
		}
	}
	s.Text = append(s.Text, '\n')
	return nil
}
