// Package sets searches the connected sets of a host's vertices. A Walker visits
// all of them. Survey and SurveyRows follow a few random paths of the same search,
// and so tell every engine and forecast how much work and how many rows a job has.
package sets

import (
	"context"
	"errors"
	"math"
	"math/bits"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// The places of vertices that are not in the queue.
const (
	fresh  = math.MaxInt32 // not linked to a placed vertex
	barred = -1            // an earlier root, whose sets are all counted
)

// pollSteps is the amount of work, about a millisecond's, between two looks at
// the context. Reading a link is one step, and an ending is endingSteps.
const (
	pollSteps   = 1 << 18
	endingSteps = 16
)

// A Walker visits connected sets of vertices by Wernicke's ESU, for one
// goroutine. The queue holds the root and the neighbours of the placed vertices,
// and each vertex that is placed comes later in it than the last.
//
// Package listing walks in the same way, but names what it meets in tries, which
// only pays where that recurs. Here a vertex carries its links itself.
type Walker struct {
	host    *host.Graph
	kind    graphlet.Kind
	memory  int64   // for a sorter
	states  []state // by vertex
	queue   []int32
	columns []column // beside the queue
	// A link is out<<outShift | in, by the colours of its arcs. In an undirected
	// host the two are equal, and outShift is 0.
	outShift, linkBits uint8

	order   int
	keys    *keys // of the order
	byOrder [graphlet.MaxOrder + 1]*keys
	classes classes

	ctx      context.Context
	err      error // ends the walk
	steps    int   // since the last poll
	left     int   // if not 0, the steps after which the walk gives up
	progress func(steps int64)
	claim    schedule.Claim
	depth    int // at which sets are claimed
}

var errGaveUp = errors.New("the walk is too long")

// A state is a vertex's place in the queue, and its class; see classes.
type state struct{ place, class int32 }

// A column is a vertex's colour and its links from the placed vertices.
type column struct {
	links  [graphlet.MaxOrder - 1]uint32
	colour uint16
}

// hash hashes a column with links from some placed vertices.
func (c *column) hash(placed int) uint64 {
	hash := uint64(c.colour)
	for _, link := range c.links[:placed] {
		hash = hash*0x100000001b3 + uint64(link)
	}
	return hash
}

// NewWalker returns a walker for roots of a kind. Each of its sorters, one for each
// order, may hold some bytes; 0 is no limit.
func NewWalker(kind graphlet.Kind, memory int64) *Walker { return &Walker{kind: kind, memory: memory} }

// Sorter returns the sorter of the current order, and the layout of its keys.
func (w *Walker) Sorter() (sorter.Sorter, *sorter.KeyLayout) { return w.keys.sorter, w.keys.KeyLayout }

// Enter readies the walker for a host.
func (w *Walker) Enter(g *host.Graph) {
	w.host, w.states = g, bulk.Resize(w.states, g.Len())
	w.linkBits = uint8(bits.Len(uint(len(g.EdgeLabels()))))
	if g.Directed() {
		w.outShift = w.linkBits
		w.linkBits *= 2
	}
	w.classes.colours = int32(len(g.VertexLabels()))
	for v := range w.states {
		w.states[v] = state{fresh, int32(g.Colour(int32(v)))}
	}
}

// Begin readies the walker for an order.
func (w *Walker) Begin(ctx context.Context, order int, progress func(int64)) {
	if w.byOrder[order] == nil {
		w.byOrder[order] = newKeys(w.host.Type(order), w.kind, w.outShift, w.memory)
	}
	w.ctx, w.err, w.progress = ctx, nil, progress
	w.order, w.keys, w.depth = order, w.byOrder[order], schedule.ClaimDepth(order, int(w.kind))
}

// Count adds the walker's share of the sets at a root to its sorter. For
// graphlets, each set is met from its first vertex in ranked.
func (w *Walker) Count(root tally.Root, ranked []int32, claim schedule.Claim) error {
	w.claim = claim
	if w.kind != graphlet.Graphlet {
		w.walk(root)
	}
	for _, v := range ranked {
		if w.err == nil {
			w.walk(tally.Root{U: v})
			w.states[v].place = barred
		}
	}
	for _, v := range ranked {
		w.states[v].place = fresh
	}
	w.flush()
	return w.err
}

// flush hands the waiting records to the sorter.
func (w *Walker) flush() {
	k := w.keys
	if w.err == nil {
		w.err = k.sorter.Add(w.ctx, k.records)
	}
	k.records = k.records[:0]
}

// poll reports whether the walk may go on after some more steps.
func (w *Walker) poll(steps int) bool {
	if w.steps += steps; w.steps >= pollSteps && w.err == nil {
		w.err = w.ctx.Err()
		if w.progress != nil {
			w.progress(int64(w.steps))
		}
		if w.left != 0 {
			if w.left -= w.steps; w.left <= 0 {
				w.err = errGaveUp
			}
		}
		w.steps = 0
	}
	return w.err == nil
}

func (w *Walker) enqueue(v int32) {
	w.states[v].place = int32(len(w.queue))
	w.queue, w.columns = append(w.queue, v), append(w.columns, column{colour: w.host.Colour(v)})
}

// truncate takes all but the first few vertices out of the queue.
func (w *Walker) truncate(length int) {
	for i, v := range w.queue[length:] {
		w.states[v] = state{fresh, int32(w.columns[length+i].colour)}
	}
	w.queue, w.columns = w.queue[:length], w.columns[:length]
}

// place makes the vertex at queue[at] the one at the given position of the set,
// and returns the length that the queue had.
func (w *Walker) place(at, position int) (before int) {
	before = len(w.queue)
	w.keys.setColumn(position, &w.columns[at])
	neighbours := w.host.Neighbours(w.queue[at])
	out, in := w.host.Arcs(w.queue[at])
	for i, v := range neighbours {
		s := &w.states[v]
		if int(s.place) <= at {
			continue
		}
		if s.place == fresh {
			w.enqueue(v)
		}
		w.columns[s.place].links[position] = uint32(out[i])<<(w.outShift&31) | uint32(in[i])
	}
	return before
}

// takeBack undoes place.
func (w *Walker) takeBack(at, position, before int) {
	w.truncate(before)
	if neighbours := w.host.Neighbours(w.queue[at]); len(neighbours) < before-at {
		for _, v := range neighbours {
			if place := int(w.states[v].place); place > at && place < before {
				w.columns[place].links[position] = 0
			}
		}
		return
	}
	for i := at + 1; i < before; i++ {
		w.columns[i].links[position] = 0
	}
}

// start queues the root's vertices and places all but the last, which is then
// at queue[size]. truncate(0) undoes it.
func (w *Walker) start(root tally.Root) (size int) {
	w.enqueue(root.U)
	if w.kind != graphlet.EdgeOrbit {
		return 0
	}
	w.enqueue(root.V)
	w.place(0, 0)
	if root.Colour != 0 {
		out, in := root.Arcs(w.host.Directed())
		w.columns[1].links[0] = uint32(out)<<w.outShift | uint32(in)
	}
	return 1
}

// walk counts the sets that hold the root and no barred vertex.
func (w *Walker) walk(root tally.Root) {
	size := w.start(root)
	w.extend(size, size, size+1)
	w.truncate(0)
}

// extend counts the sets whose next vertex is among queue[from:to], after size
// placed ones.
func (w *Walker) extend(size, from, to int) {
	for at := from; at < to && w.err == nil; at++ {
		switch {
		case size == w.depth && !w.claim.Next():
			continue
		case size+1 == w.order:
			w.addSingle(&w.columns[at], 1)
			continue
		}
		before := w.place(at, size)
		switch {
		case at+1 == len(w.queue):
		case size+2 == w.order:
			w.countSingles(at + 1)
		case size+3 == w.order:
			w.countPairs(at + 1)
		default:
			w.extend(size+1, at+1, len(w.queue))
		}
		w.poll(2 * (len(w.queue) - at))
		w.takeBack(at, size, before)
	}
}

// countSingles counts the ways to end a set with one vertex from queue[from:].
func (w *Walker) countSingles(from int) {
	for _, c := range w.group(from) {
		w.addSingle(&w.columns[c.first], uint64(c.end-c.start))
	}
	w.ungroup(from)
}

func (w *Walker) addSingle(c *column, count uint64) {
	w.keys.setColumn(w.order-1, c)
	w.keys.addForm(count)
	if len(w.keys.records) >= batchWords {
		w.flush()
	}
}
