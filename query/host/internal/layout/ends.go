package layout

import (
	"fmt"
	"slices"
	"strconv"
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
	case (fractions(t.Source) || fractions(t.Target)) && t.kinship(t.Source, t.Target) == 0:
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

// multiplex: "layer vertex vertex [weight]" or "vertex layer vertex layer [weight]".
// The layers are few, no edge is a loop or repeated within a layer, and joining the
// first two columns would make loops and repeats.
func (t *survey) multiplex() fit {
	switch {
	case t.named || t.Width < 3 || len(t.Rows) == 0:
		return unfit
	case t.Header != nil:
		return when(isLayerWord(t.Header[0]) || t.layerOfEachEnd(), better)
	case t.Width > 5 || t.isAttribute(2):
		return unfit
	case t.layerOfEachEnd():
		return sure(t.kinship(0, 2) > 0 && len(t.Rows) > 4)
	case t.Width > 4 || !all(t.Rows, 0, isNatural) || !all(t.Rows, 1, isNatural) || !all(t.Rows, 2, isNatural):
		return unfit
	}
	layers, flaws := len(t.set(0)), len(t.Rows)-pairs(t.Rows, 0, 1)+loops(t.Rows, 0, 1)
	if 2*layers > min(len(t.set(1)), len(t.set(2))) || 5*flaws < len(t.Rows) || t.kinship(1, 2) == 0 || 20*loops(t.Rows, 1, 2) > len(t.Rows) ||
		!steps(t.Rows, 0, func(step int64) bool { return step >= 0 }) {
		return unfit
	}
	return sure(t.Width == 4 && len(t.Rows) >= enough && loops(t.Rows, 0, 1) > 0 && 50*loops(t.Rows, 1, 2) <= len(t.Rows))
}

// layerOfEachEnd reports whether columns 2 and 4 hold a few layers, which in most
// rows are the same or couple a vertex with itself.
func (t *survey) layerOfEachEnd() bool {
	if t.Width < 4 || t.Header != nil {
		return t.Width >= 4 && strings.Contains(table.Word(t.Header[1]), "layer") && strings.Contains(table.Word(t.Header[3]), "layer")
	}
	return len(t.Rows) > 2 && max(len(t.set(1)), len(t.set(3))) < min(len(t.set(0)), len(t.set(2))) && !t.set(3)[""] &&
		3*(loops(t.Rows, 1, 3)+loops(t.Rows, 0, 2)) > 2*len(t.Rows)
}

func (t *survey) takeLayers() {
	t.Source, t.Target, t.Layers = 1, 2, [2]int{0, None}
	if t.layerOfEachEnd() || t.Header == nil && t.Width == 5 {
		t.Source, t.Layers = 0, [2]int{1, 3}
	}
}

// laterEnds is the edge list whose ends come after a record's number, a time or a
// keyword: two neighbouring columns that the header pairs, or that share far more
// names than the first two do, without loops.
func (t *survey) laterEnds(multiplex fit) reading {
	best, at := unfit, 0
	for i := t.Source + 1; i+1 < min(t.Width, enough) && !t.named && multiplex == unfit && len(t.Rows) > 0; i++ {
		if f := t.endsAt(i); f > best && !t.isAttribute(i) && !t.isAttribute(i+1) {
			best, at = f, i
		}
	}
	return reading{fit: best, what: "edges between " + t.ends(at, at+1), format: "edges", flags: endFlags(at, at+1),
		take: func() { t.Source, t.Target = at, at+1 }}
}

func (t *survey) endsAt(i int) fit {
	usual, later, rows := t.kinship(t.Source, t.Target), t.kinship(i, i+1), len(t.Rows)
	numbers := func(i int) bool { return all(t.Rows, i, text.IsNumber) }
	words := func(i int) bool { return all(t.Rows, i, func(s string) bool { return s != "" && !text.IsNumber(s) }) }
	records := rows > 2 && steps(t.Rows, t.Source, func(step int64) bool { return step > 0 })
	times := steps(t.Rows, t.Source, func(step int64) bool { return step >= 0 })
	next := i == t.Target // the usual ends would split this pair
	switch paired := pairedEnds(t.Header) == i && (i+3 > t.Width || !isSeries(t.Header[i:i+3])); {
	case !all(t.Rows, i, func(s string) bool { return s != "" && !isFraction(s) }):
		return unfit
	case paired && (next || usual < akin && later > 0 && 5*loops(t.Rows, i, i+1) <= rows):
		return sure(next || records)
	case later == 0 || 20*loops(t.Rows, i, i+1) > rows:
		return unfit
	case next && (numbers(t.Source) && words(i) && words(i+1) || rows > 2 && len(t.set(t.Source)) == 1 && words(t.Source) && numbers(i) && numbers(i+1) && later >= akin):
		return better
	case min(len(t.set(i)), len(t.set(i+1))) < 3 || later <= usual || later < akin:
		return unfit
	case later > 2*usual && rows >= enough:
		return sure(loops(t.Rows, i, i+1) == 0 && (next && (times || usual == 0 && words(i)) || records && usual == 0))
	}
	return when(records, possible)
}

// sure returns the fit of a reading that explains all, by whether its signs are beyond chance.
func sure(beyondChance bool) fit { return max(possible, when(beyondChance, better)) }

// isAttribute reports whether a flag takes a column for an attribute.
func (t *survey) isAttribute(i int) bool {
	return slices.ContainsFunc(t.opts.Attributes, func(name string) bool {
		return name == strconv.Itoa(i+1) || strings.EqualFold(name, t.Name(i))
	})
}
