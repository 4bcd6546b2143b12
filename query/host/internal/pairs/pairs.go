// Package pairs reads a table of pairs of a host's vertices: a source, a target and
// perhaps an edge label in each row.
//
// Results are matched to such a table by position, so every row gives one pair, or
// else an error. The host's names settle whether the first row is a header.
package pairs

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Options says what the user has settled.
type Options struct {
	Header     bool   // the first row is a header, whatever it says
	Delimiter  byte   // 0 if it is to be detected
	LabelName  string // what the graph's own file calls the column of labels
	Unlabelled bool   // the caller has no use for labels
}

// A reader reads one table.
type reader struct {
	Options
	host                  *host.Graph
	colours               map[string]uint16 // by label
	source, target, label int               // the columns; the last may be layout.None
	width                 int               // the most fields that a row may have, or 0 for any number
	notices               []string
}

// Read returns the pairs in the order of the rows. A pair without a label has colour 0.
func Read(s *text.Stream, g *host.Graph, opts Options) (pairs []host.Edge, notices []string, err error) {
	r := reader{Options: opts, host: g, colours: map[string]uint16{}, target: 1, label: layout.None}
	for i, label := range g.EdgeLabels() {
		r.colours[label] = uint16(i + 1)
	}
	s.Allow(text.Wordy)
	hashtags := r.anyName(func(name string) bool { return strings.HasPrefix(name, "#") || strings.HasPrefix(name, "%") })
	sample, err := table.Sniff(s, table.Dialect{Delimiter: opts.Delimiter, Hashtags: hashtags})
	if err != nil {
		return nil, nil, err
	}
	sample.Hashtags = sample.Hashtags || hashtags
	skip := sample.Preamble
	if rows := r.withoutTitle(sample.Rows); len(rows) > 0 && r.isHeader(rows[0].Fields) {
		skip = rows[0].Last
		r.useHeader(rows[0].Fields, rows[1:])
	} else if len(rows) > 0 {
		r.useFirstRow(rows[0].Fields)
	}
	pairs = []host.Edge{}
	err = table.Each(s, sample.Dialect, skip, func(_ int, fields [][]byte) error {
		pair, err := r.pair(fields)
		if err != nil && len(pairs) == 0 && skip == sample.Preamble && len(fields) > 1 && !r.isVertex(string(fields[0])) && !r.isVertex(string(fields[1])) {
			return fmt.Errorf("%w; if this row is a header, pass --pairs-header", err)
		}
		pairs = append(pairs, pair)
		return err
	})
	return pairs, r.notices, err
}

func (r *reader) anyName(is func(string) bool) bool {
	for v := range int32(r.host.Len()) {
		if is(r.host.Name(v)) {
			return true
		}
	}
	return false
}

// withoutTitle drops a few rows without any vertex that stand above a header of usual words.
func (r *reader) withoutTitle(rows []table.Row) []table.Row {
	const most = 10
	for i, row := range rows[:min(len(rows), most)] {
		if slices.ContainsFunc(row.Fields, r.isVertex) || slices.ContainsFunc(row.Fields, text.IsNumber) {
			break
		}
		if source, _ := layout.HeadedEnds(row.Fields); source != layout.None {
			if i > 0 {
				r.notices = append(r.notices, fmt.Sprintf("the lines above the header in line %d are taken for a title and skipped", row.Line))
			}
			return rows[i:]
		}
	}
	return rows
}

func (r *reader) isHeader(row []string) bool {
	if r.Header || len(row) > 2 && row[0] == "" {
		return true
	}
	if len(row) < 2 {
		return false
	}
	if source, target := layout.HeadedEnds(row); source != layout.None {
		if table.Word(row[source]) == "source" && table.Word(row[target]) == "target" { // a flow network may have one of them
			return !r.isVertex(row[source]) || !r.isVertex(row[target])
		}
		return !r.isVertex(row[source]) && !r.isVertex(row[target])
	}
	isWord := func(cell string) bool { return !text.IsNumber(cell) }
	return isWord(row[0]) && isWord(row[1]) && (len(row) == 2 || isWord(row[2])) && !r.anyName(isWord)
}

