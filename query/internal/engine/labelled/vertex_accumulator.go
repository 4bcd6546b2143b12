package labelled

import (
	"sync"
	"sync/atomic"

	"orbitcat/query/internal/bulk"
)

// flatLimitPerVertex is the most signatures for which an accumulator has a counter for each.
const flatLimitPerVertex = 128

// A vertexAccumulator sums one histogram for each vertex.
type vertexAccumulator struct {
	vertices int32
	size     uint64
	shared   bool     // several goroutines add to it
	flat     []uint64 // by vertex and key, or else
	hashed   []termMap
}

func newVertexAccumulator(vertices int32, size uint64, shared bool) *vertexAccumulator {
	p := &vertexAccumulator{vertices: vertices, size: size, shared: shared}
	if size <= flatLimitPerVertex {
		p.flat = bulk.Make[uint64](int(vertices) * int(size))
	} else {
		p.hashed = bulk.Make[termMap](int(vertices))
	}
	return p
}

func (p *vertexAccumulator) counters(v int32) []uint64 { return p.flat[uint64(v)*p.size:][:p.size] }

func (p *vertexAccumulator) add(v int32, terms histogram, memory *slab[term]) {
	switch {
	case p.flat == nil:
		p.hashed[v].add(terms, memory)
	case p.shared:
		counters := p.counters(v)
		for _, t := range terms {
			atomic.AddUint64(&counters[t.key], t.n)
		}
	default:
		counters := p.counters(v)
		for _, t := range terms {
			counters[t.key] += t.n
		}
	}
}

// prefetch reads v's counters ahead of an add; see prefetchKernels.
func (p *vertexAccumulator) prefetch(v int32) (sum uint64) {
	for key := uint64(0); p.flat != nil && key < p.size; key += 8 {
		sum += atomic.LoadUint64(&p.counters(v)[key])
	}
	return sum
}

// terms appends v's histogram, once all has been added.
func (p *vertexAccumulator) terms(dst histogram, v int32) histogram {
	if p.flat == nil {
		for _, t := range p.hashed[v].slots {
			if t.n != 0 {
				dst = append(dst, t)
			}
		}
		return dst
	}
	for key, n := range p.counters(v) {
		if n != 0 {
			dst = append(dst, term{uint64(key), n})
		}
	}
	return dst
}

// A termMap is a small hash table of terms.
type termMap struct {
	mu    sync.Mutex
	slots []term
	held  int
}

func (t *termMap) add(p histogram, memory *slab[term]) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, x := range p {
		if 4*t.held >= 3*len(t.slots) {
			old := t.slots
			t.slots, t.held = memory.take(max(8, 2*len(old))), 0
			for _, y := range old {
				if y.n != 0 {
					t.insert(y)
				}
			}
		}
		t.insert(x)
	}
}

func (t *termMap) insert(x term) {
	mask := uint64(len(t.slots) - 1)
	i := x.key * 0x9e3779b97f4a7c15 >> 32 & mask
	for t.slots[i].n != 0 && t.slots[i].key != x.key {
		i = (i + 1) & mask
	}
	if t.slots[i].n == 0 {
		t.held++
	}
	t.slots[i] = term{x.key, t.slots[i].n + x.n}
}
