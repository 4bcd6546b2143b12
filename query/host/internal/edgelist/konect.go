package edgelist

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/text"
)

// readComments applies what KONECT's first lines declare: the kind of network, and
// "edges vertices vertices".
func readComments(f *draft.File, l *layout.TableLayout) error {
	g, comments, kind := f.Graphs[0], l.Sample.Comments, l.KONECT()
	if kind == nil && l.Format == "bipartite" {
		separateSides(f, [2]int64{})
		return nil
	}
	if kind == nil {
		// SNAP says this of undirected graphs too, so it is no declaration.
		g.CalledDirected = len(comments) > 0 && strings.HasPrefix(strings.ToLower(strings.TrimLeft(comments[0], "#% ")), "directed")
		return nil
	}
	f.Format, g.Direction = "konect", draft.Undirected
	if kind[0] == "asym" {
		g.Direction = draft.Directed
	}
	var sizes [2]int64
	if words := strings.Fields(comments[min(1, len(comments)-1)][1:]); len(words) == 3 && text.IsInteger(words[0]) {
		sizes[0], _ = text.Natural(words[1])
		sizes[1], _ = text.Natural(words[2])
	}
	twoSides := kind[0] == "bip" || l.Format == "bipartite"
	if !twoSides {
		sizes = [2]int64{max(sizes[0], sizes[1])}
	}
	if err := draft.CheckDeclared(sizes[0]+sizes[1], g.EdgeCount()); err != nil {
		return text.Errorf(2, "%w", err)
	}
	if twoSides {
		separateSides(f, sizes)
	} else if place := slices.Repeat([]int32{1}, g.Vertices); int64(g.Vertices) < sizes[0] && placeByNumber(g, place, sizes[0], 0) {
		g.Renumber(place)
		g.Vertices, g.IDs = int(sizes[0]), adjacency.Names{First: 1}
	}
	return nil
}

// placeByNumber reports whether the vertices marked in place are all numbered from 1
// to size, and if so gives them the places that follow first in that order.
func placeByNumber(g *draft.Graph, place []int32, size int64, first int) bool {
	for v, used := range place {
		if n, ok := g.IDs.Number(int32(v)); used != 0 && (!ok || n < 1 || int64(n) > size) {
			return false
		}
	}
	for v := range place {
		n, _ := g.IDs.Number(int32(v))
		place[v] = int32(first) + int32(n) - 1
	}
	return true
}

// separateSides makes sources and targets different vertices, even where they
// have the same id, and records their side.
func separateSides(f *draft.File, sizes [2]int64) {
	f.Noticef("the graph is bipartite and each side has its own ids, so vertices are named L1, L2, ... and R1, R2, ...")
	g := f.Graphs[0]
	place := [2][]int32{make([]int32, g.Vertices), make([]int32, g.Vertices)}
	for _, e := range g.All() {
		place[0][e.From], place[1][e.To] = 1, 1
	}
	names, left := []string{}, 0
	for side, prefix := range []string{"L", "R"} {
		if left = len(names); placeByNumber(g, place[side], sizes[side], left) {
			for n := range sizes[side] {
				names = append(names, prefix+strconv.FormatInt(n+1, 10))
			}
			continue
		}
		for v, used := range place[side] {
			if used != 0 {
				place[side][v] = int32(len(names))
				names = append(names, prefix+g.IDs.At(int32(v)))
			}
		}
	}
	for _, e := range g.All() {
		e.From, e.To = place[0][e.From], place[1][e.To]
	}
	g.Vertices, g.IDs, g.Listed = len(names), adjacency.Names{Text: names}, true
	g.SetSides(left)
}

// An event is the addition or the removal of an edge of a dynamic network.
type event struct {
	time    float64
	removal bool
}

func (c *chunk) addEvent(change, time []byte) error {
	sign, ok := text.Number(string(change))
	if !ok || sign != 1 && sign != -1 {
		return fmt.Errorf("in a dynamic network the third column is +1 or -1, not %s", text.Quote(change))
	}
	at, ok := text.Number(string(time))
	if !ok && len(time) > 0 {
		return fmt.Errorf("the time %s is not a number", text.Quote(time))
	}
	c.events = append(c.events, event{at, sign < 0})
	return nil
}

// keepLatest leaves the edges whose latest event is an addition. Events that fail
// --where never happened, so a condition on the time gives an earlier state.
func keepLatest(f *draft.File, chunks []*chunk) {
	g := f.Graphs[0]
	var events []event
	for _, c := range chunks {
		events = append(events, c.events...)
	}
	pairOf := func(e *draft.Edge) [2]int32 {
		if g.Direction == draft.Directed {
			return [2]int32{e.From, e.To}
		}
		return [2]int32{min(e.From, e.To), max(e.From, e.To)}
	}
	latest := make(map[[2]int32]int)
	for position, e := range g.All() {
		if before, ok := latest[pairOf(e)]; e.Colour != draft.Excluded && (!ok || events[before].time <= events[position].time) {
			latest[pairOf(e)] = position
		}
	}
	var edges []draft.Edge
	removed := 0
	for position, e := range g.All() {
		switch {
		case e.Colour == draft.Excluded, latest[pairOf(e)] == position && !events[position].removal:
			edges = append(edges, *e)
		case latest[pairOf(e)] == position:
			removed++
		}
	}
	g.Edges = [][]draft.Edge{edges}
	f.Noticef("the network is dynamic, and is read in its latest state, without %s", text.Count(removed, "removed edge", "removed edges"))
}
