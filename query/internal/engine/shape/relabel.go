package shape

import "slices"

// A Map sends vertex v of one shape to vertex m[v] of another. Entries past the
// first shape's order mean nothing.
type Map [MaxOrder]uint8

// Identity returns the map that moves no vertex.
func Identity() Map { return Map{0, 1, 2, 3, 4, 5} }

// Inverse returns the inverse of a permutation of the first order vertices.
func (m Map) Inverse(order int) Map {
	inverse := Identity()
	for v, image := range m[:order] {
		inverse[image] = uint8(v)
	}
	return inverse
}

// Then returns the map that applies m and then next.
func (m Map) Then(next Map) Map {
	for v, image := range m {
		m[v] = next[image]
	}
	return m
}

// Relabel returns the shape in which vertex v is called m[v], for a
// permutation m.
func (s Shape) Relabel(m Map) Shape {
	var edges Pairs
	for i, j := range s.Edges.All() {
		edges |= Pair(int(m[i]), int(m[j]))
	}
	s.Edges = edges
	return s
}

// Reverse returns the shape with vertices 0 and 1 exchanged.
func (s Shape) Reverse() Shape { return s.Relabel(Map{1, 0, 2, 3, 4, 5}) }

// Permutations returns the permutations of order vertices that fix each of the
// first roots, the identity first.
func Permutations(order, roots int) []Map {
	maps := []Map{Identity()}
	for v := roots + 1; v < order; v++ {
		shorter := maps
		maps = slices.Grow(maps, len(maps)*(v-roots))
		for other := roots; other < v; other++ {
			for _, m := range shorter {
				m[v], m[other] = m[other], m[v]
				maps = append(maps, m)
			}
		}
	}
	return maps
}

// Orderings returns the permutations that a canonical form may choose among:
// those that keep the roots first, in any order. They are sorted by the image of 0.
func Orderings(order, roots int) []Map {
	maps := Permutations(order, roots)
	for i := range len(maps) * (roots / 2) {
		m := maps[i]
		m[0], m[1] = m[1], m[0]
		maps = append(maps, m)
	}
	slices.SortStableFunc(maps, func(a, b Map) int { return int(a[0]) - int(b[0]) })
	return maps
}

// Automorphisms returns the relabellings that fix each root and leave s as it
// is, the identity first.
func (s Shape) Automorphisms() []Map {
	return slices.DeleteFunc(Permutations(s.Order, s.Roots), func(m Map) bool { return s.Relabel(m) != s })
}
