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
func (l *layout) takeSizeLine(f *draft.File, sample *table.Sample, chunks []*chunk, opts Options) (bool, error) {
	first, g := sample.Rows[0], f.Graphs[0]
	if !l.guessed || first.Line != l.firstLine || l.source != 0 || l.target != 1 || isKONECT(sample.Comments) {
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
	narrower := len(sample.Rows) > 1 && len(sample.Rows[1].Fields) != len(first.Fields)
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
	} else if !square && !opts.WantsEdgeAttr() {
		f.Format = "orca"
	}
	if square && narrower {
		g.EdgeAttrs = draft.Attrs{}
	}
	f.Noticef("line %d, %s, is taken for the numbers of vertices and edges (--no-header reads it as an edge)", first.Line, line)
	return true, nil
}

// checkFirstRow weighs, now that all is read, a first row that was in doubt.
func (l *layout) checkFirstRow(f *draft.File, sample *table.Sample, opts Options) error {
	g := f.Graphs[0]
	if l.declared != none {
		last := int64(-1)
		if g.Vertices > 0 {
			last, _ = text.Natural(g.IDs.At(int32(g.Vertices - 1)))
		}
		if !slices.Contains([]int64{int64(g.Vertices), int64(g.EdgeCount()), last, last + 1}, l.declared) {
			return text.Errorf(l.skip, "the lone number %d is not an edge, nor the number of vertices (%d) or edges (%d)", l.declared, g.Vertices, g.EdgeCount())
		}
		f.Noticef("line %d, the lone number %d, is taken for a size and skipped", l.skip, l.declared)
	}
	at := slices.IndexFunc(sample.Rows, func(r table.Row) bool { return r.Line == l.firstLine })
	if !l.guessed || at < 0 {
		return nil
	}
	return l.checkLoneEdge(f, sample.Rows[at], opts)
}

// konectKind returns sym, asym or bip from KONECT's first line, or else "".
func konectKind(comments []string) string {
	if len(comments) > 0 && comments[0][0] == '%' {
		if words := strings.Fields(strings.ToLower(comments[0][1:])); len(words) > 0 && table.OneOf(words[0], "sym asym bip") {
			return words[0]
		}
	}
	return ""
}

func isKONECT(comments []string) bool { return konectKind(comments) != "" }

// readComments applies what KONECT's first line declares.
func readComments(f *draft.File, comments []string) {
	g := f.Graphs[0]
	switch konectKind(comments) {
	case "":
		// SNAP says this of undirected graphs too, so it is no declaration.
		g.CalledDirected = len(comments) > 0 && strings.HasPrefix(comments[0], "# Directed graph")
		return
	case "asym":
		g.Direction = draft.Directed
	case "sym":
		g.Direction = draft.Undirected
	case "bip":
		g.Direction = draft.Undirected
		separateSides(g)
		f.Noticef("the graph is bipartite and each side counts from 1, so vertices are named L1, L2, ... and R1, R2, ...")
	}
	f.Format = "konect"
}

// separateSides makes sources and targets different vertices, even where they
// have the same id, and records their side.
func separateSides(g *draft.Graph) {
	place := [2][]int32{make([]int32, g.Vertices), make([]int32, g.Vertices)}
	for _, run := range g.Edges {
		for _, e := range run {
			place[0][e.From], place[1][e.To] = 1, 1
		}
	}
	names := []string{}
	for side, prefix := range []string{"L", "R"} {
		for v, used := range place[side] {
			if used != 0 {
				place[side][v] = int32(len(names))
				g.VertexAttrs.Named("side").Set(len(names), prefix)
				names = append(names, prefix+g.IDs.At(int32(v)))
			}
		}
	}
	for _, run := range g.Edges {
		for i := range run {
			run[i].From, run[i].To = place[0][run[i].From], place[1][run[i].To]
		}
	}
	g.Vertices, g.IDs, g.Listed = len(names), adjacency.Names{Text: names}, true
}
