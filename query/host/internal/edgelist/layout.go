package edgelist

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// none is the number of a column that is absent.
const none = -1

// A layout says where the rows of an edge list start and what their columns hold.
type layout struct {
	table.Dialect
	skip   int      // lines above the first edge
	header []string // nil if there is none
	width  int      // the number of columns
	closed bool     // a row with more columns is an error

	source, target int
	label          int  // the column that colours the edges
	kind           int  // Gephi's column that says Directed or Undirected
	dictionary     int  // networkx's column of {...}
	joined         bool // source is Cytoscape's "a (type) b", and target is none

	key       string // the dictionary's entry that colours the edges
	sign      bool
	firstLine int  // of the first edge
	guessed   bool // the first row was taken for an edge only for want of signs
	declared  int64

	attrs   draft.Attrs
	notices []string
}

func (l *layout) noticef(format string, args ...any) {
	l.notices = append(l.notices, fmt.Sprintf(format, args...))
}

// newLayout works out the layout from a sample that has rows.
func newLayout(sample *table.Sample, opts Options) (*layout, error) {
	l := &layout{Dialect: sample.Dialect, skip: sample.Preamble, target: 1,
		label: none, kind: none, dictionary: none, sign: opts.EdgeSign, declared: none}
	for _, r := range sample.Rows {
		if len(r.Fields) > table.MaxColumns {
			return nil, text.Errorf(r.Line, "%w", table.ErrTooWide)
		}
	}
	rows := l.findHeader(sample, opts)
	if len(rows) > 0 {
		l.firstLine = rows[0].Line
	}
	if err := l.measure(rows, opts); err != nil {
		return nil, err
	}
	if l.header == nil {
		l.adoptComment(sample.Comments)
	}
	if err := l.findEnds(rows, opts); err != nil {
		return nil, err
	}
	return l, l.findAttributes(rows, opts)
}

// measure settles the number of columns.
func (l *layout) measure(rows []table.Row, opts Options) error {
	var widths []int
	longer := 0
	for _, r := range rows {
		n := len(r.Fields)
		if n > len(l.header) {
			longer++
		}
		if n > 1 && !slices.Contains(widths, n) {
			widths = append(widths, n)
		}
		l.width = max(l.width, n)
		// Rows of many lengths are lists of neighbours, or names with spaces.
		if len(widths) > 2 && l.header == nil && l.Delimiter == table.Blanks && !opts.Certain && opts.SourceColumn == "" {
			return text.Errorf(r.Line, "the lines have %d, %d and %d fields; if they list neighbours pass --input-format adjlist, and if the first two are always an edge, --input-format edges",
				widths[0], widths[1], widths[2])
		}
	}
	if l.header != nil {
		if longer == len(rows) && l.width == len(l.header)+1 && countsRows(rows) {
			l.header = append([]string{""}, l.header...) // R's write.table gives the row names no header
			l.noticef("the rows have one more field than the header, so the first is taken for a row name, as R writes it")
		}
		l.width, l.closed = len(l.header), opts.SourceColumn == ""
	}
	if l.width = max(l.width, 2); opts.Triples {
		l.width = max(l.width, 3)
	}
	if l.header != nil {
		l.header = append(l.header, make([]string, l.width-len(l.header))...)
	}
	return nil
}

// countsRows reports whether the first column has distinct integers.
func countsRows(rows []table.Row) bool {
	return len(column(rows, 0)) == len(rows) && all(rows, 0, text.IsInteger)
}

// adoptComment takes the names of the columns from a last comment such as
// "# source target weight".
func (l *layout) adoptComment(comments []string) {
	if len(comments) == 0 {
		return
	}
	splitter := table.Splitter{Dialect: l.Dialect}
	if _, _, err := splitter.Split([]byte(strings.TrimLeft(comments[len(comments)-1], "#% \t"))); err != nil {
		return
	}
	if names := splitter.Strings(); len(names) == l.width {
		if source, _ := namedEnds(names); source != none {
			l.header = names
		}
	}
}

// columnNamed returns the column that a flag names or numbers.
func (l *layout) columnNamed(flag, name string) (int, error) {
	at := slices.Index(l.header, name)
	if n, ok := text.Natural(name); at < 0 && ok {
		if n < 1 || n > int64(l.width) {
			return 0, fmt.Errorf("%s: there is no column %d; the columns are 1 to %d", flag, n, l.width)
		}
		return int(n) - 1, nil
	}
	if at < 0 {
		at = slices.IndexFunc(l.header, func(h string) bool { return strings.EqualFold(h, name) })
	}
	switch {
	case at >= 0 && slices.Contains(l.header[at+1:], l.header[at]):
		return 0, fmt.Errorf("%s: two columns are called %s; give its number instead", flag, text.Quote(name))
	case at >= 0:
		return at, nil
	case l.header == nil:
		return 0, fmt.Errorf("%s: there is no column %s, as the file has no header; give its number, from 1 to %d", flag, text.Quote(name), l.width)
	}
	return 0, draft.Unknown(flag, name, l.header)
}

