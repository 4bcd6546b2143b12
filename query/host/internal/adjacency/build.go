package adjacency

import (
	"slices"
	"sort"
	"sync"

	"orbitcat/query/internal/bulk"
)

// Each thread counts in an array as long as the vertices, so it needs enough
// edges to pay for that and for waking it.
const (
	maxThreads     = 8
	edgesPerThread = 100_000
)

// Build returns the lists of at most MaxEdges edges, which come in any number
// of runs and whose ends must be in range.
//
// No list is ever sorted. The edges are dealt into a bucket for their higher
// end, where repeats meet. Emptying the buckets in order fills the part of each
// list above its vertex in order, and walking those parts fills the rest.
func Build[E anyEdge](job Job, runs ...[]E) (Lists, Dropped) {
	edges := 0
	for _, run := range runs {
		edges += len(run)
	}
	threads := max(min(job.Threads, maxThreads, edges/edgesPerThread, edges/(job.Vertices+1)), 1)
	b := &builder{Job: job, shares: make([]share, threads)}
	b.Plain = !job.Directed && !job.Coloured
	for t := range b.shares {
		b.shares[t].next = bulk.Make[uint32](job.Vertices)
	}
	deal(b, split(runs, threads, edges))
	b.mergeRepeats()
	b.fillHigher()
	b.fillLower()
	b.Lists.Directed = job.Directed
	dropped := Dropped{Loops: edges - len(b.lower)}
	for _, s := range b.shares {
		dropped.Repeats, dropped.Merged = dropped.Repeats+s.repeats, dropped.Merged+s.merged
	}
	return b.Lists, dropped
}

// A builder holds each edge in the bucket of its higher end.
type builder struct {
	Job
	Lists
	starts  []uint32 // of each bucket, and of the next
	sizes   []uint32 // of each bucket, without its repeats
	lower   []int32
	colours []link // beside lower; nil for a plain graph
	shares  []share
	combine sync.Mutex
}

// A link has the colours of the arcs from the lower end and from the higher.
type link [2]uint16

// A share is what one thread has to itself.
type share struct {
	next            []uint32 // by vertex: first a count, then where the thread writes
	first, end      int      // its buckets
	repeats, merged int
}

// together calls do for 0..n-1, each on a thread.
func together(n int, do func(t int)) {
	var others sync.WaitGroup
	for t := 1; t < n; t++ {
		others.Go(func() { do(t) })
	}
	do(0)
	others.Wait()
}

// split cuts the runs into parts with equal numbers of edges, keeping their order.
func split[E any](runs [][]E, parts, edges int) [][][]E {
	out, size, done := make([][][]E, parts), edges/parts+1, 0
	for _, run := range runs {
		for len(run) > 0 {
			n := min(len(run), size-done%size)
			out[done/size] = append(out[done/size], run[:n])
			run, done = run[n:], done+n
		}
	}
	return out
}

// reserve turns the threads' counts for vertex v into places that follow one
// another from at, and returns the place after them.
func (b *builder) reserve(v int, at uint32) uint32 {
	for t := range b.shares {
		next := &b.shares[t].next[v]
		*next, at = at, at+*next
	}
	return at
}

// deal puts the edges into their buckets, where they keep their order.
func deal[E anyEdge](b *builder, parts [][][]E) {
	together(len(parts), func(t int) {
		next := b.shares[t].next
		for _, run := range parts[t] {
			for i := range run {
				if e := Edge(run[i]); e.From != e.To {
					next[max(e.From, e.To)]++
				}
			}
		}
	})
	b.starts = bulk.Make[uint32](b.Vertices + 1)
	for v := range b.Vertices {
		b.starts[v+1] = b.reserve(v, b.starts[v])
	}
	b.lower = bulk.Make[int32](int(b.starts[b.Vertices]))
	if !b.Plain {
		b.colours = bulk.Make[link](len(b.lower))
	}
	together(len(parts), func(t int) {
		next, lower, colours := b.shares[t].next, b.lower, b.colours
		var sides uint32 // 1 if an arc from the higher end has its own side of a link
		if b.Job.Directed {
			sides = 1
		}
		for _, run := range parts[t] {
			for i := range run {
				e := Edge(run[i])
				if e.From == e.To {
					continue
				}
				high := max(e.From, e.To)
				at := next[high]
				lower[at], next[high] = e.From^e.To^high, at+1
				if colours != nil {
					if !b.Coloured {
						e.Colour = 1
					}
					colours[at][uint32(e.To-e.From)>>31&sides] = e.Colour
				}
			}
		}
	})
}

// mergeRepeats leaves one entry for each pair at the start of its bucket, and
// has each thread count for each vertex its higher neighbours.
func (b *builder) mergeRepeats() {
	b.sizes = bulk.Make[uint32](b.Vertices)
	for t := range b.shares {
		s, limit := &b.shares[t], uint32(uint64(len(b.lower))*uint64(t+1)/uint64(len(b.shares)))
		if t > 0 {
			s.first = b.shares[t-1].end
		}
		s.end, _ = slices.BinarySearch(b.starts, limit)
	}
	together(len(b.shares), func(t int) {
		s := &b.shares[t]
		clear(s.next)
		if marks := bulk.Make[int32](s.end); b.Plain {
			b.dropPlain(s, marks)
		} else {
			b.mergeColoured(s, marks)
		}
	})
}

