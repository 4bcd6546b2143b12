package edgelist

import (
	"math"
	"slices"
	"strings"

	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// takeSizeLine recognises a first row that gives the numbers of vertices and
// edges, as "n m" or "n n m". Only the whole file tells it from an edge: the
// rows below must number m, and name no vertex beyond n. If it is one, the
// graph gets its n vertices and loses that edge.
func (l *list) takeSizeLine(f *draft.File, chunks []*chunk, opts Options) (bool, error) {
	first, g := l.Sample.Rows[0], f.Graphs[0]
	if !l.Guessed || first.Line != l.firstLine || l.Source != 0 || l.Target != 1 || l.KONECT() != nil || l.Format == "bipartite" {
		return false, nil
	}
	n, okN := adjacency.Decimal(first.Cell(0))
	m, okM := adjacency.Decimal(first.Cell(len(first.Fields) - 1))
	square := len(first.Fields) == 3 && first.Fields[0] == first.Fields[1]
	if !okN || !okM || len(first.Fields) != 2 && !square {
		return false, nil
	}
	low, high, rows := int32(math.MaxInt32), int32(-1), -1
	for _, c := range chunks {
		for _, e := range c.edges {
			if rows++; rows > 0 {
				low, high = min(low, e.From, e.To), max(high, e.From, e.To)
			}
			if low < 0 || high > int32(n) {
				return false, nil
			}
		}
	}
	line := text.Quote(strings.Join(first.Fields, " "))
	narrower := len(l.Sample.Rows) > 1 && len(l.Sample.Rows[1].Fields) != len(first.Fields)
	switch {
	case !narrower && opts.IsListed(first.Fields[0]) && opts.IsListed(first.Fields[1]) && (high < int32(n) || m <= n) && !square:
		return false, nil
	case !narrower && m <= n && (opts.Directed || l.Delimiter != table.Blanks && l.Delimiter != '\t'):
		// Programs that want a size line seldom read arcs or CSV.
		if int(m) == rows && rows > 1 && (high < int32(n) || low > 0) {
			f.Noticef("line %d, %s, is read as an edge; if it gives the numbers of vertices and edges, pass --header", first.Line, line)
		}
		return false, nil
	case int(m) != rows:
		// An edge to a vertex so far beyond all others is less likely than a cut file.
		if rows >= 4 && m > n+1 && high+1 >= int32(n) && (!square || narrower) {
			return false, text.Errorf(first.Line, "%s looks like the numbers of vertices and edges, but %d edges follow; %s", line, rows, settleFirstRow)
		}
		return false, nil
	case high == int32(n) && low == 0:
		return false, nil
	case rows > 0 && low > 0 && m <= n && !narrower && !square, rows == 0 && square:
		return false, text.Errorf(first.Line, "%s could be an edge, or the numbers of vertices and edges; %s", line, settleFirstRow)
	}
	if err := draft.CheckDeclared(int64(n), rows); err != nil {
		return false, text.Errorf(first.Line, "%w (--no-header reads the line as an edge)", err)
	}
	for i, run := range g.Edges {
		if len(run) > 0 {
			g.Edges[i] = run[1:]
			break
		}
	}
	g.Vertices, g.Listed = int(n), true
	if high == int32(n) || square && low > 0 {
		g.IDs.First = 1
		for _, run := range g.Edges {
			for i := range run {
				run[i].From--
				run[i].To--
			}
		}
	} else if !square && !opts.Asked() {
		f.Format = "orca"
	}
	// Of the names for an edge list, this one leaves a size line to be found again.
	f.Flags = []string{"--input-format", "csv", "--delimiter", table.DelimiterName(l.Delimiter)}
	if square && narrower {
		g.EdgeAttrs = draft.Attrs{}
	}
	f.Noticef("line %d, %s, is taken for the numbers of vertices and edges (--no-header reads it as an edge)", first.Line, line)
	return true, nil
}

// checkFirstRow weighs, now that all is read, a first row that was in doubt.
func (l *list) checkFirstRow(f *draft.File, opts Options) error {
	g := f.Graphs[0]
	if l.Declared != none {
		last := int64(-1)
		if g.Vertices > 0 {
			last, _ = text.Natural(g.IDs.At(int32(g.Vertices - 1)))
		}
		if !slices.Contains([]int64{int64(g.Vertices), int64(g.EdgeCount()), last, last + 1}, l.Declared) {
			return text.Errorf(l.Skip, "the lone number %d is not an edge, nor the number of vertices (%d) or edges (%d)", l.Declared, g.Vertices, g.EdgeCount())
		}
		f.Noticef("line %d, the lone number %d, is taken for a size and skipped", l.Skip, l.Declared)
	}
	at := slices.IndexFunc(l.Sample.Rows, func(r table.Row) bool { return r.Line == l.firstLine })
	if !l.Guessed || at < 0 {
		return nil
	}
	return l.checkLoneEdge(f, l.Sample.Rows[at], opts)
}
