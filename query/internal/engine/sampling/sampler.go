package sampling

import (
	"iter"
	"slices"
)

// A sampler draws maps and reads the patterns that they induce, for one goroutine.
type sampler struct {
	drawer
	extender
	keys keyBatch
}

// batches draws a block of a mixture's samples, from a given root unless the
// source has tables of them. It yields the size of each batch, whose maps and
// keys are then in s.
func (s *sampler) batches(from *source, m *mixture, block int64, root uint32) iter.Seq[int] {
	return func(yield func(int) bool) {
		s.random = m.random.stream(uint64(block))
		for next, end := block*blockSize, min((block+1)*blockSize, m.drawn()); next < end; next += batchSize {
			count := int(min(end-next, batchSize))
			s.drawBatch(from, m, next, count, root)
			if !yield(count) {
				return
			}
		}
	}
}

func (s *sampler) drawBatch(from *source, m *mixture, first int64, count int, root uint32) {
	edges := ^skeleton(0) // those that all the batch's trees have
	for at := 0; at < count; {
		plan, _ := slices.BinarySearch(m.ends, first+int64(at)+1)
		end := int(min(m.ends[plan]-first, int64(count)))
		if roots := s.at[0][at:end]; from.roots != nil {
			s.drawRoots(roots, from.roots[plan])
		} else {
			for i := range roots {
				roots[i] = root
			}
		}
		s.draw(&from.plans[plan], at, end)
		at, edges = end, edges&from.plans[plan].edges
	}
	s.keys.induce(&s.drawer, from.layout, count, edges)
}
