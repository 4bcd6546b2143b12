package layout

import (
	"fmt"
	"slices"
	"strings"

	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Two columns are akin if they share this part of their names. With enough rows,
// what holds of them all is no longer chance.
const (
	akin   = 0.3
	enough = 8
)

// usualList is the edge list whose ends the header names, or else are its first two
// columns. Its rows have one shape, and its ends are not measurements or bits.
func (t *survey) usualList() reading {
	r := reading{fit: plain, what: "edges between " + t.ends(t.Source, max(t.Target, 0)), format: "edges"}
	fractions := func(i int) bool {
		return len(t.set(i)) > 2 && all(t.Rows, i, text.IsNumber) && !all(t.Rows, i, func(s string) bool { return !isFraction(s) })
	}
	switch shapes := t.shapes(); {
	case t.KONECT() != nil, t.Header != nil && hasHeader(table.Row{Fields: t.Header}):
		r.fit = marked
	case t.named:
	case t.Header == nil && shapes > 2 && t.opts.Format == "" && (t.Delimiter == table.Blanks || t.every(func(r table.Row) bool { return naturals(r.Fields) })):
		r.fit, r.what = unfit, fmt.Sprintf("the rows have %d different numbers of fields", shapes)
	case t.Width > 3 && len(t.Rows) > 2 && all(t.Rows, t.Source, isBit) && all(t.Rows, t.Target, isBit) && loops(t.Rows, t.Source, t.Target) > 0 && t.opts.Format == "":
		r.fit, r.what = unfit, t.ends(t.Source, t.Target)+" hold only zeros and ones, as those of a matrix would"
	case (fractions(t.Source) || fractions(t.Target)) && (t.kinship(t.Source, t.Target) == 0 || 2*loops(t.Rows, t.Source, t.Target) > len(t.Rows)):
		r.fit = possible
	}
	return r
}

// triples: the middle of three columns holds a few words of its own, between two
// columns of one kind.
func (t *survey) triples() fit {
	if t.Header != nil && !t.Commented || t.named || len(t.Rows) == 0 ||
		slices.ContainsFunc(t.Rows, func(r table.Row) bool { return len(r.Fields) != 3 || text.IsNumber(r.Fields[1]) }) {
		return unfit
	}
	relations, tails := len(t.set(1)), len(t.set(2))
	switch {
	case relations > tails || t.kinship(1, 0) > 0 || t.kinship(1, 2) > 0:
		return unfit
	case all(t.Rows, 2, text.IsNumber):
		return when(all(t.Rows, 0, text.IsInteger) && all(t.Rows, 2, text.IsInteger) && relations < tails, better)
	}
	return when(t.kinship(0, 2) > 0 || relations <= tails/2 && tails >= 20, better)
}

// multiplex: "layer vertex vertex [weight]", or a layer before or after each end.
// The layers are few, no edge is a loop or repeated within a layer, and joining the
// first two columns would make loops and repeats.
func (t *survey) multiplex() fit {
	switch {
	case t.named || t.Width < 3 || len(t.Rows) == 0:
		return unfit
	case t.Header != nil:
		return when(isLayerWord(t.Header[0]) || t.layerOfEachEnd(0) || t.layerOfEachEnd(1), better)
	case t.Width > 5 || t.isAttribute(2):
		return unfit
	case t.layerOfEachEnd(1):
		return layersFit(t.kinship(0, 2) > 0 && len(t.Rows) > 4)
	case t.layerOfEachEnd(0) && t.kinship(1, 3) >= akin && t.kinship(0, 2) >= akin && 2*loops(t.Rows, 0, 2) > len(t.Rows):
		return layersFit(len(t.Rows) > 4)
	case t.Width > 4 || !all(t.Rows, 0, isNatural) || !all(t.Rows, 1, isNatural) || !all(t.Rows, 2, isNatural):
		return unfit
	}
	layers, flaws := len(t.set(0)), len(t.Rows)-pairs(t.Rows, 0, 1)+loops(t.Rows, 0, 1)
	if 2*layers > min(len(t.set(1)), len(t.set(2))) || 5*flaws < len(t.Rows) || t.kinship(1, 2) == 0 || 20*loops(t.Rows, 1, 2) > len(t.Rows) ||
		!steps(t.Rows, 0, func(step int64) bool { return step >= 0 }) {
		return unfit
	}
	return layersFit(t.Width == 4 && len(t.Rows) >= enough && loops(t.Rows, 0, 1) > 0 && 50*loops(t.Rows, 1, 2) <= len(t.Rows))
}

// layerOfEachEnd reports whether column i, which is 0 or 1, and the next but one hold a
// few layers, which in most rows are the same or couple a vertex with itself.
func (t *survey) layerOfEachEnd(i int) bool {
	if t.Width < 4 || t.Header != nil {
		return t.Width >= 4 && strings.Contains(table.Word(t.Header[i]), "layer") && strings.Contains(table.Word(t.Header[i+2]), "layer")
	}
	return len(t.Rows) > 2 && max(len(t.set(i)), len(t.set(i+2))) < min(len(t.set(1-i)), len(t.set(3-i))) && !t.set(3)[""] &&
		3*(loops(t.Rows, 1, 3)+loops(t.Rows, 0, 2)) > 2*len(t.Rows)
}

func (t *survey) takeLayers() {
	switch {
	case t.layerOfEachEnd(0):
		t.Source, t.Target, t.Layers = 1, 3, [2]int{0, 2}
	case t.layerOfEachEnd(1) || t.Header == nil && t.Width == 5:
		t.Source, t.Target, t.Layers = 0, 2, [2]int{1, 3}
	default:
		t.Source, t.Target, t.Layers = 1, 2, [2]int{0, None}
	}
}

// bipartite: the header has people at one end and things at the other, or two kinds of id that
// some row has alike. Both are numbered, so that one number may be two vertices.
func (t *survey) bipartite() fit {
	if t.Header == nil || t.Joined || !all(t.Rows, t.Source, isNatural) || !all(t.Rows, t.Target, isNatural) {
		return unfit
	}
	from, to := table.Word(t.Header[t.Source]), table.Word(t.Header[t.Target])
	twoIDs := !t.named && len(t.set(t.Source)) < len(t.Rows) && strings.HasSuffix(from, "id") && strings.HasSuffix(to, "id") && pairedEnds([]string{from[:len(from)-2], to[:len(to)-2]}) == None
	return when(namesTwoKinds(from, to) || twoIDs && loops(t.Rows, t.Source, t.Target) > 0, possible)
}

// laterEnds is the edge list whose first column is a record's number, a time or a keyword,
// and whose ends are two neighbouring columns after it.
func (t *survey) laterEnds(explained bool) reading {
	for i := t.Target; i+1 < min(t.Width, enough) && !t.named && !explained && len(t.Rows) > 0; i++ {
		if t.endsStartAt(i) && !t.isAttribute(i) && !t.isAttribute(i+1) {
			return reading{fit: better, what: "edges between " + t.ends(i, i+1), format: "edges", flags: endFlags(i, i+1),
				take: func() { t.Source, t.Target = i, i+1 }}
		}
	}
	return reading{}
}

// endsStartAt reports whether a column and the next are plainly the ends, and the first two are not.
// Where it is less than plain, the first two are taken, and weighEnds names the others.
func (t *survey) endsStartAt(i int) bool {
	first, later, rows := t.kinship(t.Source, t.Target), t.kinship(i, i+1), len(t.Rows)
	if 2*loops(t.Rows, t.Source, t.Target) > rows {
		first = 0 // a column and its copy
	}
	numbers := func(i int) bool { return all(t.Rows, i, text.IsNumber) }
	words := func(i int) bool { return all(t.Rows, i, func(s string) bool { return s != "" && !text.IsNumber(s) }) }
	records := rows > 2 && steps(t.Rows, t.Source, func(step int64) bool { return step > 0 })
	times := steps(t.Rows, t.Source, func(step int64) bool { return step >= 0 })
	keyword := rows > 2 && len(t.set(t.Source)) == 1 && words(t.Source)
	paired := pairedEnds(t.Header) == i && (i+3 > t.Width || !isSeries(t.Header[i:i+3]))
	next, loops := i == t.Target, loops(t.Rows, i, i+1)
	switch {
	case !all(t.Rows, i, func(s string) bool { return s != "" && !isFraction(s) }):
		return false
	case paired && (next || records && first < akin && later > 0 && 5*loops <= rows):
		return true
	case 20*loops > rows:
		return false
	case next && numbers(t.Source) && words(i) && words(i+1) && later > 0,
		next && keyword && numbers(i) && numbers(i+1) && (later >= akin || t.spreadAlike(i, i+1)):
		return true
	}
	return rows >= enough && loops == 0 && later >= akin && later > 2*first && min(len(t.set(i)), len(t.set(i+1))) > 2 &&
		(next && (times || first == 0 && words(i)) || records && first == 0)
}

// layersFit returns the fit of a multiplex list: better than the usual edge list if its
// signs are beyond chance, and otherwise only possible.
func layersFit(beyondChance bool) fit { return max(possible, when(beyondChance, better)) }
