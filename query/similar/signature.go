package similar

import (
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/cespare/xxhash/v2"

	"orbitcat/query/internal/counts"
	"orbitcat/query/internal/engine/tally"
)

// whole is the distance of vertices whose similarity is 0. Each orbit's term is
// cut to a whole number, so that distances are the same in any sequence of
// summing, and ties are true ties.
const whole = 1 << 54

// A value is a count c of an orbit whose share of all weights is w. The upper
// word of the product of its two numbers is in the units of whole.
type value struct {
	log   int64  // ln(c + 1) × 2^56
	scale uint64 // w / ln(c + 2) × 2^62
}

func newValue(count float64) value {
	return value{int64(math.Log(count+1) * (1 << 56)), uint64((1 << 62) / math.Log(count+2))}
}

func (a value) weighted(share float64) value { return value{a.log, uint64(float64(a.scale) * share)} }

// distance returns an orbit's term. It grows as either count moves away from the other.
func distance(a, b value) int64 {
	gap := a.log - b.log
	return term(max(gap, -gap), min(a.scale, b.scale))
}

func term(gap int64, scale uint64) int64 {
	product, _ := bits.Mul64(uint64(gap), scale)
	return int64(product)
}

// fromZero returns an orbit's term if the other count is 0.
func (a value) fromZero() int64 { return term(a.log, a.scale) }

// An entry is a count that is not zero.
type entry struct {
	value
	column int32
}

// entryBytes is the memory of an entry, and of its copy in an inverted index.
const entryBytes = 2 * 24

// signatures holds a graph's distinct signatures, which are numbered in the
// order of their first vertices.
type signatures struct {
	byVertex []int32
	first    []int32 // by signature: its first vertex
	next     []int32 // by vertex: the next with its signature, or -1

	entries []entry
	starts  []int32 // by signature
	ids     []int32 // of the table's columns, which the entries refer to until finish
}

func (s *signatures) len() int { return len(s.first) }

// of returns a signature's entries, sorted by column.
func (s *signatures) of(signature int32) []entry {
	return s.entries[s.starts[signature]:s.starts[signature+1]]
}

func newSignatures(t *counts.Table) *signatures {
	s := &signatures{byVertex: make([]int32, t.Rows()), next: make([]int32, t.Rows()), starts: []int32{0}, ids: t.IDs()}
	row := func(v int32) ([]int32, []tally.Count) {
		return t.Places[t.Starts[v]:t.Starts[v+1]], t.Counts[t.Starts[v]:t.Starts[v+1]]
	}
	latest := map[uint64]int32{} // by hash: a vertex
	var key []byte
	for v := range int32(t.Rows()) {
		places, cells := row(v)
		key = key[:0]
		for i, count := range cells {
			key = binary.LittleEndian.AppendUint64(key, count.Lo+uint64(places[i])<<40)
		}
		hash := xxhash.Sum64(key)
		u, met := latest[hash]
		latest[hash], s.next[v] = v, -1
		// Were two hashes to collide, a signature would merely be held twice.
		if otherPlaces, others := row(u); met && slices.Equal(places, otherPlaces) && slices.Equal(cells, others) {
			s.byVertex[v], s.next[u] = s.byVertex[u], v
			continue
		}
		s.byVertex[v], s.first = int32(len(s.first)), append(s.first, v)
		s.starts = append(s.starts, s.starts[len(s.starts)-1]+int32(len(cells)))
	}
	s.entries = make([]entry, 0, s.starts[s.len()])
	for _, v := range s.first {
		places, cells := row(v)
		for i, count := range cells {
			s.entries = append(s.entries, entry{newValue(counts.Float(count)), places[i]})
		}
	}
	return s
}

// finish gives the entries their columns among all that occur, and their weights.
func (s *signatures) finish(columns *counts.Columns, weights []float64) {
	columns.Places(s.ids)
	for i := range s.entries {
		e := &s.entries[i]
		e.column = s.ids[e.column]
		e.value = e.weighted(weights[e.column])
	}
}
