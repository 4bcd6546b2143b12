package layout

import (
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// maxTitleRows is how many rows may stand above a header.
const maxTitleRows = 10

// findHeader takes any title and header off the sample, and returns the edges.
func (l *TableLayout) findHeader(opts Options) []table.Row {
	rows := l.Sample.Rows
	if opts.NoHeader {
		l.Header = l.commentHeader(rows, opts)
		l.Commented = l.Header != nil
		return rows
	}
	if n := titleRows(rows, l.Delimiter); n > 0 && !opts.Named {
		rows = l.skipTitle(rows, n)
	}
	first, rest := rows[0], rows[1:]
	if size, ok := text.Natural(first.Cell(0)); ok && len(first.Fields) == 1 && first.Line == first.Last && !opts.Named {
		l.Skip, l.Declared = first.Last, size // checked once the edges are read
		return rest
	}
	if names := l.commentHeader(rows, opts); names != nil && !isKnownHeader(first, rest) && !contrasts(first, rest) && (!opts.Header || !startsWithSizes(rows)) {
		l.Header, l.Commented = names, true
		l.Guessed = opts.Format != "edges" && !opts.Header
		return rows
	}
	sure := opts.Header || namesColumn(first, rest, opts) || isKnownHeader(first, rest)
	if !sure && !contrasts(first, rest) && !isWordedHeader(first, rest) {
		l.Guessed = opts.Format != "edges"
		return rows
	}
	if !sure && !table.OneOf(table.Word(first.Cell(0)+first.Cell(1)), "xy uv ij ab st") || len(rest) == 0 && !opts.Header && !hasHeader(first) {
		l.noticef("line %d, %s, is taken for a header (--no-header reads it as an edge)", first.Line, text.Quote(strings.Join(first.Fields, " ")))
	}
	l.Skip, l.Header, l.headed = first.Last, first.Fields, true
	if !isNumbering(first.Fields) && !slices.ContainsFunc(first.Fields, func(f string) bool { return !text.IsInteger(f) }) {
		l.Header = nil // a size line, which names no columns
	} else if isNumbering(first.Fields) {
		l.Header = make([]string, len(first.Fields)) // lest "2" name the third column
		for i, name := range first.Fields {
			if name != "" {
				l.Header[i] = ColumnName(i)
			}
		}
	}
	return rest
}

// skipTitle takes the first n rows for a title, and returns the others.
func (l *TableLayout) skipTitle(rows []table.Row, n int) []table.Row {
	for _, r := range rows[:n] {
		l.noticef("line %d, %s, is taken for a title and skipped", r.Line, text.Quote(strings.Join(r.Fields, " ")))
	}
	l.Skip, l.titled = rows[n-1].Last, true
	return rows[n:]
}

// commentHeader returns the names of the columns if the last comment gives them, as
// in "# source target weight". Where blanks part the fields, any remark may have as
// many words as there are columns, so the words must show it.
func (l *TableLayout) commentHeader(rows []table.Row, opts Options) []string {
	names := l.Sample.CommentHeader(rows)
	if names == nil || isEdgeOf(table.Row{Fields: names}, rows) {
		return nil
	}
	source, _ := namedEnds(names)
	if l.Delimiter != table.Blanks || source != None || isLayerWord(names[0]) || namesColumn(table.Row{Fields: names}, rows, opts) {
		return names
	}
	return nil
}

// titleRows returns the number of rows above the table proper.
func titleRows(rows []table.Row, delimiter byte) int {
	numeric := func(r table.Row) bool { return text.IsNumber(r.Cell(0)) && text.IsNumber(r.Cell(1)) }
	alone := true // every row so far has one field
	for n := 1; n < len(rows) && n <= maxTitleRows; n++ {
		above, r, rest := rows[n-1], rows[n], rows[n+1:]
		if numeric(above) || len(above.Fields) == 1 && text.IsNumber(above.Fields[0]) || isKnownHeader(above, rows[n:]) && fits(above, r) {
			break
		}
		alone = alone && len(above.Fields) == 1
		switch {
		case len(r.Fields) < 2:
		case isKnownHeader(r, rest) && (len(rest) == 0 || fits(r, rest[0])) && !slices.ContainsFunc(rows[:n], func(t table.Row) bool {
			// Rows shaped like the header are edges, unless it says source and target.
			return isEdgeOf(t, rest) || len(t.Fields) == len(r.Fields) && !hasHeader(r)
		}):
			return n
		case alone && (numeric(r) || contrasts(r, rest) || delimiter != table.Blanks && strings.Contains(above.Fields[0], " ")):
			return n
		case delimiter == table.Blanks && len(above.Fields) > len(r.Fields) && len(rest) > 0 && numeric(rest[0]) && all(rest, 0, text.IsNumber):
			return n
		}
	}
	return 0
}

// fits reports whether a header has about as many fields as a row below it.
func fits(header, r table.Row) bool {
	source, _ := namedEnds(header.Fields)
	return len(header.Fields) == len(r.Fields) || len(header.Fields) > len(r.Fields) && isSeries(header.Fields[1:]) ||
		source != None && len(header.Fields)+1 >= len(r.Fields) && !isKnownHeader(r, nil)
}

// isEdgeOf reports whether one of a row's first two fields is a name in the others.
func isEdgeOf(r table.Row, others []table.Row) bool {
	return recurs(r.Cell(0), others) || recurs(r.Cell(1), others)
}

func recurs(name string, rows []table.Row) bool {
	return name != "" && slices.ContainsFunc(rows, func(r table.Row) bool { return slices.Contains(r.Fields, name) })
}

// namesColumn reports whether a flag names one of the row's fields as a column.
func namesColumn(r table.Row, rest []table.Row, opts Options) bool {
	return slices.ContainsFunc(opts.names(), func(name string) bool {
		return name != "" && !text.IsNumber(name) && !text.IsNumber(r.Cell(0)) && !recurs(name, rest) &&
			slices.ContainsFunc(r.Fields, func(f string) bool { return strings.EqualFold(f, name) })
	})
}

// isKnownHeader reports whether a row is worded as headers are, in words that
// the rows below do not use as names.
func isKnownHeader(r table.Row, rest []table.Row) bool {
	if len(r.Fields) < 2 {
		return false
	}
	if isNumbering(r.Fields) {
		// pandas numbers unnamed columns; without its index, only text below tells.
		return r.Fields[0] == "" || len(rest) > 0 && !slices.ContainsFunc(rest, func(r table.Row) bool {
			return text.IsNumber(r.Cell(0)) || text.IsNumber(r.Cell(1))
		})
	}
	rest = slices.DeleteFunc(slices.Clone(rest), func(o table.Row) bool { return slices.Equal(o.Fields, r.Fields) })
	if source, target := namedEnds(r.Fields); source != None {
		a, b := r.Fields[source], r.Fields[target]
		if stem := pairStem(a, b); stem != "" {
			// node1,node2 is an edge if other names are like node3, or as short as v1.
			return (len(rest) > 0 || len(stem) > 1 && !strings.HasSuffix(a, "0")) && !slices.ContainsFunc(r.Fields, text.IsNumber) && !slices.ContainsFunc(rest, func(o table.Row) bool {
				return hasStem(o.Cell(source), stem) || hasStem(o.Cell(target), stem)
			})
		}
		// A flow network has vertices called source and target, each in many edges.
		return !recurs(a, rest) || !recurs(b, rest) && table.OneOf(table.Word(a), "source from")
	}
	if isEdgeOf(r, rest) || text.IsNumber(r.Fields[0]) || text.IsNumber(r.Fields[1]) {
		return false
	}
	if r.Fields[0] == "" && len(r.Fields) > 2 && len(rest) > 0 && rest[0].Cell(0) != "" || slices.ContainsFunc(r.Fields, func(f string) bool { return table.OneOf(table.Word(f), "suid sharedname") }) {
		return true
	}
	if len(r.Fields) > 2 && (isLayerWord(r.Fields[0]) || table.IsKeyWord(r.Fields[0]) && isSeries(r.Fields[1:min(len(r.Fields), 4)])) ||
		table.OneOf(table.Word(r.Fields[0]), "id name") && (table.IsKeyWord(r.Fields[1]) || table.IsAttributeWord(r.Fields[1])) {
		return true
	}
	return slices.ContainsFunc(r.Fields[2:], func(f string) bool { return table.IsAttributeWord(f) && !recurs(f, rest) })
}

// isNumbering reports whether fields are 0, 1, ..., perhaps after an empty one.
func isNumbering(fields []string) bool {
	if fields[0] == "" {
		fields = fields[1:]
	}
	for i, f := range fields {
		if f != strconv.Itoa(i) {
			return false
		}
	}
	return len(fields) >= 2
}

// contrasts reports whether a row has only words, one of them above a column of
// numbers.
func contrasts(r table.Row, rest []table.Row) bool {
	if len(r.Fields) < 2 || len(rest) == 0 || text.IsNumber(r.Fields[0]) || text.IsNumber(r.Fields[1]) || isEdgeOf(r, rest) {
		return false
	}
	for i, f := range r.Fields {
		if f == "" || text.IsNumber(f) || table.OneOf(table.Word(f), "na nan null none") {
			continue
		}
		numbers := 0
		for _, o := range rest {
			if text.IsNumber(o.Cell(i)) {
				numbers++
			}
		}
		if numbers > 0 && numbers >= len(rest)-(len(rest)+6)/10 {
			return true
		}
	}
	return false
}

// isWordedHeader reports whether a row has wordedEnds that no other row uses as names.
func isWordedHeader(r table.Row, rest []table.Row) bool {
	source, target := wordedEnds(r.Fields)
	return source != None && !recurs(r.Fields[source], rest) && !recurs(r.Fields[target], rest)
}