// useHeader chooses the columns. One that is not surely the label's is left unused.
func (r *reader) useHeader(header []string, rows []table.Row) {
	if r.hasRowNames(len(header), rows) {
		header = append([]string{""}, header...)
	}
	first := 0
	if len(header) > 2 && table.IsIndex(header[0]) {
		first = 1
	}
	r.width = len(header)
	if r.source, r.target = layout.HeadedEnds(header); r.source == layout.None {
		r.source, r.target = first, first+1
	}
	if len(header) == 2 { // a label may follow without a heading
		r.useLabel(2)
	}
	var others []int
	for i := first; i < len(header) && !r.Unlabelled; i++ {
		if i != r.source && i != r.target {
			others = append(others, i)
		}
	}
	at := slices.IndexFunc(others, func(i int) bool { return strings.EqualFold(header[i], r.LabelName) })
	if at < 0 {
		at = slices.IndexFunc(others, func(i int) bool {
			return table.OneOf(table.Word(header[i]), "label edge edgelabel relation relationship predicate type colour color")
		})
	}
	if at < 0 && len(others) == 1 && len(r.colours) > 1 {
		at = 0
	}
	for i, column := range others {
		if i == at {
			r.label = column
		} else {
			r.notices = append(r.notices, fmt.Sprintf("the column %s is not used", text.Quote(header[column])))
		}
	}
}

// useFirstRow chooses the columns of a table without a header. Triples may have the label in the middle.
func (r *reader) useFirstRow(row []string) {
	if len(row) == 3 && !r.isVertex(row[1]) && r.isVertex(row[2]) && (r.colours[row[1]] != 0 || r.Unlabelled && !text.IsNumber(row[1])) {
		r.target = 2
	}
	r.useLabel(3 - r.target)
}

// useLabel takes the one column beside the source and the target for the label's.
func (r *reader) useLabel(column int) {
	r.width = 0
	if !r.Unlabelled {
		r.label, r.width = column, 3
	}
}

// hasRowNames reports whether the rows start with their numbers, which R's write.table gives no heading.
func (r *reader) hasRowNames(headings int, rows []table.Row) bool {
	counted := len(rows) > 2
	for i, row := range rows {
		if len(row.Fields) != headings+1 || headings < 2 || !text.IsInteger(row.Fields[0]) {
			return false
		}
		counted = counted && row.Fields[0] == strconv.Itoa(i+1)
	}
	return len(rows) > 0 && r.isVertex(rows[0].Fields[2]) && (counted || r.colours[rows[0].Fields[headings]] == 0)
}

func (r *reader) pair(fields [][]byte) (pair host.Edge, err error) {
	switch {
	case len(fields) <= max(r.source, r.target):
		return pair, errors.New("the row lacks a vertex: a pair needs a source and a target")
	case r.width > 0 && len(fields) > r.width:
		return pair, fmt.Errorf("there are %d fields where at most %d are expected; a name that holds the delimiter needs quotes, and further columns need a header", len(fields), r.width)
	}
	if pair.From, err = r.vertex(string(fields[r.source])); err != nil {
		return pair, err
	}
	if pair.To, err = r.vertex(string(fields[r.target])); err != nil {
		return pair, err
	}
	if pair.From == pair.To {
		return pair, fmt.Errorf("the vertex %s is paired with itself", text.Quote(fields[r.source]))
	}
	if r.label != layout.None && r.label < len(fields) && len(fields[r.label]) > 0 {
		pair.Colour, err = r.colour(string(fields[r.label]))
	}
	return pair, err
}

func (r *reader) isVertex(name string) bool {
	_, ok := r.find(name)
	return ok
}

// find also takes a whole number as NumPy and pandas may write it, such as 7.0.
func (r *reader) find(name string) (int32, bool) {
	v, ok := r.host.Vertex(name)
	if !ok && !text.IsInteger(name) {
		if n, whole := text.Whole(name); whole {
			return r.host.Vertex(strconv.FormatInt(n, 10))
		}
	}
	return v, ok
}

func (r *reader) vertex(name string) (int32, error) {
	v, ok := r.find(name)
	switch {
	case ok:
		return v, nil
	case r.host.Len() == 0:
		return 0, fmt.Errorf("no vertex is named %s: the graph has none", text.Quote(name))
	}
	return 0, fmt.Errorf("no vertex is named %s; the graph has names such as %s, and --nodes can add a vertex that has no edges",
		text.Quote(name), text.Quote(r.host.Name(0)))
}

// colour matches a label by its text, or else by its value.
func (r *reader) colour(label string) (uint16, error) {
	if colour := r.colours[label]; colour != 0 {
		return colour, nil
	}
	labels := r.host.EdgeLabels()
	if value, ok := text.Number(label); ok {
		for i, known := range labels {
			if other, ok := text.Number(known); ok && other == value {
				r.colours[label] = uint16(i + 1)
				return uint16(i + 1), nil
			}
		}
	}
	if len(labels) == 1 {
		return 0, fmt.Errorf("no edge has the label %s, as all the graph's edges are alike; if this column holds answers or scores, leave it out or head it so",
			text.Quote(label))
	}
	return 0, fmt.Errorf("no edge has the label %s%s; the labels are %s", text.Quote(label), text.Suggest(label, labels), text.List(labels, 8))
}
