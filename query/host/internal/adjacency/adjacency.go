// Package adjacency turns edges into sorted adjacency lists in linear time. It
// holds the parts of a host graph that package host and its readers share.
package adjacency

import "slices"

// An Edge joins two vertices. Its colour counts from 1.
type Edge struct {
	From, To int32
	Colour   uint16
}

// Lists gives each vertex its neighbours in either direction, ascending.
type Lists struct {
	Directed   bool
	Offsets    []int
	Neighbours []int32

	// Out and In hold the colours of the arcs from and to the vertex, beside
	// Neighbours. They are one slice if the graph is undirected. If Plain is
	// set, they hold only as many ones as the largest degree needs.
	Out, In []uint16
	Plain   bool
}

// Dropped counts the edges that Build left out.
type Dropped struct {
	Loops   int
	Repeats int // parallel to an earlier edge, without changing its colour
	Merged  int // parallel to an earlier edge, changing its colour
}

// A Job says how Build treats its edges.
type Job struct {
	Vertices int
	Directed bool
	Coloured bool // if not, every edge has colour 1 whatever it says

	// Combine gives the colour of an edge that has a parallel one of another
	// colour. If it is nil, the first colour stands.
	Combine func(have, next uint16) uint16
}

// anyEdge lets package host pass its own edge type without a copy.
type anyEdge interface {
	~struct {
		From, To int32
		Colour   uint16
	}
}

// Build returns the lists of the edges, which come in any number of runs and
// whose ends must be in range.
//
// No list is ever sorted. The edges are dealt into a bucket for their higher
// end, where repeats meet. Emptying the buckets in order fills the part of each
// list above its vertex in order, and walking those parts fills the rest.
func Build[E anyEdge](job Job, runs ...[]E) (Lists, Dropped) {
	b := buckets{job: job, ends: make([]int, job.Vertices+1)}
	deal(&b, runs)
	l := Lists{Directed: job.Directed, Plain: !job.Directed && !job.Coloured, Offsets: make([]int, job.Vertices+1)}
	scratch := make([]int32, job.Vertices)
	if l.Plain {
		b.dropRepeats(scratch, l.Offsets[1:])
	} else {
		b.mergeRepeats(scratch, l.Offsets[1:])
	}
	b.fill(&l)
	return l, b.dropped
}

// buckets holds each edge under its higher end.
type buckets struct {
	job     Job
	ends    []int // bucket v ends at ends[v] and starts where the last one ends
	lower   []int32
	colours []link // beside lower; nil for a plain graph
	dropped Dropped
}

// A link has the colours of the arcs from the lower end and from the higher.
type link [2]uint16

func deal[E anyEdge](b *buckets, runs [][]E) {
	next, loops := b.ends, 0
	for _, run := range runs {
		for i := range run {
			if e := Edge(run[i]); e.From != e.To {
				next[max(e.From, e.To)+1]++
			} else {
				loops++
			}
		}
	}
	b.dropped.Loops = loops
	for v := 1; v < len(next); v++ {
		next[v] += next[v-1]
	}
	lower := make([]int32, next[len(next)-1])
	b.lower = lower
	if !b.job.Directed && !b.job.Coloured {
		for _, run := range runs {
			for i := range run {
				if e := Edge(run[i]); e.From != e.To {
					high := max(e.From, e.To)
					lower[next[high]] = min(e.From, e.To)
					next[high]++
				}
			}
		}
		return
	}
	b.colours = make([]link, len(lower))
	for _, run := range runs {
		for i := range run {
			e := Edge(run[i])
			if e.From == e.To {
				continue
			}
			if !b.job.Coloured {
				e.Colour = 1
			}
			high, side := max(e.From, e.To), uint32(0)
			if b.job.Directed {
				side = uint32(e.To-e.From) >> 31
			}
			at := next[high]
			lower[at], b.colours[at][side&1] = min(e.From, e.To), e.Colour
			next[high]++
		}
	}
}

