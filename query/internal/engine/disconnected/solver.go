package disconnected

import (
	"context"
	"fmt"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
)

// productLimit bounds the products at one root or in one host, each of which
// may be a pattern of its own that takes some hundred bytes.
const productLimit = 1 << 24

// A total is a graphlet, connected or not, and its count in the host.
type total struct {
	form  graphlet.Form
	count wide
}

// A census lists the graphlets that occur in a host, by ascending order.
type census struct {
	totals []total
	ends   [graphlet.MaxOrder + 1]int // by order: the number of totals up to it
}

// A solver derives the counts of all patterns from those of the connected ones.
//
// Take a connected pattern A, with the roots if there are any, and any graphlet
// B. count(A) × count(B) is the number of pairs of an occurrence of each. The
// vertices of a pair induce either the disjoint union of A and B, or a pattern
// in which they overlap or are linked:
//
//	(A)  (B)      (A)--(B)      (A(  )B)
//
// The second has fewer components than the union and the third fewer vertices.
// So in that sequence each pattern's count is final when its turn comes, and is
// then taken from the unions of its covers. What remains for a union is its
// count times the number of its components that can be A: all of them for a
// graphlet, and one for an orbit.
type solver struct {
	patterns
	sums []sum // by id
	// queues holds the patterns with a sum, by order and number of components.
	queues [graphlet.MaxOrder + 1][graphlet.MaxOrder + 1][]id
}

type sum struct {
	value  wide
	queued bool
}

// sumOf returns a pattern's sum, which is valid until the next call.
func (s *solver) sumOf(pattern id) *wide {
	s.sums = bulk.AtLeast(s.sums, len(s.facts))
	sum := &s.sums[pattern]
	if !sum.queued {
		queue := &s.queues[s.facts[pattern].order][s.facts[pattern].components]
		*queue, sum.queued = append(*queue, pattern), true
	}
	return &sum.value
}

// reset clears the sums, and forgets the patterns too if there are many.
func (s *solver) reset() {
	for order := range s.queues {
		for components, queue := range s.queues[order] {
			for _, pattern := range queue {
				s.sums[pattern] = sum{}
			}
			s.queues[order][components] = queue[:0]
		}
	}
	if s.table.Trim() {
		s.facts = s.facts[:0]
	}
}

// solve visits the patterns of one order that occur, with their counts. The
// sums of the connected patterns must be set, the lower orders solved, and the
// host's census known for the orders that can go with a connected pattern.
func (s *solver) solve(ctx context.Context, order int, host *census, visit func(id, *wide)) error {
	if err := s.multiply(ctx, order, host); err != nil {
		return err
	}
	for components := 1; components <= order; components++ {
		for i, pattern := range s.queues[order][components] {
			if i%256 == 255 && ctx.Err() != nil {
				return ctx.Err()
			}
			count := &s.sums[pattern].value
			if count.isZero() {
				continue
			}
			if s.kind == graphlet.Graphlet {
				count.divide(uint64(components))
			}
			visit(pattern, count)
			final := *count
			for _, union := range s.covers(pattern) {
				s.sumOf(union).subtract(&final)
			}
		}
	}
	return nil
}

// multiply adds every product of the given order to its union.
func (s *solver) multiply(ctx context.Context, order int, host *census) error {
	const batch = 1 << 12 // products between looks at the context
	var products int64
	for size := 1; size < order; size++ {
		products += int64(len(s.queues[size][1])) * int64(host.ends[order-size]-host.ends[order-size-1])
	}
	if products > productLimit {
		return fmt.Errorf("too many disconnected patterns of order %d occur: up to %d, and at most %d can be held; "+
			"count connected patterns, or use a lower order or fewer colours", order, products, productLimit)
	}
	for size := 1; size < order; size++ {
		for _, pattern := range s.queues[size][1] {
			count := s.sums[pattern].value
			for from, end := host.ends[order-size-1], host.ends[order-size]; from < end; from += batch {
				if err := ctx.Err(); err != nil {
					return err
				}
				to := min(end, from+batch)
				for i, union := range s.unions(pattern, host.totals[:to])[from:to] {
					s.sumOf(union).addProduct(&count, &host.totals[from+i].count)
				}
			}
		}
	}
	return nil
}
