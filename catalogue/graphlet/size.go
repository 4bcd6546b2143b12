package graphlet

import "math/big"

// Size returns the number of canonical forms of the given kind and scope that
// have exactly t.Order vertices. It applies Burnside's lemma and enumerates no
// graph. A type that Validate rejects, or an unknown kind, has none.
func (t Type) Size(kind Kind, scope Scope) *big.Int {
	if t.Validate() != nil || kind < Graphlet || kind > EdgeOrbit {
		return new(big.Int)
	}
	if scope == All {
		return t.classes(t.Order, kind)
	}
	graphs := make([]*big.Int, t.Order+1)
	for n := range graphs {
		graphs[n] = t.classes(n, Graphlet)
	}
	if kind == Graphlet {
		return connectedGraphs(graphs)
	}
	// A rooted graph is the root's component and any graph on the other vertices.
	connected := make([]*big.Int, t.Order+1)
	for n := 1; n <= t.Order; n++ {
		connected[n] = t.classes(n, kind)
		for k := 1; k < n; k++ {
			connected[n].Sub(connected[n], new(big.Int).Mul(connected[k], graphs[n-k]))
		}
	}
	return connected[t.Order]
}

// connectedGraphs returns the number of connected graphs of the highest order,
// given the numbers of all graphs by order. A graph is a multiset of connected
// ones, so this is the inverse Euler transform:
//
//	n·graphs[n] = Σ weight[k]·graphs[n-k],  weight[k] = Σ d·connected[d] over d dividing k.
func connectedGraphs(graphs []*big.Int) *big.Int {
	weight := make([]*big.Int, len(graphs))
	connected := make([]*big.Int, len(graphs))
	for n := 1; n < len(graphs); n++ {
		weight[n] = times(graphs[n], n)
		for k := 1; k < n; k++ {
			weight[n].Sub(weight[n], new(big.Int).Mul(weight[k], graphs[n-k]))
		}
		c := new(big.Int).Set(weight[n])
		for d := 1; d < n; d++ {
			if n%d == 0 {
				c.Sub(c, times(connected[d], d))
			}
		}
		connected[n] = c.Quo(c, big.NewInt(int64(n)))
	}
	return connected[len(graphs)-1]
}

// classes returns the number of forms of order n, connected or not: the mean
// number of matrices that a permutation allowed by the kind leaves unchanged.
func (t Type) classes(n int, kind Kind) *big.Int {
	free := n - int(kind)
	if free < 0 {
		return new(big.Int)
	}
	rootCycles := [][][]int{Graphlet: {nil}, VertexOrbit: {{1}}, EdgeOrbit: {{1, 1}, {2}}}[kind]
	sum, group := new(big.Int), 0
	for _, roots := range rootCycles {
		eachCycleType(free, free, nil, func(cycles []int) {
			permutations := permutationsWith(free, cycles)
			group += permutations
			sum.Add(sum, times(t.unchanged(roots, cycles, kind), permutations))
		})
	}
	return sum.Quo(sum, big.NewInt(int64(group)))
}

// unchanged returns the number of matrices left unchanged by a permutation
// with the given cycle lengths on the roots and on the other vertices. Such a
// matrix is constant on each cycle of vertices and on each cycle of pairs.
func (t Type) unchanged(roots, others []int, kind Kind) *big.Int {
	cycles := append(roots[:len(roots):len(roots)], others...)
	matrices := power(t.EdgeColours+1, t.pairCycles(cycles))
	if kind == EdgeOrbit {
		// Take away those in which the roots are not adjacent.
		matrices.Sub(matrices, power(t.EdgeColours+1, t.pairCycles(cycles)-t.pairCycles(roots)))
	}
	return matrices.Mul(matrices, power(t.VertexColours, len(cycles)))
}

// pairCycles returns the number of cycles that a permutation with the given
// cycle lengths has on pairs of vertices, ordered ones if t is directed.
func (t Type) pairCycles(cycles []int) int {
	pairs := 0
	for i, a := range cycles {
		across := 0
		for _, b := range cycles[:i] {
			across += gcd(a, b)
		}
		if t.Directed {
			pairs += a - 1 + 2*across
		} else {
			pairs += a/2 + across
		}
	}
	return pairs
}

// eachCycleType visits every way to extend cycles by descending lengths of at
// most longest that sum to n.
func eachCycleType(n, longest int, cycles []int, visit func([]int)) {
	if n == 0 {
		visit(cycles)
	}
	for length := min(n, longest); length > 0; length-- {
		eachCycleType(n-length, length, append(cycles, length), visit)
	}
}

// permutationsWith returns how many permutations of n things have the given
// sorted cycle lengths.
func permutationsWith(n int, cycles []int) int {
	count := 1
	for i := 2; i <= n; i++ {
		count *= i
	}
	repeats := 0
	for i, length := range cycles {
		if i > 0 && cycles[i-1] != length {
			repeats = 0
		}
		repeats++
		count /= length * repeats
	}
	return count
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func times(x *big.Int, k int) *big.Int { return new(big.Int).Mul(x, big.NewInt(int64(k))) }

func power(base, exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(exponent)), nil)
}
