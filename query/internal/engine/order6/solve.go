package order6

import (
	"slices"
	"sync"

	"orbitcat/query/internal/engine/shape"
	"orbitcat/query/internal/engine/tally"
)

// An unknown is a shape with colours on the vertices that are no roots.
type unknown struct {
	shape     int
	colouring colouring
	symmetry  uint64 // the automorphisms that keep the roots and the colours
}

// A system turns the numbers of maps from each unknown into induced counts.
//
//  1. Maps in which vertices coincide are injections of a quotient, which is
//     smaller. Taking them away, from the smallest shape up, leaves injections.
//  2. An injection is induced, or is an induced one of a shape with more edges.
//     Taking those away, from the densest shape down, leaves the induced ones.
//  3. Each copy has one injection for each automorphism.
//
// The arithmetic wraps. That is exact as long as no number of maps does.
type system struct {
	*draft
	unknowns     []unknown // by shape
	firstUnknown []int     // by shape
	byColouring  [][]int32 // by shape and code

	// A vertex can coincide only with a root of its own colour, so each colouring
	// of the roots has its own first step.
	quotients []func() []group
	spanned   func() []group
}

// A group is the corrections that take multiples of one unknown from others. At
// most roots most unknowns are zero, and each of those skips its group.
type group struct {
	of   int32
	from []correction
}

type correction struct{ from, times uint32 }

func newSystem(d *draft) *system {
	s := &system{draft: d}
	for i := range s.shapes {
		s.addUnknowns(i)
	}
	s.firstUnknown = append(s.firstUnknown, len(s.unknowns))
	for code := range power(s.colours, s.roots) {
		roots := colouring{uint8(code % s.colours), uint8(code / s.colours)}
		s.quotients = append(s.quotients, sync.OnceValue(func() []group { return s.findQuotients(roots) }))
	}
	s.spanned = sync.OnceValue(s.findSpanned)
	return s
}

func power(base, exponent int) int {
	result := 1
	for range exponent {
		result *= base
	}
	return result
}

// code returns a number for the colours that a relabelling gives to a shape's vertices.
func (s *system) code(c *colouring, relabel *shape.Map, order int) (code int) {
	var moved colouring
	for v := s.roots; v < order; v++ {
		moved[relabel[v]] = c[v]
	}
	for _, colour := range moved[s.roots:order] {
		code = code*s.colours + int(colour)
	}
	return code
}

func (s *system) addUnknowns(i int) {
	sh := s.shapes[i]
	s.firstUnknown = append(s.firstUnknown, len(s.unknowns))
	if s.colours == 1 {
		s.byColouring = append(s.byColouring, []int32{int32(len(s.unknowns))})
		s.unknowns = append(s.unknowns, unknown{shape: i, symmetry: uint64(sh.Symmetry())})
		return
	}
	symmetries := sh.Automorphisms()
	numbers := slices.Repeat([]int32{-1}, power(s.colours, sh.Order-s.roots))
	for code := range numbers {
		if numbers[code] >= 0 {
			continue
		}
		u := unknown{shape: i}
		for v, rest := sh.Order-1, code; v >= s.roots; v, rest = v-1, rest/s.colours {
			u.colouring[v] = uint8(rest % s.colours)
		}
		for _, m := range symmetries {
			image := s.code(&u.colouring, &m, sh.Order)
			numbers[image], u.symmetry = int32(len(s.unknowns)), u.symmetry+uint64(oneIf(image == code))
		}
		s.unknowns = append(s.unknowns, u)
	}
	s.byColouring = append(s.byColouring, numbers)
}

// A collector gathers corrections, for one unknown after another, into groups.
type collector [][]correction

func (c collector) add(from int, of int32) {
	if last := len(c[of]) - 1; last >= 0 && c[of][last].from == uint32(from) {
		c[of][last].times++
	} else {
		c[of] = append(c[of], correction{uint32(from), 1})
	}
}

func (c collector) groups() (groups []group) {
	all := slices.Concat(c...)
	for of, from := range c {
		if len(from) > 0 {
			groups, all = append(groups, group{int32(of), all[:len(from)]}), all[len(from):]
		}
	}
	return groups
}

func (s *system) findQuotients(roots colouring) []group {
	found, identity := make(collector, len(s.unknowns)), shape.Identity()
	for i, sh := range s.shapes {
		if sr := s.outlines[i].search; sr != nil && sr.injective {
			continue
		}
		quotients := sh.Quotients(0)[1:]
		for from := s.firstUnknown[i]; from < s.firstUnknown[i+1]; from++ {
			colours := s.unknowns[from].colouring
			copy(colours[:s.roots], roots[:])
			for _, q := range quotients {
				if merged, ok := mergeColours(&colours, &q.Map, sh.Order); ok {
					found.add(from, s.byColouring[s.numberOf(q.To)][s.code(&merged, &identity, q.To.Order)])
				}
			}
		}
	}
	return found.groups()
}

// mergeColours returns the colours of a quotient, unless it merges vertices of different ones.
func mergeColours(c *colouring, m *shape.Map, order int) (merged colouring, ok bool) {
	for v := range order {
		merged[m[v]] = c[v]
	}
	for v := range order {
		if merged[m[v]] != c[v] {
			return merged, false
		}
	}
	return merged, true
}

func (s *system) findSpanned() []group {
	type denser struct {
		unknowns []int32
		relabel  shape.Map
	}
	found := make(collector, len(s.unknowns))
	var all []denser
	for i, sh := range s.shapes {
		all = all[:0]
		missing := shape.Complete(sh.Order) &^ sh.Edges
		for more := missing; more != 0; more = (more - 1) & missing {
			d := shape.Shape{Order: sh.Order, Roots: sh.Roots, Edges: sh.Edges | more}
			_, relabel := d.Canonical()
			all = append(all, denser{s.byColouring[s.numberOf(d)], relabel})
		}
		for from := s.firstUnknown[i]; from < s.firstUnknown[i+1]; from++ {
			for j := range all {
				found.add(from, all[j].unknowns[s.code(&s.unknowns[from].colouring, &all[j].relabel, sh.Order)])
			}
		}
	}
	groups := found.groups()
	slices.Reverse(groups)
	return groups
}

// solveNarrow is solve for numbers of maps below 2^64, which no later number exceeds.
func (s *system) solveNarrow(x []uint64, rootColours int) {
	subtractNarrow(x, s.quotients[rootColours]())
	subtractNarrow(x, s.spanned())
	for i := range x {
		if symmetry := s.unknowns[i].symmetry; symmetry > 1 && x[i] != 0 {
			x[i] /= symmetry
		}
	}
}

//go:noinline
func subtractNarrow(x []uint64, groups []group) {
	for _, g := range groups {
		if of := x[g.of]; of != 0 {
			for _, c := range g.from {
				x[c.from] -= of * uint64(c.times)
			}
		}
	}
}

// solve replaces the numbers of maps by the induced counts. The colours of the
// roots are the digits of a number, with the first root's lowest.
func (s *system) solve(x []tally.Count, rootColours int) {
	subtractGroups(x, s.quotients[rootColours]())
	subtractGroups(x, s.spanned())
	for i := range x {
		if symmetry := s.unknowns[i].symmetry; symmetry > 1 && !x[i].IsZero() {
			x[i], _ = x[i].Div(symmetry)
		}
	}
}

func subtractGroups(x []tally.Count, groups []group) {
	for _, g := range groups {
		if of := x[g.of]; !of.IsZero() {
			for _, c := range g.from {
				x[c.from] = x[c.from].Sub(of.Mul(tally.Of(uint64(c.times))))
			}
		}
	}
}
