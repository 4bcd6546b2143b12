package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// The ends of an edge are known if a flag, the format or a recognised header gives them,
// or if only two columns can be them. Otherwise they are a guess, which gets a warning
// unless the data bear it out: the two columns share their vertices, and no other two
// fit as well.

// A guess is two columns that were taken for the ends, and the others that could be.
type guess struct {
	taken  pairing
	rivals []pairing // the likeliest first

	// numbersRows says that the first of them looks like the number of a record. Any
	// other small numbers then share it by chance.
	numbersRows bool
}

// A pairing says how well two columns would do as the ends, by the sample.
type pairing struct {
	source, target int
	edges          float64 // the part of the rows that are neither loops nor repeats
	shared         float64 // the part of their names that both columns have
	words          int     // how many of the two hold words, and not numbers
}

// fit is higher for the likelier pairing. Two columns that share nothing can still be
// the ends of a graph with two kinds of vertex, which are then most often named alike.
func (p pairing) fit() float64 { return p.edges * (p.shared + [...]float64{0.1, 0.05, 0.15}[p.words]) }

// mostCandidates bounds the columns that are paired, as the pairs are its square.
const mostCandidates = 20

// weighEnds returns the guess that the ends are, or nil if only they can be the ends.
func (t *survey) weighEnds() *guess {
	var candidates []int
	for i := 0; i < t.Width && len(candidates) < mostCandidates; i++ {
		if i == t.Source || i == t.Target || t.mayHoldVertices(i) {
			candidates = append(candidates, i)
		}
	}
	if len(candidates) <= 2 {
		return nil
	}
	g := &guess{taken: t.pairing(t.Source, t.Target)}
	g.numbersRows = len(t.set(t.Target)) < len(t.Rows) && steps(t.Rows, t.Source, func(step int64) bool { return step > 0 }) && (t.Header != nil || len(t.Rows) >= enough)
	for at, i := range candidates {
		for _, j := range candidates[at+1:] {
			if p := t.pairing(i, j); p.edges > 0 && !t.isSameGraph(p, g.taken) {
				g.rivals = append(g.rivals, p)
			}
		}
	}
	slices.SortStableFunc(g.rivals, func(a, b pairing) int { return cmp.Compare(b.fit(), a.fit()) })
	return g
}

// mayHoldVertices reports whether a column can be an end. It cannot if a flag or its
// header makes it an attribute, if it only counts the rows or never changes, or if it
// has gaps, measurements or times.
func (t *survey) mayHoldVertices(i int) bool {
	const amounts = "n freq frequency amount quantity price total sum duration distance length year age"
	const from1995, to2040 = 8e8, 22e8
	isTime := func(s string) bool {
		n, _ := text.Natural(s)
		_, isDate := draft.Date(s)
		return isDate || draft.LooksLikeDate(s) || from1995 < n && n < to2040 || from1995 < n/1000 && n/1000 < to2040
	}
	return !t.isAttribute(i) && (t.Header == nil || t.Header[i] != "" && !table.IsAttributeWord(t.Header[i]) && !table.OneOf(table.Word(t.Header[i]), amounts)) &&
		len(t.set(i)) > 2 && !steps(t.Rows, i, func(step int64) bool { return step == 1 }) && !all(t.Rows, i, isTime) &&
		all(t.Rows, i, func(s string) bool {
			return s != "" && s != draft.Missing && !isFraction(s) && !isDictionary(s) && (s[0] != '-' || !text.IsNumber(s))
		})
}

// isAttribute reports whether a flag takes a column for an attribute.
func (t *survey) isAttribute(i int) bool {
	return slices.ContainsFunc(append([]string{t.opts.SplitBy}, t.opts.Attributes...), func(name string) bool {
		return name == strconv.Itoa(i+1) || strings.EqualFold(name, t.Name(i))
	})
}

func (t *survey) pairing(i, j int) pairing {
	p := pairing{source: i, target: j, shared: t.kinship(i, j)}
	links := slices.DeleteFunc(slices.Clone(t.Rows), func(r table.Row) bool { return r.Cell(i) == r.Cell(j) })
	p.edges = float64(pairs(links, i, j)) / float64(len(t.Rows))
	for _, column := range []int{i, j} {
		if !all(t.Rows, column, text.IsNumber) {
			p.words++
		}
	}
	// The sample of a large graph repeats few names. But words are not shared by chance,
	// nor are numbers spread alike or headings paired by chance.
	if p.edges == 0 {
		p.shared = 0 // a column and its copy
	} else if p.words == 2 && p.shared > 0 || t.spreadAlike(i, j) || t.Header != nil && pairedEnds([]string{t.Header[i], t.Header[j]}) == 0 {
		p.shared = max(p.shared, akin)
	}
	return p
}

// isSameGraph reports whether two pairings differ only in what they call the vertices,
// as two columns of ids and two of names do, and share them equally.
func (t *survey) isSameGraph(a, b pairing) bool {
	renames := func(i, j int) bool { return len(t.set(i)) == len(t.set(j)) && pairs(t.Rows, i, j) == len(t.set(i)) }
	repeats := len(t.set(b.source)) < len(t.Rows) || len(t.set(b.target)) < len(t.Rows)
	return a.source == b.source && a.target == b.target ||
		repeats && a.edges == b.edges && renames(a.source, b.source) && renames(a.target, b.target) && t.kinship(a.source, a.target) <= t.kinship(b.source, b.target)
}

// IsGuess reports whether other columns could have been the ends.
func (l *TableLayout) IsGuess() bool { return l.guess != nil }

// EndCounts are the numbers of vertices that a whole file has at each end of its edges.
type EndCounts struct {
	Sources, Targets, Both int
	Mixed                  bool // the vertices are numbers, and those of both ends lie in much the same range
}

// Doubt returns the warning that a guess deserves, or "" if the data bear it out.
func (l *TableLayout) Doubt(whole EndCounts) string {
	sources, targets, both := whole.Sources, whole.Targets, whole.Both
	const nearly, clearly = 0.8, 1.5
	taken := l.guess.taken
	taken.shared = max(taken.shared, float64(both)/float64(max(sources, targets, 1)))
	if both > 0 && (taken.words == 2 && 20*both >= min(sources, targets) || whole.Mixed && 4*min(sources, targets) >= max(sources, targets)) {
		taken.shared = max(taken.shared, akin)
	}
	// Small numbers, such as weights, relations or layers, are vertices too by chance.
	// So a few shared numbers show little, and one pair of numbers must beat another clearly.
	shares, margin := taken.shared >= akin || 10*both >= max(sources, targets, 1), 1.0
	if taken.words == 0 && taken.shared >= akin {
		margin = clearly
	}
	at := slices.IndexFunc(l.guess.rivals, func(rival pairing) bool {
		switch {
		case l.guess.numbersRows && rival.source != taken.source && rival.edges >= nearly*taken.edges:
			return true
		case shares:
			return rival.shared >= akin && rival.fit() >= margin*taken.fit() && (len(l.Rows) >= enough || taken.edges < nearly)
		case taken.words == 2 && rival.words == 1 && taken.edges > nearly: // the rival is one end and a weight
			return false
		}
		return rival.edges >= nearly*taken.edges || rival.shared >= akin && rival.fit() >= taken.fit()
	})
	if at < 0 {
		return ""
	}
	rival := l.guess.rivals[at]
	return fmt.Sprintf(draft.Warning+"read as edges between %s, which is a guess: it could be edges between %s (pass %s)",
		l.ends(taken.source, taken.target), l.ends(rival.source, rival.target), endFlags(rival.source, rival.target))
}
