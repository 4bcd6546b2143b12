// Package layout works out how a table is a graph: as an edge list with its ends
// in some two columns, as a matrix, as lists of neighbours, or in one of the other
// ways that readings.go lists. It judges by a sample, and reads no further.
//
// Three questions need the whole file, and are left to package edgelist: whether the
// first row is a size line, whether it is the one edge of its names, and whether the
// data bear out ends that are a guess (guess.go).
package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// None is the number of a column that is absent.
const None = -1

// Options says what the user has settled.
type Options struct {
	Format                     string // "" if it is to be detected
	Ending                     string // of the file's name
	Delimiter                  byte   // 0 if it is to be detected
	Header, NoHeader           bool
	Cells                      bool // the table was not text, so it is in no format that has keywords
	Named                      bool // its first row is the names of its columns, and no title
	SourceColumn, TargetColumn string
	SplitBy                    string   // the column that names the graphs, which is no end unless it is called one
	Attributes                 []string // the columns that other flags name
}

func (o Options) pinsEnds() bool { return o.SourceColumn != "" || o.TargetColumn != "" }

// names returns all the columns that flags name.
func (o Options) names() []string {
	return append([]string{o.SourceColumn, o.TargetColumn, o.SplitBy}, o.Attributes...)
}

// A TableLayout says where the rows of a table start and what their columns hold.
type TableLayout struct {
	table.Dialect
	Sample  *table.Sample
	Format  string // "edges" for any edge list without a name of its own
	Frame   Frame  // of a matrix
	Notices []string

	// The rest describes a list.
	Skip      int         // the lines above its first row
	Rows      []table.Row // those of the sample
	Header    []string    // nil if there is none
	Commented bool        // the header is a comment
	Guessed   bool        // the first row was taken for an edge only for want of signs
	Told      bool        // a flag gives the format or the ends
	Declared  int64       // a lone number above the rows, or None
	Width     int         // the number of columns
	Closed    bool        // a row with more columns is an error

	Source, Target int
	Layers         [2]int // of a multiplex list: the edge's layer, or that of each end
	Kind           int    // Gephi's column that says Directed or Undirected
	Dictionary     int    // networkx's column of {...}
	Joined         bool   // Source is Cytoscape's "a (type) b", and Target is None

	titled, headed bool   // a title, or a header, was taken off
	named          bool   // the header or a flag says which columns are the ends
	pinned         bool   // a flag does
	guess          *guess // nil if the ends are known
	chosen         bool   // other columns might have been the ends
}

func (l *TableLayout) noticef(format string, args ...any) {
	l.Notices = append(l.Notices, fmt.Sprintf(format, args...))
}

// edgeLists are the formats in which each row is an edge.
const edgeLists = "edges triples multiplex bipartite"

// IsEdgeList reports whether each row is an edge.
func (l *TableLayout) IsEdgeList() bool { return table.OneOf(l.Format, edgeLists) }

// Recognise returns the layout of a table, and leaves the stream as it was.
func Recognise(s *text.Stream, opts Options) (*TableLayout, error) {
	sample, err := sniff(s, opts)
	if err != nil {
		return nil, err
	}
	l := &TableLayout{Dialect: sample.Dialect, Sample: sample, Format: cmp.Or(opts.Format, "edges"), Skip: sample.Preamble,
		Told: opts.Format != "" || opts.pinsEnds(), pinned: opts.pinsEnds(),
		Declared: None, Target: 1, Layers: [2]int{None, None}, Kind: None, Dictionary: None}
	if l.Format == "csv" || l.Format == "tsv" {
		l.Format = "edges"
	}
	if len(sample.Rows) == 0 {
		return l, nil
	}
	t := &survey{TableLayout: l, opts: opts, first: sample.Rows[0], sets: make(map[int]map[string]bool)}
	l.Frame = frameOf(sample, opts)
	if l.Width = len(t.first.Fields); l.Width <= table.MaxColumns {
		l.Width, l.Rows = 0, l.findHeader(opts)
		l.measure(opts)
		l.usualEnds(opts)
	}
	if err := t.choose(); err != nil {
		return nil, err
	}
	switch {
	case l.IsEdgeList():
		if err := l.settleColumns(opts); err != nil {
			return nil, err
		}
		if t.guessesEnds() {
			l.guess = t.weighEnds()
		}
	case l.Format == "adjlist" || l.Format == "sif" || l.Format == "edge-index":
		t.listHeader()
	}
	return l, nil
}

