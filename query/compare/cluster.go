package compare

import "slices"

// A tree is a clustering of items. The items are the nodes below their number,
// and merge i is the node after those and i merges.
type tree struct {
	merges []merge
	order  []int // the items, with those of each cluster together
}

type merge struct {
	nodes  [2]int
	height float64
}

// cluster joins n items by average linkage, following chains of nearest
// neighbours, which takes time in n². distance must be symmetric.
func cluster(n int, distance func(i, j int) float64) tree {
	// A cluster goes by one of its items.
	apart, members, nodes := make([]float64, n*n), make([][]int, n), make([]int, n)
	for i := range n {
		members[i], nodes[i] = []int{i}, i
		for j := range n {
			apart[i*n+j] = distance(i, j)
		}
	}
	var t tree
	for chain := []int{}; len(t.merges) < n-1; {
		if len(chain) == 0 {
			chain = append(chain, 0)
		}
		a, before := chain[len(chain)-1], -1
		if len(chain) > 1 {
			before = chain[len(chain)-2]
		}
		b := before // which wins a tie, so that the chain ends
		for other := range n {
			if other != a && members[other] != nil && (b < 0 || apart[a*n+other] < apart[a*n+b]) {
				b = other
			}
		}
		if b != before {
			chain = append(chain, b)
			continue
		}
		a, b, chain = min(a, b), max(a, b), chain[:len(chain)-2]
		t.merges = append(t.merges, merge{[2]int{nodes[a], nodes[b]}, apart[a*n+b]})
		share := float64(len(members[b])) / float64(len(members[a])+len(members[b]))
		for other := range n {
			apart[a*n+other] += share * (apart[b*n+other] - apart[a*n+other])
			apart[other*n+a] = apart[a*n+other]
		}
		members[a], members[b], nodes[a] = join(members[a], members[b], distance), nil, n+len(t.merges)-1
	}
	t.order = members[0]
	return t
}

// join puts two rows of items end to end, turned so that the nearest ends meet.
func join(a, b []int, distance func(i, j int) float64) []int {
	gap := func(end int) float64 { return min(distance(end, b[0]), distance(end, b[len(b)-1])) }
	if gap(a[0]) < gap(a[len(a)-1]) {
		slices.Reverse(a)
	}
	if end := a[len(a)-1]; distance(end, b[len(b)-1]) < distance(end, b[0]) {
		slices.Reverse(b)
	}
	return append(a, b...)
}
