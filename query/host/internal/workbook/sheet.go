package workbook

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Excel's own limits.
const (
	maxRows    = 1 << 20
	maxColumns = 1 << 14
)

// A Sheet is the cells of one worksheet. Rows and columns count from 0.
type Sheet struct {
	Name       string
	Others     []string // the names of all other worksheets
	Margin     int      // the empty columns to the left of its table
	HiddenRows int      // that have cells
	Gaps       []Gap    // in the order of the rows

	rows [][]cell // without their empty cells
}

type cell struct {
	column int
	text   string
}

// A Gap is a cell whose value is not known. Its text is that of a missing value.
type Gap struct {
	Row, Column int
	Error       string // such as #N/A; "" for a formula that was saved without its value
}

func (g Gap) String() string {
	name := fmt.Sprint(g.Row + 1)
	for n := g.Column + 1; n > 0; n = (n - 1) / 26 {
		name = string(rune('A'+(n-1)%26)) + name
	}
	if g.Error == "" {
		return "cell " + name + " has a formula without a saved value"
	}
	return "cell " + name + " holds the error " + text.Plain(g.Error)
}

// Text returns the sheet with a line for each row, without its first columns up to margin.
func (s *Sheet) Text(margin int) io.Reader {
	rows := s.rows
	return table.RowReader(nil, func(line []byte) ([]byte, error) {
		if len(rows) == 0 {
			return nil, io.EOF
		}
		next := margin
		for _, c := range rows[0] {
			for ; next < c.column; next++ {
				line = append(line, '\t')
			}
			line, next = table.AppendField(line, []byte(c.text)), next+1
		}
		rows = rows[1:]
		return table.EndRow(line), nil
	})
}

// A sheetReader fills a Sheet from its XML.
type sheetReader struct {
	*book
	*Sheet
	column int  // of the row's last cell, or -1
	hidden bool // the row is, and has not been counted

	// Some libraries save 0 for every formula, and leave the work to the spreadsheet.
	zeroFormulas  []Gap
	otherFormulas bool
}

func (b *book) readSheet(s *Sheet, part string) error {
	r := sheetReader{book: b, Sheet: s}
	err := b.walk(part, func(d *xml.Decoder, e xml.StartElement) error {
		switch e.Name.Local {
		case "row":
			return r.startRow(e)
		case "mergeCell": // these come after the rows
			return r.merge(attr(e, "ref"))
		case "c":
			var c storedCell
			if err := d.DecodeElement(&c, &e); err != nil {
				return err
			}
			if err := r.add(&c); err != nil {
				return fmt.Errorf("row %d: %w", len(s.rows), err)
			}
		}
		return nil
	})
	if b.recalculate && !r.otherFormulas {
		s.Gaps = append(s.Gaps, r.zeroFormulas...)
		slices.SortStableFunc(s.Gaps, func(a, b Gap) int { return a.Row - b.Row })
	}
	s.Margin = maxColumns
	for _, row := range s.rows {
		if len(row) > 1 { // a title may stand further left
			s.Margin = min(s.Margin, row[0].column)
		}
	}
	s.Margin %= maxColumns
	return err
}

var errMisplaced = errors.New("a row or a cell has no place, or is out of order; save the sheet as CSV")

func (r *sheetReader) startRow(e xml.StartElement) error {
	number, ok := text.Natural(cmp.Or(attr(e, "r"), fmt.Sprint(len(r.rows)+1)))
	if !ok || number <= int64(len(r.rows)) || number > maxRows {
		return errMisplaced
	}
	r.rows = draft.Room(r.rows, int(number)-len(r.rows))[:number]
	r.column, r.hidden = -1, isTrue(attr(e, "hidden"))
	return nil
}

func (r *sheetReader) add(c *storedCell) error {
	row, column := len(r.rows)-1, r.column+1
	if c.Place != "" {
		_, column = place(c.Place)
	}
	if row < 0 || column <= r.column || column >= maxColumns {
		return errMisplaced
	}
	r.column = column
	value, err := r.value(c)
	switch {
	case c.Type == "e":
		r.Gaps, value = append(r.Gaps, Gap{row, column, cmp.Or(value, "#N/A")}), draft.Missing
	case value == "#N/A": // as pasting the values of such cells leaves them
		r.Gaps, value = append(r.Gaps, Gap{row, column, value}), draft.Missing
	case c.Formula == nil:
	case value == "" && (c.Type != "str" || c.Value == nil):
		r.Gaps, value = append(r.Gaps, Gap{row, column, ""}), draft.Missing
	case value == "0":
		r.zeroFormulas = append(r.zeroFormulas, Gap{row, column, ""})
	default:
		r.otherFormulas = true
	}
	if err != nil || strings.TrimSpace(value) == "" {
		return err
	}
	if r.hidden {
		r.HiddenRows, r.hidden = r.HiddenRows+1, false
	}
	skipped := column
	if n := len(r.rows[row]); n > 0 {
		skipped -= r.rows[row][n-1].column
	}
	r.rows[row] = append(r.rows[row], cell{column, value})
	return r.archive.Spend(uint64(skipped + len(value))) // what the cell adds to the text
}

// place returns the row and the column of a name such as B7. Either is -1 if it is malformed.
func place(name string) (row, column int) {
	digits := strings.TrimLeft(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	letters := name[:len(name)-len(digits)]
	number, ok := text.Natural(digits)
	if !ok || len(letters) > 3 || number > maxRows {
		return -1, -1
	}
	for _, letter := range letters {
		column = 26*column + int(letter-'A') + 1
	}
	return int(number) - 1, column - 1
}

// merge gives all the cells of a merged range, such as A2:A5, the value of the first.
// A row that has nothing else is a title, and stays as it is.
func (r *sheetReader) merge(ref string) error {
	const cellBytes = 24
	from, to, _ := strings.Cut(ref, ":")
	top, left := place(from)
	bottom, right := place(cmp.Or(to, from))
	if min(top, left) < 0 || bottom < top || right < left || right >= maxColumns {
		return fmt.Errorf("the merged range %s is malformed", text.Quote(ref))
	}
	if top >= len(r.rows) {
		return nil
	}
	find := func(row, column int) (int, bool) {
		return slices.BinarySearchFunc(r.rows[row], column, func(c cell, column int) int { return c.column - column })
	}
	first, found := find(top, left)
	if !found {
		return nil
	}
	value, bottom := r.rows[top][first].text, min(bottom, len(r.rows)-1)
	if err := r.archive.Spend(uint64(bottom-top+1) * uint64(right+(right-left+1)*(cellBytes+len(value)))); err != nil {
		return err
	}
	var cells []cell
	for column := left; column <= right; column++ {
		cells = append(cells, cell{column, value})
	}
	for row := top; row <= bottom; row++ {
		start, _ := find(row, left)
		end, _ := find(row, right+1)
		if end-start < len(r.rows[row]) {
			r.rows[row] = slices.Replace(r.rows[row], start, end, cells...)
		}
	}
	return nil
}
