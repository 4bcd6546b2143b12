package shape

import "sync"

// classes holds the isomorphism classes of one order and number of roots.
type classes struct {
	once      sync.Once
	members   []member // by Shape.place
	connected []Shape
}

// A member says how one labelled shape relates to its class.
type member struct {
	canonical Pairs
	relabel   Map
	symmetry  uint16 // 0 until the class is met
	number    int16
}

// allClasses is filled on demand, by order and roots.
var allClasses [MaxOrder + 1][3]classes

func classesOf(order, roots int) *classes {
	c := &allClasses[order][roots]
	c.once.Do(func() { c.enumerate(order, roots) })
	return c
}

// place returns the rank of s among the labelled shapes of its order.
func (s Shape) place() int { return int(s.Edges >> (maxPairs - s.Order*(s.Order-1)/2)) }

// enumerate visits the labelled shapes in ascending order, so that the first
// of each class is the canonical one, and marks all relabellings of that.
func (c *classes) enumerate(order, roots int) {
	pairs := order * (order - 1) / 2
	c.members = make([]member, 1<<pairs)
	maps := Permutations(order, roots)
	places := make([]int, len(maps))
	for place := range c.members {
		if c.members[place].symmetry != 0 {
			continue
		}
		s := Shape{order, roots, Pairs(place << (maxPairs - pairs))}
		class := member{canonical: s.Edges, number: -1}
		if s.Connected() && (roots < 2 || s.Has(0, 1)) {
			class.number = int16(len(c.connected))
			c.connected = append(c.connected, s)
		}
		for i, m := range maps {
			if places[i] = s.Relabel(m).place(); places[i] == place {
				class.symmetry++
			}
		}
		for i, m := range maps {
			if image := &c.members[places[i]]; image.symmetry == 0 {
				class.relabel = m.Inverse(order)
				*image = class
			}
		}
	}
}

func (s Shape) member() *member { return &classesOf(s.Order, s.Roots).members[s.place()] }

// Connected returns the canonical connected shapes of an order, ascending; two
// roots are adjacent. The caller must not change them.
func Connected(order, roots int) []Shape {
	if order < max(roots, 1) {
		return nil
	}
	return classesOf(order, roots).connected
}

// Canonical returns the relabelling of s, with each root fixed, that has the
// smallest form, and a map m with s.Relabel(m) equal to it. The map of a
// canonical shape is the identity.
func (s Shape) Canonical() (Shape, Map) {
	m := s.member()
	s.Edges = m.canonical
	return s, m.relabel
}

// Number returns the place of s's canonical shape in Connected(s.Order,
// s.Roots), or -1 if it has none there.
func (s Shape) Number() int { return int(s.member().number) }

// Symmetry returns the number of automorphisms that fix each root.
func (s Shape) Symmetry() int { return int(s.member().symmetry) }
