package sorter

import (
	"context"
	"iter"
	"slices"
)

// A source is a sorted run that is being merged.
type source[R record] struct {
	block []R
	more  func() ([]R, error) // nil, or it returns no records, at the end
}

// refill makes sure of a record, and reports whether there is one.
func (s *source[R]) refill() (ok bool, err error) {
	if len(s.block) == 0 && s.more != nil {
		s.block, err = s.more()
	}
	return len(s.block) > 0, err
}

// merge yields, in blocks, the sums of the table and of others that are sorted too.
func (t *table[R]) merge(ctx context.Context, with []Sorter) iter.Seq2[[]uint64, error] {
	return func(yield func([]uint64, error) bool) {
		if len(with) == 0 && len(t.runs.levels) == 0 {
			yield(words(t.sorted), nil)
			return
		}
		var sources []*source[R]
		var total uint64
		for _, s := range append([]Sorter{t}, with...) {
			part := s.(*table[R])
			if total += part.total; total < part.total {
				yield(nil, ErrOverflow)
				return
			}
			sources = append(sources, &source[R]{block: part.sorted})
			for _, l := range part.runs.levels {
				sources = append(sources, sourcesOf[R](l)...)
			}
		}
		for block, err := range mergeSources(ctx, sources) {
			if !yield(words(block), err) {
				return
			}
		}
	}
}

// mergeSources yields, in blocks, the sums of the sources by key.
func mergeSources[R record](ctx context.Context, heap []*source[R]) iter.Seq2[[]R, error] {
	return func(yield func([]R, error) bool) {
		var failure error
		heap = slices.DeleteFunc(heap, func(s *source[R]) bool {
			ok, err := s.refill()
			if err != nil {
				failure = spillError(err)
			}
			return !ok
		})
		for i := len(heap)/2 - 1; i >= 0; i-- {
			siftDown(heap, i)
		}
		out := make([]R, 0, blockLen)
		for len(heap) > 0 && failure == nil {
			s := heap[0]
			switch r, n := &s.block[0], len(out); {
			case n > 0 && sameKey(r, &out[n-1]):
				out[n-1][len(*r)-1] += (*r)[len(*r)-1]
			case n < blockLen:
				out = append(out, *r)
			default:
				if !yield(out, nil) {
					return
				}
				out, failure = append(out[:0], *r), ctx.Err()
			}
			if s.block = s.block[1:]; len(s.block) == 0 {
				if ok, err := s.refill(); err != nil {
					failure = spillError(err)
					break
				} else if !ok {
					heap[0], heap = heap[len(heap)-1], heap[:len(heap)-1]
				}
			}
			siftDown(heap, 0)
		}
		yield(out, failure)
	}
}

func siftDown[R record](heap []*source[R], at int) {
	for child := 2*at + 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && less(&heap[child+1].block[0], &heap[child].block[0]) {
			child++
		}
		if !less(&heap[child].block[0], &heap[at].block[0]) {
			return
		}
		heap[at], heap[child] = heap[child], heap[at]
	}
}
