package listing

import (
	"context"
	"math"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// The places of vertices that are not in the queue.
const (
	fresh  = math.MaxInt32 // not linked to a placed vertex
	barred = -1            // an earlier root, whose sets are all counted
)

// pollEvery is the amount of work, about a millisecond's, between two looks at
// the context.
const pollEvery = 1 << 17

// A walker visits connected sets of vertices, for one goroutine.
//
// The queue holds the root and the neighbours of the placed vertices, in the
// order of their discovery. The next vertex to be placed always comes later in
// the queue than the last, so each set has just one sequence of placements
// (Wernicke's ESU). Hence a vertex can still join the set exactly if its place
// is greater than that of the last placed vertex.
type walker struct {
	host *host.Graph
	trie
	states []state // by vertex
	queue  []int32
	undo   []change
	placed [graphlet.MaxOrder]int32
	order  int

	classes classes
	sums    sums
	matrix  *orbitMatrix // if not nil, it takes the counts in place of sums

	memory  int64 // that it may hold, or 0
	ctx     context.Context
	err     error // ends the walk
	work    int   // since the last poll
	scanned int64 // steps of the bulk count that progress has not heard of
	share   share
}

type state struct{ place, column int32 }

// A change is the column that a vertex had before a placement.
type change struct{ vertex, column int32 }

// A mark is a point to which placements can be taken back.
type mark struct{ queue, undo int }

func newWalker(g *host.Graph, kind graphlet.Kind) *walker {
	w := &walker{trie: newTrie(g)}
	w.sums.kind = kind
	w.enter(g)
	return w
}

// enter moves the walker to a host of the type that its trie is for.
func (w *walker) enter(g *host.Graph) {
	w.host, w.states = g, slices.Grow(w.states[:0], g.Len())[:g.Len()]
	for v := range w.states {
		w.states[v] = state{fresh, int32(g.Colour(int32(v)))}
	}
}

// poll reports whether the walk may go on after some more work.
func (w *walker) poll(work int) bool {
	if w.work += work; w.work >= pollEvery {
		w.checkIn()
	}
	return w.err == nil
}

func (w *walker) checkIn() {
	w.work, w.err = 0, w.ctx.Err()
	if w.memory > 0 && w.bytes() > w.memory {
		w.err = tally.ErrMemory
	}
	if w.share.progress != nil {
		w.share.progress(w.scanned)
		w.scanned = 0
	}
}

// bytes returns about what the walker's memos take, with what its users memoise.
func (w *walker) bytes() int64 {
	nodes := len(w.sums.byLeaf) + len(w.prefixes.keys) + len(w.columns.keys)
	return int64(nodeBytes*nodes + formBytes(w.order, w.directed)*w.sums.Table.Len())
}

// place makes the vertex at queue[at] the one at the given position of the set.
func (w *walker) place(at, position int) mark {
	before := mark{len(w.queue), len(w.undo)}
	w.placed[position] = w.queue[at]
	neighbours := w.host.Neighbours(w.queue[at])
	out, in := w.host.Arcs(w.queue[at])
	// Neighbours often have the same column and link as the one before.
	var column, linked int32
	var link uint32
	for i, v := range neighbours {
		s := &w.states[v]
		if int(s.place) <= at {
			continue
		}
		if s.place == fresh {
			s.place = int32(len(w.queue))
			w.queue = append(w.queue, v)
		}
		if l := w.link(out[i], in[i]); l != link || s.column != column {
			column, link, linked = s.column, l, w.linked(s.column, position, l)
		}
		w.undo = append(w.undo, change{v, s.column})
		s.column = linked
	}
	w.work += len(neighbours)
	return before
}

func (w *walker) takeBack(to mark) {
	for _, c := range slices.Backward(w.undo[to.undo:]) {
		w.states[c.vertex].column = c.column
	}
	for _, v := range w.queue[to.queue:] {
		w.states[v].place = fresh
	}
	w.queue, w.undo = w.queue[:to.queue], w.undo[:to.undo]
}

func (w *walker) columnAt(at int) int32 { return w.states[w.queue[at]].column }

// start queues the root's vertices and places all but the last, which is then
// at queue[size]. takeBack(mark{}) undoes it.
func (w *walker) start(root tally.Root, kind graphlet.Kind) (prefix int32, size int) {
	w.queue = append(w.queue, root.U)
	w.states[root.U].place = 0
	if kind != graphlet.EdgeOrbit {
		return emptyPrefix, 0
	}
	w.queue = append(w.queue, root.V)
	w.states[root.V].place = 1
	w.place(0, 0)
	if root.Colour != 0 {
		s := &w.states[root.V]
		w.undo = append(w.undo, change{root.V, s.column})
		s.column = w.linked(int32(w.host.Colour(root.V)), 0, w.link(root.Arcs(w.directed)))
	}
	return w.extended(emptyPrefix, w.columnAt(0)), 1
}

// walk counts the sets of w.order vertices that hold the root and no barred vertex.
func (w *walker) walk(root tally.Root, kind graphlet.Kind) {
	if len(w.prefixes.keys)+len(w.columns.keys) > memoLimit {
		w.forgetTrie()
	}
	prefix, size := w.start(root, kind)
	w.extend(prefix, size, size, size+1)
	w.takeBack(mark{})
}

// extend counts the sets whose next vertex is among queue[from:to], after the
// size vertices of the prefix.
func (w *walker) extend(prefix int32, size, from, to int) {
	for at := from; at < to && w.poll(1); at++ {
		if size == w.share.position && !w.share.Next() {
			continue
		}
		if size+1 == w.order {
			w.add(key{parent: prefix, step: w.columnAt(at)}, 1)
			continue
		}
		longer := w.extended(prefix, w.columnAt(at))
		before := w.place(at, size)
		switch {
		case size+3 != w.order:
			w.extend(longer, size+1, at+1, len(w.queue))
		case w.matrix != nil:
			w.creditPairs(longer, at+1)
		default:
			w.countPairs(longer, at+1)
		}
		w.takeBack(before)
	}
}