// findEnds settles the columns of the source and the target.
func (l *layout) findEnds(rows []table.Row, opts Options) (err error) {
	source, target := namedEnds(l.header)
	wordedSource, wordedTarget := wordedEnds(l.header)
	switch {
	case opts.Triples:
		l.source, l.target = 0, 2
	case source != none:
		l.source, l.target = source, target
	case opts.SourceColumn != "" || opts.TargetColumn != "":
	case l.findJoined(rows):
	case l.header == nil && !opts.Certain && looksLikeTriples(rows):
		l.target = 2
		l.noticef("read as head, relation, tail: edges join columns 1 and 3 (--source-column and --target-column choose others)")
	case wordedSource != none:
		if l.source, l.target = wordedSource, wordedTarget; l.width > 2 || l.source > l.target {
			l.noticeEnds()
		}
	default:
		for l.target+1 < l.width && (l.source == 0 && l.header != nil && table.IsIndex(l.header[0]) ||
			len(rows) > 1 && all(rows, l.source, func(s string) bool { return s == "" })) {
			l.source, l.target = l.source+1, l.target+1
		}
		if l.source == 0 && !opts.Certain && !opts.WantsEdgeAttr() && endsFollowNumbers(rows) {
			return text.Errorf(l.firstLine, "column 1 holds numbers, while columns 2 and 3 have names in common; say which are the ends of an edge, as in --source-column 2 --target-column 3")
		}
		if l.header != nil && l.width-l.source > 2 {
			l.noticeEnds()
		}
	}
	if opts.SourceColumn != "" {
		if l.source, err = l.columnNamed("--source-column", opts.SourceColumn); err != nil {
			return err
		}
	}
	if opts.TargetColumn != "" {
		if l.target, err = l.columnNamed("--target-column", opts.TargetColumn); err != nil {
			return err
		}
	}
	if l.source == l.target {
		return fmt.Errorf("column %d is both source and target; give both --source-column and --target-column", l.source+1)
	}
	return nil
}

func (l *layout) noticeEnds() {
	l.noticef("edges join the columns %s and %s (--source-column and --target-column choose others)",
		text.Quote(l.header[l.source]), text.Quote(l.header[l.target]))
}

// findJoined looks for the column in which Cytoscape names an edge by its ends.
func (l *layout) findJoined(rows []table.Row) bool {
	for i, h := range l.header {
		if isJoinedHeader(h) && len(rows) > 0 && all(rows, i, func(s string) bool { _, _, ok := cutJoined([]byte(s)); return ok }) {
			l.source, l.target, l.joined = i, none, true
			return true
		}
	}
	return false
}

func isJoinedHeader(h string) bool { return table.OneOf(table.Word(h), "name sharedname") }

// looksLikeTriples reports whether the middle of three columns holds a few words
// of its own, between two columns of one kind.
func looksLikeTriples(rows []table.Row) bool {
	if slices.ContainsFunc(rows, func(r table.Row) bool { return len(r.Fields) != 3 || text.IsNumber(r.Fields[1]) }) {
		return false
	}
	heads, relations, tails := column(rows, 0), column(rows, 1), column(rows, 2)
	meet := func(a, b map[string]bool) bool {
		for s := range a {
			if b[s] {
				return true
			}
		}
		return false
	}
	if len(relations) > len(tails) || meet(relations, heads) || meet(relations, tails) {
		return false
	}
	if all(rows, 2, text.IsNumber) {
		return all(rows, 0, text.IsInteger) && all(rows, 2, text.IsInteger) && len(relations) < len(tails)
	}
	return meet(heads, tails) || len(relations) <= len(tails)/2 && len(tails) >= 20
}

// findAttributes lists the other columns, and picks the one that was asked for.
func (l *layout) findAttributes(rows []table.Row, opts Options) (err error) {
	columns := make(map[*draft.Attr]int)
	for i := range l.width {
		name := ""
		if l.header != nil {
			name = l.header[i]
		}
		switch word := table.Word(name); {
		case i == l.source || i == l.target, i == 0 && l.header != nil && table.IsIndex(name):
		case len(rows) > 0 && (word == "type" || word == "edgetype") && all(rows, i, isKind):
			l.kind = i
		case len(rows) > 0 && l.header == nil && i == l.width-1 && all(rows, i, isDictionary):
			l.dictionary, l.closed = i, true
		case name != "":
			columns[l.attrs.Named(name)] = i
		case !all(rows, i, func(s string) bool { return s == "" }):
			columns[l.attrs.Named(columnName(i))] = i
		}
	}
	if l.dictionary > 2 && opts.SourceColumn == "" {
		return text.Errorf(l.firstLine, "there are %d fields before the attributes; if names have spaces, save the file with another delimiter", l.dictionary)
	}
	_, numbered := text.Natural(opts.EdgeAttr)
	third := l.header == nil && l.width > 2 && l.target == 1
	switch name := strings.ToLower(opts.EdgeAttr); {
	case !opts.WantsEdgeAttr():
	case l.dictionary != none && !numbered:
		if l.key = opts.EdgeAttr; l.key == "" {
			l.key = draft.Weight
		}
	case third && (name == "" || name == draft.Weight):
		l.label = 2
	case name == "":
		attr, err := l.attrs.Signed()
		l.label = columns[attr]
		return err
	case l.header == nil && l.source == 0 && l.target == 2 && table.OneOf(name, "relation interaction type"):
		l.label = 1
	default:
		l.label, err = l.columnNamed("--edge-attr", opts.EdgeAttr)
	}
	return err
}

func columnName(i int) string { return "column " + strconv.Itoa(i+1) }

func isKind(s string) bool { return table.OneOf(strings.ToLower(s), "directed undirected mutual") }

func isDictionary(s string) bool { return s == "" || s[0] == '{' && s[len(s)-1] == '}' }

// column returns the set of values in a column.
func column(rows []table.Row, i int) map[string]bool {
	values := make(map[string]bool)
	for _, r := range rows {
		values[r.Cell(i)] = true
	}
	return values
}

// all reports whether every value in a column passes the test.
func all(rows []table.Row, i int, test func(string) bool) bool {
	return !slices.ContainsFunc(rows, func(r table.Row) bool { return !test(r.Cell(i)) })
}
