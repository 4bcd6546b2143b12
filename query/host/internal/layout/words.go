package layout

import (
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// namedEnds returns the columns that a header calls source and target, or none.
func namedEnds(header []string) (source, target int) {
	words := make([]string, len(header))
	for i, h := range header {
		words[i] = table.Word(h)
		for _, affix := range []string{"id", "name", "node", "vertex"} {
			words[i] = strings.TrimPrefix(strings.TrimSuffix(words[i], affix), affix)
		}
	}
	find := func(list string) int {
		return slices.IndexFunc(words, func(w string) bool { return table.OneOf(w, list) })
	}
	for _, pair := range [][2]string{
		{"source", "target"},
		{"from", "to"},
		{"source src origin sender subject regulator tf ego bait citing", "target tgt trg dst dest destination receiver recipient object alter prey cited"},
	} {
		if source, target = find(pair[0]), find(pair[1]); source != None && target != None {
			return source, target
		}
	}
	// A head is the source of a triple but the target of an arc: order decides.
	if head, tail := find("head"), find("tail"); head != None && tail != None {
		return min(head, tail), max(head, tail)
	}
	if source, target = find("parent"), find("child"); source != None && target != None {
		return source, target
	}
	// Numbered names count only at the front, as time1 and time2 may come later.
	for i := 0; i+1 < len(header); i++ {
		if pairStem(header[i], header[i+1]) != "" {
			return i, i + 1
		}
		if !table.IsIndex(header[i]) && !table.OneOf(table.Word(header[i]), "id edge edgeid") || i > 0 {
			break
		}
	}
	return None, None
}

// hasHeader reports whether a row names a source and a target.
func hasHeader(r table.Row) bool {
	source, target := namedEnds(r.Fields)
	return source != None && pairStem(r.Fields[source], r.Fields[target]) == ""
}

// HeaderHasDirection reports whether the ends are headed as those of arcs are: from and to, but not node1 and node2.
func (l *TableLayout) HeaderHasDirection() bool {
	if l.Header == nil || l.Joined {
		return false
	}
	ends := []string{l.Header[l.Source], l.Header[l.Target]}
	worded, _ := wordedEnds(ends)
	return hasHeader(table.Row{Fields: ends}) || worded != None && !namesTwoKinds(ends[0], ends[1])
}

// pairStem returns what is common to names such as node1 and node2, or geneA
// and geneB, if it is a word for a vertex; otherwise "".
func pairStem(a, b string) string {
	a, b = table.Word(a), table.Word(b)
	for _, suffixes := range [][2]string{{"1", "2"}, {"a", "b"}, {"0", "1"}} {
		stem, ok := strings.CutSuffix(a, suffixes[0])
		if ok && b == stem+suffixes[1] && table.OneOf(stem, `v x var col column id node nodeid vertex name gene protein
			interactor user userid person actor author character item entity species city word numericid`) {
			return stem
		}
	}
	return ""
}

// hasStem reports whether name is the stem and a number or one letter.
func hasStem(name, stem string) bool {
	suffix, ok := strings.CutPrefix(table.Word(name), stem)
	return ok && (len(suffix) == 1 || text.IsInteger(suffix))
}

// wordedEnds returns the first two columns of a header, other than an index and
// usual attributes, if they hint at a source and a target as start and end or
// from_user and to_user do, or at two kinds; or else none. These words are weaker signs than
// namedEnds', since they also head times and name vertices.
func wordedEnds(header []string) (source, target int) {
	var ends []int
	for i, h := range header {
		if len(ends) < 2 && !table.IsIndex(h) && !table.IsAttributeWord(h) && !table.OneOf(table.Word(h), "id edge edgeid") {
			ends = append(ends, i)
		}
	}
	if len(ends) < 2 {
		return None, None
	}
	a, b := table.Word(header[ends[0]]), table.Word(header[ends[1]])
	if namesTwoKinds(a, b) {
		return ends[0], ends[1]
	}
	for pair := range strings.FieldsSeq(`source/target source/destination source/dest src/dst src/dest src/tgt from/to
		origin/destination origin/dest start/end pre/post sender/receiver sender/recipient follower/followee
		follower/followed citing/cited caller/callee exporter/importer winner/loser quelle/ziel von/nach origen/destino source/cible`) {
		from, to, _ := strings.Cut(pair, "/")
		switch {
		case differOnlyIn(a, b, from, to):
			return ends[0], ends[1]
		case differOnlyIn(b, a, from, to):
			return ends[1], ends[0]
		}
	}
	return None, None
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

// pairedEnds returns the first of two neighbouring columns whose names differ only
// as A and B or 1 and 2 do, as in "Gene Interactor A"; or else None.
func pairedEnds(header []string) int {
	for i := 0; i+1 < len(header); i++ {
		a, b := table.Word(header[i]), table.Word(header[i+1])
		if len(a) > 1 && (a[len(a)-1] == 'a' && b == a[:len(a)-1]+"b" || strings.Count(a, "1") == 1 && b == strings.Replace(a, "1", "2", 1)) {
			return i
		}
	}
	return None
}

// isSeries reports whether names are one word numbered from 1, as pick1, pick2, pick3.
func isSeries(names []string) bool {
	stem, ok := strings.CutSuffix(table.Word(names[0]), "1")
	for i, name := range names {
		ok = ok && table.Word(name) == stem+strconv.Itoa(i+1)
	}
	return ok && stem != ""
}

// namesTwoKinds reports whether one header is for people and the other for things, as userId and movieId are.
func namesTwoKinds(a, b string) bool {
	const people, things = "user customer person member actor author student", `item movie film product book song track
		artist business venue event group club tag paper article page repo`
	a, b = strings.TrimSuffix(table.Word(a), "id"), strings.TrimSuffix(table.Word(b), "id")
	return table.OneOf(a, people) && table.OneOf(b, things) || table.OneOf(b, people) && table.OneOf(a, things)
}

func isLayerWord(header string) bool { return table.OneOf(table.Word(header), "layer layerid") }
