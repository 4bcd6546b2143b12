package labelled

import (
	"errors"

	"orbitcat/query/internal/engine/tally"
)

// Histograms and the solver count in 64 bits. That is too few only for the star at
// the root, whose copies are worked out again in 128 bits where they need it;
// the checks here refuse the hosts on which anything else might not fit.

var errTooMany = errors.New("a vertex lies in too many subgraphs to count them exactly with colours or directions: " +
	"the limits are 2^64 trees other than its own stars, and 2^57 subgraphs with a cycle")

// cyclicLimit bounds the copies of all shapes with a cycle at one root. Each
// hands down its count to at most 10 patterns by at most 10 routes.
const cyclicLimit = 1 << 57

// checkTrees fails if a kernel other than the root's star might overflow. Every
// other shape has a spanning tree that is no such star, and no more maps than it.
func checkTrees(n *graph, order int) error {
	const limit = 0x1.fp63
	degree := make([]float64, n.len())
	top := 0.0
	for v := range n.len() {
		degree[v] = float64(len(n.all(v)))
		top = max(top, degree[v])
	}
	if order < 4 || top*top*float64(len(n.arcs)) < limit {
		return nil
	}
	around := func(v int32, f func(a int32) float64) (sum float64) {
		for _, a := range n.all(v) {
			sum += f(a.to)
		}
		return sum
	}
	paths, trees := make([]float64, n.len()), make([]float64, n.len())
	for v := range n.len() {
		paths[v] = around(v, func(a int32) float64 { return degree[a] })
	}
	// hung counts the trees of order 4 in which the root is a leaf.
	hung := func(v int32) float64 {
		return around(v, func(a int32) float64 { return max(paths[a], degree[a]*degree[a]) })
	}
	for v := range n.len() {
		d := degree[v]
		trees[v] = max(hung(v), d*paths[v], d*d*d)
	}
	for v := range n.len() {
		most := trees[v]
		if d, p := degree[v], paths[v]; order == 5 {
			most = max(around(v, func(a int32) float64 { return trees[a] }), d*hung(v), p*p, d*d*p)
		}
		if most >= limit {
			return errTooMany
		}
	}
	return nil
}

// hasWideStars reports whether a root with these steps may have 2^64 stars.
func hasWideStars(steps histogram) bool {
	degree := uint64(0)
	for _, t := range steps {
		degree += t.n
	}
	return degree > 1<<16
}

// starCopies returns the number of copies of a star at the root.
func (s *solver) starCopies(id int32, steps histogram) tally.Count {
	leaves := map[uint64]int{}
	key := s.least[id].key
	for range s.kernels[s.least[id].kernel].q {
		leaves[key%s.stepSize]++
		key /= s.stepSize
	}
	copies := tally.Of(1)
	for _, t := range steps {
		copies = copies.Mul(chooseWide(t.n, leaves[t.key]))
	}
	return copies
}

// isNarrow reports whether the counts of an order at all vertices together are sure
// to stay far below 2^64. No tree has more maps than the star of its order (Sidorenko).
func isNarrow(n *graph, order int) bool {
	var stars float64
	for v := range n.len() {
		d := float64(len(n.all(v)))
		stars += [...]float64{1, 1, d, d * d, d * d * d, d * d * d * d}[order]
	}
	return stars < cyclicLimit
}