// dropRepeats closes up the buckets of a plain graph, and counts for each
// vertex its higher neighbours. seen starts as zeros.
func (b *buckets) dropRepeats(seen []int32, higher []int) {
	lower, start, kept := b.lower, 0, 0
	for v := range int32(len(seen)) {
		for _, u := range lower[start:b.ends[v]] {
			fresh := 0
			if seen[u] != v { // v is not 0, whose bucket is empty
				fresh = 1
			}
			seen[u], lower[kept] = v, u
			higher[u] += fresh
			kept += fresh
		}
		start, b.ends[v] = b.ends[v], kept
	}
	b.dropped.Repeats = len(lower) - kept
}

// mergeRepeats is dropRepeats with colours. place remembers where in its
// bucket a vertex was last put; a stale entry fails the check against lower.
func (b *buckets) mergeRepeats(place []int32, higher []int) {
	lower, colours, start, kept := b.lower, b.colours, 0, 0
	for v := range place {
		first := kept
		for i := start; i < b.ends[v]; i++ {
			u := lower[i]
			if at := first + int(place[u]); at < kept && lower[at] == u {
				b.merge(&colours[at], colours[i])
				continue
			}
			place[u], lower[kept], colours[kept] = int32(kept-first), u, colours[i]
			higher[u]++
			kept++
		}
		start, b.ends[v] = b.ends[v], kept
	}
}

// merge adds to a link one more arc.
func (b *buckets) merge(l *link, arc link) {
	side := 0
	if arc[0] == 0 {
		side = 1
	}
	have, next := l[side], arc[side]
	if have == 0 {
		l[side] = next
		return
	}
	if have != next && b.job.Combine != nil {
		l[side] = b.job.Combine(have, next)
	}
	if l[side] == have {
		b.dropped.Repeats++
	} else {
		b.dropped.Merged++
	}
}

// fill writes the lists. On entry l.Offsets[v+1] counts v's higher neighbours.
func (b *buckets) fill(l *Lists) {
	n, offsets := b.job.Vertices, l.Offsets
	widest, start := 0, 0
	for v := range n {
		degree := b.ends[v] - start + offsets[v+1]
		start, offsets[v+1], widest = b.ends[v], offsets[v]+degree, max(widest, degree)
	}
	list := make([]int32, offsets[n])
	l.Neighbours = list
	if l.Plain {
		l.Out = slices.Repeat([]uint16{1}, widest)
	} else {
		l.Out = make([]uint16, len(list))
	}
	l.In = l.Out
	if l.Directed {
		l.In = make([]uint16, len(list))
	}
	out, in, back := l.Out, l.In, 0
	if l.Directed {
		back = 1
	}

	// A bucket's end is not needed once the bucket is empty, so its slot then
	// serves as the vertex's write position.
	next := b.ends
	start = 0
	for v := range n {
		end := b.ends[v]
		next[v] = offsets[v] + end - start
		if l.Plain {
			for _, u := range b.lower[start:end] {
				list[next[u]] = int32(v)
				next[u]++
			}
		} else {
			for i, u := range b.lower[start:end] {
				at, c := next[u], b.colours[start+i]
				list[at], out[at], in[at] = int32(v), c[0], c[back]
				next[u]++
			}
		}
		start = end
	}
	copy(next, offsets)
	for u := range n {
		// All of u's lower neighbours have come, so its higher ones start here.
		from := next[u]
		if l.Plain {
			for _, v := range list[from:offsets[u+1]] {
				list[next[v]] = int32(u)
				next[v]++
			}
			continue
		}
		for i, v := range list[from:offsets[u+1]] {
			at := next[v]
			list[at], out[at], in[at] = int32(u), in[from+i], out[from+i]
			next[v]++
		}
	}
}

// FirstRepeat returns the index of the first edge that is parallel to an
// earlier one, or -1. It is slow, and serves to word an error.
func FirstRepeat[E anyEdge](edges []E, directed bool) int {
	seen := make(map[[2]int32]bool)
	for i := range edges {
		e := Edge(edges[i])
		pair := [2]int32{e.From, e.To}
		if !directed && e.From > e.To {
			pair = [2]int32{e.To, e.From}
		}
		if seen[pair] {
			return i
		}
		seen[pair] = true
	}
	return -1
}
