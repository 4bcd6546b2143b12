package contrast

import (
	"math"
	"math/bits"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// A palette says how many of a graph's vertices have each colour that it has.
type palette struct {
	vertices int
	colours  []uint16 // ascending
	sizes    []int32  // beside colours

	// If each label counts, those colours stand for these sets of the colours in forms.
	sets [][]uint16
}

func paletteOf(g *host.Graph) palette {
	sets, _ := g.Choices()
	g = g.Combined()
	sizes := make([]int32, len(g.VertexLabels()))
	for v := range int32(g.Len()) {
		sizes[g.Colour(v)]++
	}
	p := palette{vertices: g.Len(), sets: sets}
	for colour, size := range sizes {
		if size > 0 {
			p.colours, p.sizes = append(p.colours, uint16(colour)), append(p.sizes, size)
		}
	}
	return p
}

// maskOf returns a bit for each colour. Colours that are 64 apart share one.
func maskOf(colours []uint16) (mask uint64) {
	for _, colour := range colours {
		mask |= 1 << (colour % 64)
	}
	return mask
}

// mask returns the bits of the colours that forms in the graph can have.
func (p *palette) mask() (mask uint64) {
	if p.sets == nil {
		return maskOf(p.colours)
	}
	for _, own := range p.colours {
		mask |= maskOf(p.sets[own])
	}
	return mask
}

// choices returns the number of ways to choose distinct vertices, one of each of
// some colours in ascending order, and the number of ways to choose any as many.
func (p *palette) choices(colours []uint16) (fitting, all float64) {
	if p.sets != nil {
		return p.choicesAmongSets(colours)
	}
	fitting, all = 1, 1
	var left int32 // of the current colour
	for i, colour := range colours {
		if i == 0 || colour != colours[i-1] {
			at, found := slices.BinarySearch(p.colours, colour)
			if !found {
				return 0, 1
			}
			left = p.sizes[at]
		}
		fitting, all = fitting*float64(max(left, 0)), all*float64(p.vertices-i)
		left--
	}
	return fitting, all
}

// choicesAmongSets is choices where a vertex may have several colours. Vertices that could fill
// the same places of the list are alike, and each such class in turn fills some that are free.
func (p *palette) choicesAmongSets(colours []uint16) (fitting, all float64) {
	var classes [1 << graphlet.MaxOrder]int32 // by the places that they could fill: the vertices
	for i, own := range p.colours {
		places := 0
		for place, colour := range colours {
			if slices.Contains(p.sets[own], colour) {
				places |= 1 << place
			}
		}
		classes[places] += p.sizes[i]
	}
	full := 1<<len(colours) - 1
	ways := [1 << graphlet.MaxOrder]float64{1} // by the places that are filled
	for places := 1; places <= full; places++ {
		for filled := full; filled > 0 && classes[places] > 0; filled-- {
			for own := filled & places; own > 0; own = (own - 1) & filled & places {
				ways[filled] += ways[filled&^own] * falling(int(classes[places]), bits.OnesCount(uint(own)))
			}
		}
	}
	return ways[full], falling(p.vertices, len(colours))
}

// falling returns the number of ways to choose k of n things in order.
func falling(n, k int) float64 {
	ways := 1.0
	for i := range k {
		ways *= float64(max(n-i, 0))
	}
	return ways
}

// A subjectValue is the value of some graphlet for one subject.
type subjectValue struct {
	value   float64
	subject int32
}

// A valuer turns counts into values, for one goroutine.
type valuer struct {
	*Run
	census *census

	canoniser graphlet.Canoniser
	skeletons map[string]skeleton // by a form without its vertex colours, in that form's labelling
	bare      graphlet.Form
	name      []byte
	colours   []uint16
	values    []subjectValue
}

// A skeleton is a graphlet without its vertex colours.
type skeleton struct {
	symmetries  int
	occurrences []occurrence
}

func newValuer(r *Run, c *census) *valuer {
	return &valuer{Run: r, census: c, skeletons: make(map[string]skeleton)}
}

// subjectValues returns the values of a graphlet that was found in some graphs, which
// ascend. A subject that it leaves out has the value 0. The next call reuses the slice.
func (v *valuer) subjectValues(f graphlet.Form, found []occurrence) []subjectValue {
	v.values = v.values[:0]
	if v.options.Value == Enrichment {
		v.addEnrichments(f, found)
	} else {
		for _, o := range found {
			if v.options.Value == Share {
				o.count /= v.census.totals[o.graph]
			}
			v.add(o.graph, o.count)
		}
	}
	for i := range v.values {
		v.values[i].value /= v.sizes[v.values[i].subject]
	}
	return v.values
}

func (v *valuer) add(graph int32, value float64) {
	if last := len(v.values) - 1; last >= 0 && v.values[last].subject == v.subjects[graph] {
		v.values[last].value += value
	} else {
		v.values = append(v.values, subjectValue{value, v.subjects[graph]})
	}
}

// addEnrichments adds log2((N+1) / (E+1)) for each graph that has the graphlet's skeleton. E is
// the count of the skeleton, times the ways to colour it into the graphlet, times the
// chance that a shuffle gives its vertices one such colouring.
func (v *valuer) addEnrichments(f graphlet.Form, found []occurrence) {
	t := v.layout.Type
	v.bare, v.colours = append(v.bare[:0], f...), v.colours[:0]
	for i := range t.Order {
		at := graphlet.Index(i, i, t.Directed)
		v.bare[at], v.colours = 0, append(v.colours, f[at])
	}
	slices.Sort(v.colours)
	s := v.skeleton()
	ways := float64(s.symmetries)
	if s.symmetries > 1 {
		ways /= float64(symmetries(f, t))
	}
	needed, masks := maskOf(v.colours), v.census.masks
	for _, o := range s.occurrences {
		if needed&^masks[o.graph] != 0 {
			continue
		}
		var count float64
		if len(found) > 0 && found[0].graph == o.graph {
			count, found = found[0].count, found[1:]
		}
		// With one division, values that are equal in small graphs come out equal, and so tie.
		if fitting, all := v.census.palettes[o.graph].choices(v.colours); fitting > 0 {
			v.add(o.graph, math.Log2((count+1)*all/(float64(o.count*ways*fitting)+all)))
		}
	}
}

// skeleton returns that of the form in v.bare.
func (v *valuer) skeleton() skeleton {
	const mostKept = 1 << 14
	v.name = appendEntries(v.name[:0], v.bare)
	s, known := v.skeletons[string(v.name)]
	if !known {
		if len(v.skeletons) == mostKept {
			clear(v.skeletons)
		}
		t := v.layout.Type
		canonical := v.canoniser.Canonical(nil, v.bare, t.Directed, graphlet.Graphlet)
		s = skeleton{symmetries(v.bare, t), v.census.uncoloured[string(appendEntries(nil, canonical))]}
		v.skeletons[string(v.name)] = s
	}
	return s
}

// symmetries returns the number of a graphlet's automorphisms. That is the product, over its
// vertices, of the places to which one can go while all those before it stay where they are.
func symmetries(f graphlet.Form, t graphlet.Type) int {
	m := mapping{form: f, order: t.Order, directed: t.Directed}
	product := 1
	for v := range t.Order {
		places := 1
		for to := v + 1; to < t.Order; to++ {
			if m.extends(v, to, 1<<v-1) {
				places++
			}
		}
		m.image[v], product = v, product*places
	}
	return product
}

// A mapping is a part of an automorphism of a form.
type mapping struct {
	form     graphlet.Form
	order    int
	directed bool
	image    [graphlet.MaxOrder]int
}

// extends reports whether there is an automorphism that takes v to a place, and the vertices
// before v to their images, which are the set taken.
func (m *mapping) extends(v, to int, taken uint) bool {
	entry := func(i, j int) uint16 { return m.form[graphlet.Index(i, j, m.directed)] }
	m.image[v] = to
	for u := v; u >= 0; u-- {
		if entry(u, v) != entry(m.image[u], to) || m.directed && entry(v, u) != entry(to, m.image[u]) {
			return false
		}
	}
	taken |= 1 << to
	for next := range m.order {
		if taken&(1<<next) == 0 && m.extends(v+1, next, taken) {
			return true
		}
	}
	return v+1 == m.order
}
