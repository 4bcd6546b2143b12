// Package points reads a table with a point in each row.
package points

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/spatial"
	"orbitcat/query/host/internal/split"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Options says which columns to read, as flags name them.
type Options struct {
	draft.Request
	Coordinates      []string
	Keys             *split.Keys // for Request.SplitBy
	Delimiter        byte        // 0 if it is to be detected
	Header, NoHeader bool
}

// A Set is the points of one graph, which has their attributes but no edges yet.
type Set struct {
	*draft.Graph
	Points []spatial.Point

	columns []draft.Column // beside reader.kept
}

type reader struct {
	Options
	layout.TableLayout
	axes     []int // the columns of the coordinates
	splitAt  int
	kept     []int         // the columns whose values are needed
	declared []*draft.Attr // by column; nil for one that is no attribute
	sets     []*Set
	notices  []string

	// How many coordinates have no fraction, a comma that may part thousands, or any other.
	whole, doubtful, decimal int
}

// Read returns a file with a graph for each key, or else with one, and beside its graphs their points.
func Read(s *text.Stream, opts Options) (*draft.File, []*Set, error) {
	s.Allow(text.Wordy)
	sample, err := table.Sniff(s, table.Dialect{Delimiter: opts.Delimiter})
	if err != nil {
		return nil, nil, err
	}
	if len(sample.Rows) == 0 {
		return nil, nil, errors.New("the table of points is empty")
	}
	r := &reader{Options: opts, splitAt: layout.None}
	r.findHeader(sample)
	if err := r.findColumns(); err != nil {
		return nil, nil, err
	}
	if r.SplitBy == "" {
		r.addSet("")
	}
	if err := table.Each(s, sample.Dialect, r.Skip, r.row); err != nil {
		return nil, nil, err
	}
	f, sets := r.describe(sample.Delimiter), r.sets
	if r.SplitBy != "" {
		sets, f.Collection, f.Notices = nil, true, append(f.Notices, r.Keys.Notices()...)
		for _, key := range r.Keys.Order() {
			sets = append(sets, r.sets[key])
		}
	}
	for _, set := range sets {
		r.giveAttributes(set)
		f.Graphs = append(f.Graphs, set.Graph)
	}
	return f, sets, nil
}

// findHeader takes the first row for a header, unless the coordinates are given by
// their columns' numbers and it has a number in one of those.
func (r *reader) findHeader(sample *table.Sample) {
	names := func(header []string) bool {
		return slices.ContainsFunc(header, func(h string) bool { return strings.EqualFold(h, r.Coordinates[0]) })
	}
	rows := sample.Rows
	if at := slices.IndexFunc(rows[:min(len(rows), 10)], func(row table.Row) bool { return names(row.Fields) }); at > 0 && !r.NoHeader && !text.IsNumber(r.Coordinates[0]) &&
		!slices.ContainsFunc(rows[:at], func(row table.Row) bool { return slices.ContainsFunc(row.Fields, text.IsNumber) }) {
		rows, r.notices = rows[at:], []string{fmt.Sprintf("skipped what is above the header in line %d", rows[at].Line)}
	}
	first, rest := rows[0], rows[1:]
	isPoint := slices.ContainsFunc(r.Coordinates, func(name string) bool {
		n, numbered := text.Natural(name)
		return numbered && text.IsNumber(first.Cell(int(n)-1))
	})
	r.Skip = sample.Preamble
	switch comment := sample.CommentHeader(sample.Rows); {
	case r.NoHeader:
	case !names(first.Fields) && names(comment):
		r.TableLayout.Header = comment
	case r.Options.Header || !isPoint:
		r.TableLayout.Header, r.Skip = first.Fields, first.Last
		if len(rest) > 0 && sample.Delimiter != ',' && !slices.ContainsFunc(rest, func(row table.Row) bool { return len(row.Fields) != len(first.Fields)+1 }) {
			r.TableLayout.Header = append([]string{""}, first.Fields...) // R's write.table gives the row names no header
		}
	}
	r.Width = len(r.TableLayout.Header)
	for _, row := range sample.Rows {
		if r.TableLayout.Header == nil {
			r.Width = max(r.Width, len(row.Fields))
		}
	}
}

func (r *reader) findColumns() (err error) {
	if r.Width > table.MaxColumns {
		return table.ErrTooWide
	}
	for _, name := range r.Coordinates {
		column, err := r.Column("--points", name)
		if err != nil {
			return err
		}
		if slices.Contains(r.axes, column) {
			return fmt.Errorf("--points names column %d twice", column+1)
		}
		r.axes = append(r.axes, column)
	}
	if r.SplitBy != "" {
		if r.splitAt, err = r.Column("--split-by", r.SplitBy); err != nil {
			return err
		}
	}
	for i, name := range r.OfVertices {
		if name == "" {
			continue
		}
		column, err := r.Column([...]string{"--vertex-name", "--vertex-attr"}[min(i, 1)], name)
		if err == nil && !slices.Contains(r.kept, column) {
			r.kept = append(r.kept, column)
		} else if err != nil && slices.Contains(r.TableLayout.Header, name) { // or else --nodes may have it
			return err
		}
	}
	var attrs draft.Attrs
	r.declared = make([]*draft.Attr, r.Width)
	for i := range r.declared {
		isIndex := i == 0 && r.TableLayout.Header != nil && r.TableLayout.Header[0] == ""
		if slices.Contains(r.kept, i) || i != r.splitAt && !isIndex && !slices.Contains(r.axes, i) {
			name := r.Name(i)
			if slices.Contains(attrs.Names(), name) {
				name = layout.ColumnName(i)
			}
			r.declared[i] = attrs.Named(name, strconv.Itoa(i+1))
		}
	}
	return nil
}

