package edgelist

import (
	"slices"
	"strings"
	"unicode"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// settleFirstRow ends the message about a first row that may be no edge.
const settleFirstRow = "pass --header to skip it, or --no-header to read it as an edge"

// checkLoneEdge weighs a first row that was read as an edge for want of signs,
// if no other edge has its names. It is refused if it also stands out from the
// other rows, and otherwise gets a notice.
func (l *list) checkLoneEdge(f *draft.File, first table.Row, opts Options) error {
	g := f.Graphs[0]
	names := g.IDs.Text
	// In order of first appearance, the first row's names are vertices 0 and 1.
	if len(names) < 4 || names[0] != first.Cell(l.Source) || names[1] != first.Cell(l.Target) ||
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

// warnOfGuess warns of ends that are a guess, unless the whole file bears it out.
func (l *list) warnOfGuess(f *draft.File) {
	if !l.IsGuess() {
		return
	}
	g := f.Graphs[0]
	roles := endRoles(g)
	var vertices [4]int // by their roles
	for _, role := range roles {
		vertices[role]++
	}
	both := vertices[isSource|isTarget]
	whole := layout.EndCounts{Sources: vertices[isSource] + both, Targets: vertices[isTarget] + both, Both: both}
	if g.IDs.Text == nil { // then the vertices are in order of value
		overlap := len(roles)
		for _, role := range []uint8{isSource, isTarget} {
			last := len(roles) - 1
			for last >= 0 && roles[last]&role == 0 {
				last--
			}
			overlap -= len(roles) - 1 - last + slices.IndexFunc(roles, func(own uint8) bool { return own&role != 0 })
		}
		whole.Mixed = 4*overlap >= 3*len(roles)
	}
	if warning := l.Doubt(whole); warning != "" {
		f.Notices = append(slices.DeleteFunc(f.Notices, func(notice string) bool {
			return strings.HasPrefix(notice, "edges join ") || strings.Contains(notice, "look like measurements") // which say less
		}), warning)
	}
}

// The roles that a vertex may have in the edges, other than loops.
const (
	isSource = 1 << iota
	isTarget
)

func endRoles(g *draft.Graph) []uint8 {
	roles := make([]uint8, g.Vertices)
	for _, run := range g.Edges {
		for _, e := range run {
			if e.From != e.To {
				roles[e.From] |= isSource
				roles[e.To] |= isTarget
			}
		}
	}
	return roles
}

// directionSigns returns what the header and the sample show of the list's direction.
func (l *list) directionSigns(calledDirected bool) draft.DirectionSigns {
	signs := draft.DirectionSigns{Words: calledDirected || l.HeaderHasDirection()}
	value := slices.IndexFunc(l.columns, func(a *draft.Attr) bool {
		return a != nil && a.IsNumeric() && !strings.HasSuffix(table.Word(a.Name), "id")
	})
	numeric := value >= 0
	if !numeric {
		value = slices.IndexFunc(l.columns, func(a *draft.Attr) bool { return a != nil && !a.IsNumeric() })
	}
	if value < 0 || l.Layers[0] != none {
		return signs
	}
	values, equal, unequal := make(map[[2]string]string), 0, 0
	for _, r := range l.Rows {
		from, to := r.Cell(l.Source), r.Cell(l.Target)
		if back, ok := values[[2]string{to, from}]; ok && back == r.Cell(value) {
			equal++
		} else if ok && from != to {
			unequal++
		}
		values[[2]string{from, to}] = r.Cell(value)
		signs.Values = signs.Values || r.Cell(value) != l.Rows[0].Cell(value)
	}
	signs.Values, signs.UnequalValues = numeric && signs.Values && (equal == 0 || unequal > 0), 10*unequal > equal
	return signs
}

// warnOfTwoKinds warns of ratings without a header: each end has every number from
// the same first one up to a last of its own, and some rows have one number twice.
func (l *list) warnOfTwoKinds(f *draft.File) {
	const fewest = 10
	g := f.Graphs[0]
	if l.Told || l.Format != "edges" || l.Header != nil || l.Width < 3 || l.KONECT() != nil || g.IDs.Text != nil || g.Vertices == 0 {
		return
	}
	if last, _ := g.IDs.Number(int32(g.Vertices - 1)); int(last) > g.Vertices {
		return
	}
	ends, loops := make([]uint8, g.Vertices), false
	for _, run := range g.Edges {
		for _, e := range run {
			ends[e.From] |= 1
			ends[e.To] |= 2
			loops = loops || e.From == e.To
		}
	}
	both := slices.IndexFunc(ends, func(at uint8) bool { return at != 3 })
	if loops && both >= fewest && len(ends)-both > len(ends)/fewest && slices.Min(ends[both:]) == slices.Max(ends[both:]) {
		f.Noticef(draft.Warning+"one end has every number up to %s and the other up to %s, as if each numbered its own kind of vertex; "+
			"if so, pass --input-format bipartite, and if not, --input-format edges", g.IDs.At(int32(both-1)), g.IDs.At(int32(len(ends)-1)))
	}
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
