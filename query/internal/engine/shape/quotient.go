package shape

// A Quotient is what becomes of a shape when some of its vertices coincide.
type Quotient struct {
	// Shape has one vertex for each set of merged vertices, in the order of
	// their smallest members. So the roots stay first.
	Shape Shape
	// Map sends each vertex to the one that it has become.
	Map Map
}

// Quotients returns every way to merge vertices of s that keeps adjacent
// vertices, the roots and the pairs in apart distinct. The first is s itself.
//
// The homomorphisms from s to a host that keep those pairs distinct are the
// injective homomorphisms of all the quotients together.
func (s Shape) Quotients(apart Pairs) []Quotient {
	apart |= s.Edges | Complete(s.Roots)
	var all []Quotient
	var place func(v int, q Quotient)
	place = func(v int, q Quotient) {
		if v == s.Order {
			q.Shape.Edges = s.Relabel(q.Map).Edges
			all = append(all, q)
			return
		}
		alone := q
		alone.Map[v] = uint8(q.Shape.Order)
		alone.Shape.Order++
		place(v+1, alone)
		for set := range uint8(q.Shape.Order) {
			allowed := true
			for u := range v {
				if q.Map[u] == set {
					allowed = allowed && !apart.Has(u, v)
				}
			}
			if allowed {
				merged := q
				merged.Map[v] = set
				place(v+1, merged)
			}
		}
	}
	place(0, Quotient{Shape: Shape{Roots: s.Roots}})
	return all
}
