package edgelist

import (
	"slices"
	"strings"
	"unicode"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// settleFirstRow ends the message about a first row that may be no edge.
const settleFirstRow = "pass --header to skip it, or --no-header to read it as an edge"

// wordedEnds returns the first two columns of a header, other than an index and
// usual attributes, if they hint at a source and a target as start and end or
// from_user and to_user do; or else none. These words are weaker signs than
// namedEnds', since they also head times and name vertices.
func wordedEnds(header []string) (source, target int) {
	var ends []int
	for i, h := range header {
		if len(ends) < 2 && !table.IsIndex(h) && !table.IsAttributeWord(h) && !table.OneOf(table.Word(h), "id edge edgeid") {
			ends = append(ends, i)
		}
	}
	if len(ends) < 2 {
		return none, none
	}
	a, b := table.Word(header[ends[0]]), table.Word(header[ends[1]])
	for pair := range strings.FieldsSeq(`source/target source/destination source/dest src/dst src/dest src/tgt from/to
		origin/destination origin/dest start/end pre/post sender/receiver sender/recipient follower/followee
		follower/followed citing/cited caller/callee exporter/importer quelle/ziel von/nach origen/destino source/cible`) {
		from, to, _ := strings.Cut(pair, "/")
		switch {
		case differOnlyIn(a, b, from, to):
			return ends[0], ends[1]
		case differOnlyIn(b, a, from, to):
			return ends[1], ends[0]
		}
	}
	return none, none
}

// differOnlyIn reports whether a is x and b is y, with one word before or after
// both that is not a word for a time.
func differOnlyIn(a, b, x, y string) bool {
	for _, cut := range []func(s, affix string) (string, bool){strings.CutPrefix, strings.CutSuffix} {
		restA, okA := cut(a, x)
		restB, okB := cut(b, y)
		if okA && okB && restA == restB && !text.IsInteger(restA) && !table.OneOf(restA, "date time year valid") {
			return true
		}
	}
	return false
}

// isWordedHeader reports whether a row has wordedEnds that no other row uses as names.
func isWordedHeader(r table.Row, rest []table.Row) bool {
	source, target := wordedEnds(r.Fields)
	return source != none && !recurs(r.Fields[source], rest) && !recurs(r.Fields[target], rest)
}

// endsFollowNumbers reports whether the first column holds row numbers or years,
// while the next two have names in common that are not numbers.
func endsFollowNumbers(rows []table.Row) bool {
	isWord := func(s string) bool { return s != "" && !text.IsNumber(s) }
	if !all(rows, 0, text.IsNumber) || !all(rows, 1, isWord) || !all(rows, 2, isWord) {
		return false
	}
	second := column(rows, 1)
	return slices.ContainsFunc(rows, func(r table.Row) bool { return second[r.Cell(2)] })
}

// checkLoneEdge weighs a first row that was read as an edge for want of signs,
// if no other edge has its names. It is refused if it also stands out from the
// other rows, and otherwise gets a notice.
func (l *layout) checkLoneEdge(f *draft.File, first table.Row, opts Options) error {
	g := f.Graphs[0]
	names := g.IDs.Text
	// In order of first appearance, the first row's names are vertices 0 and 1.
	if len(names) < 4 || names[0] != first.Cell(l.source) || names[1] != first.Cell(l.target) ||
		opts.IsListed(names[0]) && opts.IsListed(names[1]) {
		return nil
	}
	uses := 0
	for _, run := range g.Edges {
		for _, e := range run {
			if min(e.From, e.To) < 2 {
				if uses++; uses > 1 {
					return nil
				}
			}
		}
	}
	line := text.Quote(strings.Join(first.Fields, " "))
	if text.IsNumber(names[0]) {
		n, _ := text.Natural(names[0])
		if m, ok := text.Natural(names[1]); ok && n >= int64(len(names)-2) && m == int64(g.EdgeCount()-1) {
			return text.Errorf(first.Line, "%s could be an edge, or the numbers of vertices and edges; %s", line, settleFirstRow)
		}
		return nil
	}
	if speltApart(names[:2], names[2:]) || !strings.ContainsFunc(names[0]+names[1], unicode.IsDigit) && isOnlyLoneEdge(g) {
		return text.Errorf(first.Line, "%s could be an edge, but looks like a header, as no other edge has these names; %s", line, settleFirstRow)
	}
	if g.Vertices < 2*g.EdgeCount() {
		f.Noticef("line %d, %s, is read as an edge, though no other edge has these names; if it is a header, pass --header", first.Line, line)
	}
	return nil
}

// speltApart reports whether all the other names, if there are enough to tell,
// have small letters, capitals or digits where both of a pair have none, or the reverse.
func speltApart(pair, others []string) bool {
	const enough = 3
	return len(others) >= enough && slices.ContainsFunc([]func(rune) bool{unicode.IsLower, unicode.IsUpper, unicode.IsDigit}, func(is func(rune) bool) bool {
		has := strings.ContainsFunc(pair[0], is)
		return strings.ContainsFunc(pair[1], is) == has &&
			!slices.ContainsFunc(others, func(name string) bool { return strings.ContainsFunc(name, is) == has })
	})
}

// isOnlyLoneEdge reports whether, of many edges, only the first touches no other.
// That a graph should start with its one such edge is less likely than a header.
func isOnlyLoneEdge(g *draft.Graph) bool {
	const many = 20
	if g.EdgeCount() < many {
		return false
	}
	degree := make([]uint8, g.Vertices) // up to 2
	for _, run := range g.Edges {
		for _, e := range run {
			degree[e.From], degree[e.To] = min(degree[e.From]+1, 2), min(degree[e.To]+1, 2)
		}
	}
	return !slices.ContainsFunc(g.Edges, func(run []draft.Edge) bool {
		return slices.ContainsFunc(run, func(e draft.Edge) bool { return e.From >= 2 && degree[e.From] == 1 && degree[e.To] == 1 })
	})
}
