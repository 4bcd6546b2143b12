package shape

import "slices"

// A Relation leads from a shape to a canonical one that its counts bear on.
type Relation struct {
	To    Shape
	Map   Map // from the shape's vertices to To's
	Times int // the number of maps that it stands for
}

// Quotients returns every way to merge vertices of s that keeps adjacent
// vertices, the roots and the pairs in apart distinct. The first merges none.
//
// The homomorphisms from s to a host that keep those pairs distinct are the
// injective homomorphisms of all the quotients together.
func (s Shape) Quotients(apart Pairs) (all []Relation) {
	apart |= s.Edges | Complete(s.Roots)
	// m sends the vertices before v to the order sets that they have merged into.
	var place func(v, order int, m Map)
	place = func(v, order int, m Map) {
		if v == s.Order {
			canonical, relabel := Shape{order, s.Roots, s.Relabel(m).Edges}.Canonical()
			all = append(all, Relation{canonical, m.Then(relabel), 1})
			return
		}
		for set := order; set >= 0; set-- {
			allowed := true
			for u := range v {
				allowed = allowed && (int(m[u]) != set || !apart.Has(u, v))
			}
			m[v] = uint8(set)
			if allowed {
				place(v+1, max(order, set+1), m)
			}
		}
	}
	place(0, 0, Map{})
	return all
}

// Surjections returns the maps from s onto its smaller quotients, one for each
// class of maps that differ by a symmetry of s. Where shapes carry labels, the
// maps of a class give the same pattern.
func (s Shape) Surjections(apart Pairs) (all []Relation) {
	symmetries := s.Automorphisms()
	for _, q := range s.Quotients(apart)[1:] {
		for _, turn := range q.To.Automorphisms() {
			onto := q.Map.Then(turn)
			least := onto
			for _, symmetry := range symmetries {
				if m := symmetry.Then(onto); slices.Compare(m[:s.Order], least[:s.Order]) < 0 {
					least = m
				}
			}
			i := slices.IndexFunc(all, func(r Relation) bool { return r.To == q.To && slices.Equal(r.Map[:s.Order], least[:s.Order]) })
			if i < 0 {
				i, all = len(all), append(all, Relation{To: q.To, Map: least})
			}
			all[i].Times++
		}
	}
	return all
}

// Deletions returns s without each of its edges, where that leaves it connected
// and its roots adjacent.
func (s Shape) Deletions() (all []Relation) {
	for i, j := range s.Edges.All() {
		if sparser, m := (Shape{s.Order, s.Roots, s.Edges &^ Pair(i, j)}).Canonical(); sparser.Number() >= 0 {
			all = append(all, Relation{sparser, m, 1})
		}
	}
	return all
}
