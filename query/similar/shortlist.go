package similar

import (
	"cmp"
	"math"
	"slices"
)

// A shortlist keeps the nearest of the vertices that it is offered.
type shortlist struct {
	signatures *signatures
	size       int
	but        int32 // a vertex that is not wanted, or -1

	// heap has the farthest first, and is no heap until it is full.
	heap []candidate
}

type candidate struct {
	distance int64
	vertex   int32
}

func (c candidate) compare(other candidate) int {
	if c.distance != other.distance {
		return cmp.Compare(c.distance, other.distance)
	}
	return cmp.Compare(c.vertex, other.vertex)
}

// limit returns the distance past which an offer is in vain.
func (s *shortlist) limit() int64 {
	if len(s.heap) < s.size {
		return math.MaxInt64
	}
	return s.heap[0].distance
}

// offer offers the vertices that have a signature.
func (s *shortlist) offer(signature int32, distance int64) {
	for v := s.signatures.first[signature]; v >= 0; v = s.signatures.next[v] {
		switch c := (candidate{distance, v}); {
		case v == s.but:
		case len(s.heap) < s.size:
			if s.heap = append(s.heap, c); len(s.heap) == s.size {
				slices.SortFunc(s.heap, func(a, b candidate) int { return b.compare(a) })
			}
		case c.compare(s.heap[0]) < 0:
			s.replaceFarthest(c)
		default:
			return
		}
	}
}

func (s *shortlist) replaceFarthest(c candidate) {
	at := 0
	for child := 1; child < len(s.heap); at, child = child, 2*child+1 {
		if child+1 < len(s.heap) && s.heap[child+1].compare(s.heap[child]) > 0 {
			child++
		}
		if s.heap[child].compare(c) < 0 {
			break
		}
		s.heap[at] = s.heap[child]
	}
	s.heap[at] = c
}

// drain empties the list into the matches of a vertex, the nearest first.
func (s *shortlist) drain(matches []Match, vertex int32) {
	slices.SortFunc(s.heap, candidate.compare)
	for i, c := range s.heap {
		matches[i] = Match{vertex, c.vertex, float64(whole-c.distance) / whole}
	}
	s.heap = s.heap[:0]
}