func (r *reader) addSet(name string) {
	r.sets = append(r.sets, &Set{Graph: &draft.Graph{Name: name, Listed: true}, columns: make([]draft.Column, len(r.kept))})
}

func (r *reader) row(_ int, fields [][]byte) (err error) {
	cell := func(i int) []byte {
		if i < len(fields) {
			return fields[i]
		}
		return nil
	}
	if len(fields) > r.Width {
		return fmt.Errorf("there are %d fields where the table has %d columns; a value that holds the delimiter needs quotes", len(fields), r.Width)
	}
	var p spatial.Point
	for axis, column := range r.axes {
		x, ok := r.coordinate(cell(column))
		switch {
		case ok:
			p.At[axis] = x
		case slices.EqualFunc(fields, r.TableLayout.Header, func(f []byte, h string) bool { return string(f) == h }):
			return nil // files that were joined repeat their header
		default:
			return fmt.Errorf("the coordinate in column %d is %s, but must be a number between -1e100 and 1e100", column+1, text.Quote(cell(column)))
		}
	}
	var key int32
	if r.SplitBy != "" {
		if key, err = r.Keys.Of(cell(r.splitAt)); err != nil {
			return err
		}
		if int(key) == len(r.sets) {
			r.addSet(r.Keys.Name(key))
		}
	}
	set := r.sets[key]
	if set.Vertices == math.MaxInt32/8 {
		return fmt.Errorf("a graph has more than the limit of %d points", set.Vertices)
	}
	p.Vertex = int32(set.Vertices)
	set.Points, set.Vertices = append(draft.Room(set.Points, 1), p), set.Vertices+1
	for i, column := range r.kept {
		set.columns[i].Append(cell(column))
	}
	for i := 0; r.Inspect && i < len(fields); i++ {
		if r.declared[i] != nil {
			r.declared[i].Note(fields[i])
		}
	}
	return nil
}

func (r *reader) coordinate(cell []byte) (float64, bool) {
	switch comma := max(bytes.IndexByte(cell, '.'), bytes.IndexByte(cell, ',')); {
	case comma < 0:
		r.whole++
	case cell[comma] == ',' && comma == len(cell)-len(",000") && comma <= len("-000"):
		r.doubtful++
	default:
		r.decimal++
	}
	if x, ok := shortDecimal(cell); ok {
		return x, true
	}
	x, ok := text.Number(string(cell))
	return x, ok && math.Abs(x) <= spatial.MaxCoordinate
}

// shortDecimal reads up to 15 digits with perhaps a point among them, as most coordinates are. Those
// digits and the power of ten are exact as floats, so their quotient is rounded correctly.
func shortDecimal(cell []byte) (float64, bool) {
	var whole uint64
	digits, decimals := 0, 0
	for i, c := range cell {
		switch {
		case c-'0' <= 9:
			whole, digits = 10*whole+uint64(c-'0'), digits+1
		case c == '.' && digits == i:
			decimals = len(cell) - 1 - i
		default:
			return 0, false
		}
	}
	return float64(whole) / math.Pow10(decimals), digits > 0 && digits <= 15
}

func (r *reader) giveAttributes(set *Set) {
	for column, declared := range r.declared {
		if declared == nil {
			continue
		}
		attr := set.VertexAttrs.Like(declared)
		if at := slices.Index(r.kept, column); at >= 0 {
			set.columns[at].MoveTo(attr)
		}
	}
}

// describe returns a file with the roles of the columns and the flags that settle the layout.
func (r *reader) describe(delimiter byte) *draft.File {
	f := &draft.File{Format: "points", Notices: r.notices, Flags: []string{"--delimiter", table.DelimiterName(delimiter), "--header"}}
	if r.TableLayout.Header == nil {
		f.Flags[2] = "--no-header"
	}
	if r.doubtful > 0 && r.decimal == 0 && 10*r.whole > r.doubtful {
		f.Noticef(draft.Warning + "a coordinate such as 1,250 is read as one and a quarter; if the comma parts thousands, save the table without it")
	}
	for i := range r.Width {
		role := "attribute"
		switch {
		case slices.Contains(r.axes, i):
			role = "coordinate"
		case i == r.splitAt:
			role = "graph"
		case r.declared[i] == nil:
			role = "row name"
		}
		f.Columns = append(f.Columns, [2]string{r.Name(i), role})
	}
	return f
}
