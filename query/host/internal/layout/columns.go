package layout

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// measure settles the number of columns.
func (l *TableLayout) measure(opts Options) {
	longer := 0
	for _, r := range l.Rows {
		if len(r.Fields) > len(l.Header) {
			longer++
		}
		l.Width = max(l.Width, len(r.Fields))
	}
	if l.Header != nil {
		if longer == len(l.Rows) && l.Width == len(l.Header)+1 && countsRows(l.Rows) {
			l.Header = append([]string{""}, l.Header...) // R's write.table gives the row names no header
			l.noticef("the rows have one more field than the header, so the first is taken for a row name, as R writes it")
		}
		l.Width, l.Closed = len(l.Header), opts.SourceColumn == "" && !l.Commented
	}
	l.Width = max(l.Width, 2)
	if opts.Format == "triples" || opts.Format == "multiplex" {
		l.Width = max(l.Width, 3)
	}
	if l.Header != nil {
		l.Header = append(l.Header, make([]string, l.Width-len(l.Header))...)
	}
}

// usualEnds takes for the ends the columns that the header calls so, or else the
// first two that are not an index or empty.
func (l *TableLayout) usualEnds(opts Options) {
	source, target := namedEnds(l.Header)
	wordedSource, wordedTarget := wordedEnds(l.Header)
	switch l.named = true; {
	case source != None:
		l.Source, l.Target = source, target
	case opts.pinsEnds() || l.findJoined(l.Rows):
	case wordedSource != None:
		l.Source, l.Target = wordedSource, wordedTarget
		l.chosen = l.Width > 2 || l.Source > l.Target
	default:
		for l.Target+1 < l.Width && (l.Source == 0 && l.Header != nil && table.IsIndex(l.Header[0]) ||
			len(l.Rows) > 1 && all(l.Rows, l.Source, func(s string) bool { return s == "" })) {
			l.Source, l.Target = l.Source+1, l.Target+1
		}
		if at, err := l.Column("--split-by", opts.SplitBy); opts.SplitBy != "" && err == nil && l.Target+1 < l.Width {
			if at == l.Source {
				l.Source++
			}
			if at == l.Target || l.Source == l.Target {
				l.Target++
			}
		}
		l.named, l.chosen = false, l.Header != nil && l.Width-l.Source > 2
	}
}

// settleColumns applies the flags that name the ends, and finds the columns that
// are no attributes.
func (l *TableLayout) settleColumns(opts Options) (err error) {
	if l.Width > table.MaxColumns {
		return text.Errorf(l.Sample.Rows[0].Line, "%w", table.ErrTooWide)
	}
	if opts.SourceColumn != "" {
		if l.Source, err = l.Column("--source-column", opts.SourceColumn); err != nil {
			return err
		}
	}
	if opts.TargetColumn != "" {
		if l.Target, err = l.Column("--target-column", opts.TargetColumn); err != nil {
			return err
		}
	}
	if l.Source == l.Target {
		return fmt.Errorf("column %d is both source and target; give both --source-column and --target-column", l.Source+1)
	}
	if l.chosen && !opts.pinsEnds() {
		l.noticef("edges join %s (--source-column and --target-column choose others)", l.ends(l.Source, l.Target))
	}
	for i := 0; i < l.Width && len(l.Rows) > 0; i++ {
		switch word := table.Word(l.Name(i)); {
		case i == l.Source || i == l.Target:
		case (word == "type" || word == "edgetype") && all(l.Rows, i, isKind):
			l.Kind = i
		case l.Header == nil && i == l.Width-1 && all(l.Rows, i, isDictionary):
			l.Dictionary, l.Closed = i, true
		}
	}
	if l.Dictionary > 2 && opts.SourceColumn == "" {
		return text.Errorf(l.Rows[0].Line, "there are %d fields before the attributes; if names have spaces, save the file with another delimiter", l.Dictionary)
	}
	return nil
}

// Name returns the name of a column.
func (l *TableLayout) Name(i int) string {
	if i < len(l.Header) && l.Header[i] != "" {
		return l.Header[i]
	}
	return ColumnName(i)
}

// ends words two columns for a message.
func (l *TableLayout) ends(source, target int) string {
	if l.Header != nil {
		return "the columns " + text.Quote(l.Name(source)) + " and " + text.Quote(l.Name(target))
	}
	return fmt.Sprintf("columns %d and %d", source+1, target+1)
}

func endFlags(source, target int) string {
	return fmt.Sprintf("--source-column %d --target-column %d", source+1, target+1)
}

// IsAttribute reports whether a column is one, and not an end, an index or empty.
func (l *TableLayout) IsAttribute(i int) bool {
	switch {
	case i == l.Source || i == l.Target || i == l.Kind || i == l.Dictionary || i == l.Layers[1]:
		return false
	case l.Header != nil && i == 0 && table.IsIndex(l.Header[0]):
		return false
	}
	return l.Header != nil && l.Header[i] != "" || !all(l.Rows, i, func(s string) bool { return s == "" })
}

// countsRows reports whether the first column has distinct integers.
func countsRows(rows []table.Row) bool {
	return len(column(rows, 0)) == len(rows) && all(rows, 0, text.IsInteger)
}

// Column returns the column that a flag names or numbers.
func (l *TableLayout) Column(flag, name string) (int, error) {
	at := slices.Index(l.Header, name)
	if n, ok := text.Natural(name); at < 0 && ok {
		if n < 1 || n > int64(l.Width) {
			return 0, fmt.Errorf("%s: there is no column %d; the columns are 1 to %d", flag, n, l.Width)
		}
		return int(n) - 1, nil
	}
	if at < 0 {
		at = slices.IndexFunc(l.Header, func(h string) bool { return strings.EqualFold(h, name) })
	}
	switch {
	case at >= 0 && slices.Contains(l.Header[at+1:], l.Header[at]):
		return 0, fmt.Errorf("%s: two columns are called %s; give its number instead", flag, text.Quote(name))
	case at >= 0:
		return at, nil
	case l.Header == nil:
		return 0, fmt.Errorf("%s: there is no column %s, as the file has no header; give its number, from 1 to %d", flag, text.Quote(name), l.Width)
	}
	return 0, draft.Unknown(flag, name, l.Header)
}

// findJoined looks for the column in which Cytoscape names an edge by its ends.
func (l *TableLayout) findJoined(rows []table.Row) bool {
	for i, h := range l.Header {
		if isJoinedHeader(h) && len(rows) > 0 && all(rows, i, func(s string) bool { _, _, ok := CutJoined([]byte(s)); return ok }) {
			l.Source, l.Target, l.Joined = i, None, true
			return true
		}
	}
	return false
}

func isJoinedHeader(h string) bool { return table.OneOf(table.Word(h), "name sharedname") }

// ColumnName returns the name of a column that has no header.
func ColumnName(i int) string { return "column " + strconv.Itoa(i+1) }

func isKind(s string) bool { return table.OneOf(strings.ToLower(s), "directed undirected mutual") }

func isDictionary(s string) bool { return s == "" || s[0] == '{' && s[len(s)-1] == '}' }

// CutJoined splits Cytoscape's "source (type) target".
func CutJoined(name []byte) (from, to []byte, ok bool) {
	from, rest, opens := bytes.Cut(name, []byte(" ("))
	_, to, closes := bytes.Cut(rest, []byte(") "))
	return from, to, opens && closes && !bytes.Contains(to, []byte(") "))
}