// dropPlain marks a vertex with the last bucket that it was seen in. Marks
// start as 0, whose bucket is empty.
func (b *builder) dropPlain(s *share, seen []int32) {
	higher, repeats := s.next, 0
	for v := int32(s.first); v < int32(s.end); v++ {
		bucket, kept := b.lower[b.starts[v]:b.starts[v+1]], uint32(0)
		for _, u := range bucket {
			fresh := uint32(0)
			if seen[u] != v {
				fresh = 1
			}
			seen[u], bucket[kept] = v, u
			higher[u] += fresh
			kept += fresh
		}
		b.sizes[v], repeats = kept, repeats+len(bucket)-int(kept)
	}
	s.repeats = repeats
}

// mergeColoured marks a vertex with where in its bucket it was last put. A stale
// mark fails the check against the bucket.
func (b *builder) mergeColoured(s *share, place []int32) {
	higher := s.next
	for v := s.first; v < s.end; v++ {
		bucket, colours, kept := b.lower[b.starts[v]:b.starts[v+1]], b.colours[b.starts[v]:b.starts[v+1]], int32(0)
		for i, u := range bucket {
			if at := place[u]; at < kept && bucket[at] == u {
				b.merge(s, &colours[at], colours[i])
				continue
			}
			place[u], bucket[kept], colours[kept] = kept, u, colours[i]
			higher[u]++
			kept++
		}
		b.sizes[v] = uint32(kept)
	}
}

// merge adds to a link one more arc.
func (b *builder) merge(s *share, l *link, arc link) {
	side := 0
	if arc[0] == 0 {
		side = 1
	}
	have, next := l[side], arc[side]
	if have == 0 {
		l[side] = next
		return
	}
	if have != next && b.Combine != nil {
		b.combine.Lock()
		l[side] = b.Combine(have, next)
		b.combine.Unlock()
	}
	if l[side] == have {
		s.repeats++
	} else {
		s.merged++
	}
}

// fillHigher makes the lists, and writes into each the neighbours above its vertex.
func (b *builder) fillHigher() {
	offsets, widest := bulk.Make[int](b.Vertices+1), 0
	for v, size := range b.sizes {
		offsets[v+1] = int(b.reserve(v, uint32(offsets[v])+size))
		widest = max(widest, offsets[v+1]-offsets[v])
	}
	b.Offsets, b.Neighbours = offsets, bulk.Make[int32](offsets[b.Vertices])
	if b.Plain {
		b.Out = slices.Repeat([]uint16{1}, widest)
	} else {
		b.Out = bulk.Make[uint16](len(b.Neighbours))
	}
	back := 0
	b.In = b.Out
	if b.Job.Directed {
		b.In, back = bulk.Make[uint16](len(b.Neighbours)), 1
	}
	together(len(b.shares), func(t int) {
		s, list, out, in := b.shares[t], b.Neighbours, b.Out, b.In
		for v := s.first; v < s.end; v++ {
			start := b.starts[v]
			bucket := b.lower[start : start+b.sizes[v]]
			if b.Plain {
				for _, u := range bucket {
					list[s.next[u]] = int32(v)
					s.next[u]++
				}
				continue
			}
			for i, c := range b.colours[start:][:len(bucket)] {
				at := s.next[bucket[i]]
				list[at], out[at], in[at] = int32(v), c[0], c[back&1]
				s.next[bucket[i]] = at + 1
			}
		}
	})
}

// fillLower writes into each list the neighbours below its vertex. Two threads
// need no counts for that: one takes the low vertices and fills from the front,
// and the other takes the rest, descending, and fills from the back.
func (b *builder) fillLower() {
	n, threads, middle := b.Vertices, min(len(b.shares), 2), b.Vertices
	if threads == 2 {
		below := b.starts // free again; now the sums of the sizes
		for v, size := range b.sizes {
			below[v+1] = below[v] + size
		}
		middle = sort.Search(n, func(u int) bool { return b.Offsets[u]-int(below[u]) >= int(below[n]/2) })
	}
	together(threads, func(t int) {
		next, list, out, in := b.shares[t].next, b.Neighbours, b.Out, b.In
		first, end, step := 0, middle, 1
		if t == 1 {
			first, end, step = n-1, middle-1, -1
		}
		for v := range next {
			next[v] = uint32(b.Offsets[v]) + uint32(t)*(b.sizes[v]-1)
		}
		for u := first; u != end; u += step {
			from := b.Offsets[u] + int(b.sizes[u])
			if b.Plain {
				for _, v := range list[from:b.Offsets[u+1]] {
					list[next[v]] = int32(u)
					next[v] += uint32(step)
				}
				continue
			}
			for i, v := range list[from:b.Offsets[u+1]] {
				at := next[v]
				list[at], out[at], in[at] = int32(u), in[from+i], out[from+i]
				next[v] = at + uint32(step)
			}
		}
	})
}