// guessesEnds reports whether nothing has said which columns are the ends, and no warning has doubted them yet.
func (t *survey) guessesEnds() bool {
	return t.Format == "edges" && !t.named && len(t.Rows) > 0 && t.KONECT() == nil && (t.opts.Format != "edges" || t.Header != nil) &&
		!slices.ContainsFunc(t.Notices, func(notice string) bool { return strings.HasPrefix(notice, draft.Warning+"read as") })
}

// sniff samples a table. Many lines of SIF or of a list of neighbours may have one
// field, so any line that has a delimiter shows it.
func sniff(s *text.Stream, opts Options) (*table.Sample, error) {
	format, d := cmp.Or(opts.Format, opts.Ending), table.Dialect{Delimiter: opts.Delimiter}
	head, _, err := s.Sample()
	switch d.Hashtags = format == "sif"; {
	case err != nil:
		return nil, err
	case d.Delimiter != 0:
	case opts.Format == "tsv", format == "sif" && slices.Contains(head, '\t'):
		d.Delimiter = '\t'
	case format == "sif":
		d.Delimiter = table.Blanks
	}
	sample, err := table.Sniff(s, d)
	if err != nil || format != "adjlist" || d.Delimiter != 0 || sample.Delimiter != table.Blanks {
		return sample, err
	}
	parted := slices.ContainsFunc(sample.Rows, func(r table.Row) bool { return len(r.Fields) > 1 })
	for _, d.Delimiter = range []byte("\t;,") {
		if slices.Contains(head, d.Delimiter) && (!parted || d.Delimiter == '\t' && !all(sample.Rows, 0, text.IsInteger)) {
			return table.Sniff(s, d)
		}
	}
	return sample, nil
}

// listHeader settles the header of a format whose rows are not edges. As these may
// have any length, a first row is a title or a header only on a sure sign.
func (t *survey) listHeader() {
	rows := t.Sample.Rows
	t.Skip, t.Declared, t.Commented = t.Sample.Preamble, None, false
	if n := titleRows(rows, t.Delimiter); t.titled && (t.Format == "edge-index" || isKnownHeader(rows[n], rows[n+1:])) {
		rows = t.skipTitle(rows, n)
	} else {
		t.titled = false
	}
	t.first = rows[0]
	fields, rest := t.first.Fields, rows[1:]
	t.headed = t.opts.Header || !t.opts.NoHeader && t.Format != "edge-index" && len(fields) > 1 && !isEdgeOf(t.first, rest) &&
		(t.titled || hasHeader(t.first) || isKnownHeader(t.first, rest) && t.Format == "sif" || table.IsKeyWord(fields[0]) && isSeries(fields[1:]) ||
			!text.IsNumber(fields[0]) && len(rest) > 0 && all(rest, 0, text.IsInteger))
	t.Header = nil
	if t.headed {
		t.Skip, t.Header = t.first.Last, fields
		if !t.opts.Header {
			t.noticef("line %d, %s, is taken for a header (--no-header reads it as data)", t.first.Line, text.Quote(strings.Join(fields, " ")))
		}
	}
}

// Flags returns the flags that settle this layout.
func (l *TableLayout) Flags() []string {
	flags := []string{"--input-format", l.Format, "--delimiter", table.DelimiterName(l.Delimiter)}
	headed := l.headed || l.Commented
	switch l.Format {
	case "matrix", "adjacency", "biadjacency":
		if l.Frame.Header != nil {
			return append(flags, "--header")
		} else if len(l.Frame.Rows) == len(l.Sample.Rows) {
			return append(flags, "--no-header")
		}
		return flags
	case "edges", "triples", "multiplex", "bipartite", "adjlist", "sif", "edge-index":
	default:
		return flags[:2]
	}
	if headed {
		flags = append(flags, "--header")
	} else if !l.titled && l.Declared == None {
		flags = append(flags, "--no-header")
	}
	if (l.Format == "edges" || l.Format == "bipartite" || l.IsEdgeList() && l.pinned) && !l.Joined {
		flags = append(flags, strings.Fields(endFlags(l.Source, l.Target))...)
	}
	return flags
}

// KONECT returns the words of KONECT's first line, which start with sym, asym or
// bip; or else nil.
func (l *TableLayout) KONECT() []string {
	if comments := l.Sample.Comments; len(comments) > 0 && comments[0][0] == '%' {
		if words := strings.Fields(strings.ToLower(comments[0][1:])); len(words) > 0 && table.OneOf(words[0], "sym asym bip") {
			return words
		}
	}
	return nil
}
