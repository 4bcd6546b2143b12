package edgelist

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
func (l *layout) findHeader(sample *table.Sample, opts Options) []table.Row {
	rows := sample.Rows
	if opts.NoHeader {
		return rows
	}
	if n := titleRows(rows, l.Delimiter); n > 0 {
		for _, r := range rows[:n] {
			l.noticef("line %d, %s, is taken for a title and skipped", r.Line, text.Quote(strings.Join(r.Fields, " ")))
		}
		l.skip, rows = rows[n-1].Last, rows[n:]
	}
	first, rest := rows[0], rows[1:]
	if size, ok := text.Natural(first.Cell(0)); ok && len(first.Fields) == 1 && first.Line == first.Last {
		l.skip, l.declared = first.Last, size // checked once the edges are read
		return rest
	}
	sure := opts.Header || namesColumn(first, rest, opts) || isKnownHeader(first, rest)
	if !sure && !contrasts(first, rest) && !isWordedHeader(first, rest) {
		l.guessed = !opts.Certain
		return rows
	}
	if !sure && !table.OneOf(table.Word(first.Cell(0)+first.Cell(1)), "xy uv ij ab st") || len(rest) == 0 && !opts.Header && !HasHeader(first) {
		l.noticef("line %d, %s, is taken for a header (--no-header reads it as an edge)", first.Line, text.Quote(strings.Join(first.Fields, " ")))
	}
	l.skip, l.header = first.Last, first.Fields
	if !isNumbering(first.Fields) && !slices.ContainsFunc(first.Fields, func(f string) bool { return !text.IsInteger(f) }) {
		l.header = nil // a size line, which names no columns
	} else if isNumbering(first.Fields) {
		l.header = make([]string, len(first.Fields)) // lest "2" name the third column
		for i, name := range first.Fields {
			if name != "" {
				l.header[i] = columnName(i)
			}
		}
	}
	return rest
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
			return isEdgeOf(t, rest) || len(t.Fields) == len(r.Fields) && !HasHeader(r)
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
	return len(header.Fields) == len(r.Fields) || source != none && len(header.Fields)+1 >= len(r.Fields) && !isKnownHeader(r, nil)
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
	return slices.ContainsFunc([]string{opts.EdgeAttr, opts.SourceColumn, opts.TargetColumn}, func(name string) bool {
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
	if source, target := namedEnds(r.Fields); source != none {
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

// namedEnds returns the columns that a header calls source and target, or none.
func namedEnds(header []string) (source, target int) {
	words := make([]string, len(header))
	for i, h := range header {
		words[i] = table.Word(h)
		for _, affix := range []string{"id", "name", "node", "vertex"} {
			words[i] = strings.TrimPrefix(strings.TrimSuffix(words[i], affix), affix)
		}
	}
	find := func(list string) int {
		return slices.IndexFunc(words, func(w string) bool { return table.OneOf(w, list) })
	}
	for _, pair := range [][2]string{
		{"source", "target"},
		{"from", "to"},
		{"source src origin sender subject regulator tf ego bait citing", "target tgt trg dst dest destination receiver recipient object alter prey cited"},
	} {
		if source, target = find(pair[0]), find(pair[1]); source != none && target != none {
			return source, target
		}
	}
	// A head is the source of a triple but the target of an arc: order decides.
	if head, tail := find("head"), find("tail"); head != none && tail != none {
		return min(head, tail), max(head, tail)
	}
	if source, target = find("parent"), find("child"); source != none && target != none {
		return source, target
	}
	// Numbered names count only at the front, as time1 and time2 may come later.
	for i := 0; i+1 < len(header); i++ {
		if pairStem(header[i], header[i+1]) != "" {
			return i, i + 1
		}
		if !table.IsIndex(header[i]) && !table.OneOf(table.Word(header[i]), "id edge edgeid") || i > 0 {
			break
		}
	}
	return none, none
}

// pairStem returns what is common to names such as node1 and node2, or geneA
// and geneB, if it is a word for a vertex; otherwise "".
func pairStem(a, b string) string {
	a, b = table.Word(a), table.Word(b)
	for _, suffixes := range [][2]string{{"1", "2"}, {"a", "b"}, {"0", "1"}} {
		stem, ok := strings.CutSuffix(a, suffixes[0])
		if ok && b == stem+suffixes[1] && table.OneOf(stem, `v x var col column id node nodeid vertex name gene protein
			interactor user userid person actor author character item entity species city word numericid`) {
			return stem
		}
	}
	return ""
}

// hasStem reports whether name is the stem and a number or one letter.
func hasStem(name, stem string) bool {
	suffix, ok := strings.CutPrefix(table.Word(name), stem)
	return ok && (len(suffix) == 1 || text.IsInteger(suffix))
}

// HasHeader reports whether a row names a source and a target.
func HasHeader(r table.Row) bool {
	source, target := namedEnds(r.Fields)
	return source != none && pairStem(r.Fields[source], r.Fields[target]) == ""
}
