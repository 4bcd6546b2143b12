package read

import (
	"fmt"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// checkPlausible warns of a graph that is unlikely to be the one meant, whatever its
// format and whatever the flags. It is for one graph whose lists have been built.
func (r *reader) checkPlausible(it *item) {
	if it.src.ofPoints { // its edges were made by a rule, and not read
		return
	}
	var warnings []string
	doubted := slices.ContainsFunc(it.src.notices, func(notice string) bool { return strings.HasPrefix(notice, draft.Warning+"read as") })
	switch {
	case doubted: // that warning already names a likelier reading
	case len(r.request.Where) > 0: // which may rightly leave lone edges, or all
		warnings = []string{it.collapsed()}
	default:
		warnings = []string{it.collapsed(), it.onlyLoneEdges(), it.complete()}
	}
	if r.Directed == Detect && !it.parts.Directed && it.Direction == draft.Unstated {
		warnings = append(warnings, it.lostArcs())
	}
	for _, warning := range warnings {
		if warning != "" {
			it.notices = append(it.notices, draft.Warning+warning)
		}
	}
}

// links returns the number of joined pairs.
func (it *item) links() int { return len(it.parts.Neighbours) / 2 }

// adviseEnds returns, for a list with further columns, how to choose other ends.
func (it *item) adviseEnds() string {
	if it.src.traits&hasEndColumns == 0 || len(it.src.file.Columns) <= 2 {
		return ""
	}
	return "; --source-column and --target-column choose other ends"
}

// onlyLoneEdges tells of a graph in which nearly no edge touches another, as when
// each id is joined to its own name.
func (it *item) onlyLoneEdges() string {
	const enough = 4
	if it.links() < enough || 10*it.Vertices < 18*it.links() {
		return ""
	}
	offsets, lone := it.parts.Offsets, 0
	degree := func(v int) int { return offsets[v+1] - offsets[v] }
	for v := range it.Vertices {
		if degree(v) == 1 && degree(int(it.parts.Neighbours[offsets[v]])) == 1 {
			lone++
		}
	}
	if 10*lone < 18*it.links() {
		return ""
	}
	return fmt.Sprintf("%d of the %d edges touch no other edge, as in a table of ids and names (which goes with --nodes)%s", lone/2, it.links(), it.adviseEnds())
}

// collapsed tells of many rows that leave few edges, as when the ends are categories.
// A log of contacts repeats each pair some dozens of times, but has many pairs.
func (it *item) collapsed() string {
	const enough, often, always = 50, 10, 200
	rows, edges := it.EdgeCount(), it.links()+it.dropped.Merged
	if rows < enough || rows < often*edges || rows < min(edges, always)*edges {
		return ""
	}
	return fmt.Sprintf("the %d edges listed are %s once loops and repeats are dropped%s", rows, text.Count(it.links(), "joined pair", "joined pairs"), it.adviseEnds())
}

// complete tells of a table of all pairs, such as one of correlations, whose
// values were meant to say which are edges.
func (it *item) complete() string {
	const enough = 8
	n, at := int64(it.Vertices), slices.IndexFunc(it.EdgeAttrs.List, (*draft.Attr).IsNumeric)
	if n < enough || int64(len(it.parts.Neighbours)) != n*(n-1) || it.edgeColours || at < 0 || it.parts.Directed && slices.Contains(it.parts.Out, 0) ||
		slices.ContainsFunc(it.src.notices, func(notice string) bool { return strings.Contains(notice, "pass --where") }) {
		return ""
	}
	return "every two vertices are joined; if a value says which pairs are edges, pass a test such as --where " +
		text.Argument(strings.TrimPrefix(it.EdgeAttrs.List[at].Name, "column ")+">0")
}

// lostArcs tells of pairs that are listed in both directions, in a file that looks directed.
// An undirected file lists each pair once, or else all both ways with the same values;
// a log of undirected events repeats a pair in the same direction as often as in the other.
// A very few pairs that go both ways are more likely slips.
func (it *item) lostArcs() string {
	signs := it.Signs
	if it.dropped.Repeats+it.dropped.Merged == 0 || signs == (draft.DirectionSigns{}) && !it.BothWays || it.Symmetric {
		return ""
	}
	pairs, bothWays, repeated := it.samplePairs()
	if bothWays == 0 || 50*bothWays < pairs {
		return ""
	}
	some := 20*bothWays >= pairs && 20*bothWays <= 19*pairs
	eachOnce := 4*repeated < bothWays
	if signs.Words && bothWays < pairs || some && (it.BothWays || signs.Values && eachOnce) || signs.UnequalValues && eachOnce {
		return fmt.Sprintf("read as undirected, so the two arcs of %.0f%% of the pairs became one edge, but the file looks directed; pass --directed, or --undirected if it is not",
			100*float64(bothWays)/float64(pairs))
	}
	return ""
}

// samplePairs returns, for a fixed sample of the joined pairs, their number, how many are
// listed in both directions, and how many are listed twice in one.
func (it *item) samplePairs() (pairs, bothWays, repeated int) {
	const wanted = 4096
	const forward, backward, again = 1, 2, 4
	limit := ^uint64(0) / uint64(it.links()/wanted+1)
	seen := make(map[uint64]uint8)
	for _, run := range it.Edges {
		for _, e := range run {
			pair, way := uint64(min(e.From, e.To))<<32|uint64(max(e.From, e.To)), uint8(forward)
			if pair*0x9e3779b97f4a7c15 > limit || e.From == e.To {
				continue
			}
			if e.From > e.To {
				way = backward
			}
			if seen[pair]&way != 0 {
				way |= again
			}
			seen[pair] |= way
		}
	}
	for _, ways := range seen {
		if ways&(forward|backward) == forward|backward {
			bothWays++
		}
		if ways&again != 0 {
			repeated++
		}
	}
	return len(seen), bothWays, repeated
}
