package find

import (
	"cmp"
	"iter"
	"math/rand/v2"
	"slices"
)

// Sample yields n of some instances, or all if there are no more, in their own sequence.
// Each set of n is equally likely, and the same seed gives the same one. It goes through
// all the instances first, which must be of one length, and holds n of them.
func Sample(instances iter.Seq2[[]int32, error], n int, seed uint64) iter.Seq2[[]int32, error] {
	return func(yield func([]int32, error) bool) {
		type kept struct {
			place uint64 // among all instances
			at    int    // in vertices
		}
		var sample []kept
		var vertices []int32
		random, seen, length := rand.New(rand.NewPCG(seed, 0)), uint64(0), 0
		for instance, err := range instances {
			if err != nil {
				yield(nil, err)
				return
			}
			seen++
			if len(sample) < n {
				sample, vertices, length = append(sample, kept{seen, len(vertices)}), append(vertices, instance...), len(instance)
			} else if i := random.Uint64N(seen); i < uint64(len(sample)) { // Algorithm R (Vitter, 1985)
				sample[i].place = seen
				copy(vertices[sample[i].at:], instance)
			}
		}
		slices.SortFunc(sample, func(a, b kept) int { return cmp.Compare(a.place, b.place) })
		for _, k := range sample {
			if !yield(vertices[k.at:][:length:length], nil) {
				return
			}
		}
	}
}
