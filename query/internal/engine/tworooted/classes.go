package tworooted

import (
	"math/bits"
	"slices"

	"orbitcat/query/host"
)

// A set holds classes of vertices or of links, a bit for each.
type set uint64

// Two vertices that no link joins are of one of these classes.
const (
	same set = 1 << iota
	apart
	firstLink  = iota
	maxClasses = 64
)

func (s set) has(class uint8) bool { return s>>(class%maxClasses)&1 != 0 }

// fits holds the marks that a vertex gets at each of the pattern's vertices i, or that
// a link gets at each ordered pair maxOrder×i+j.
type fits [maxOrder * maxOrder]uint16

// classes sorts a host's vertices and links by the places in a pattern that they
// may take, so that the number of labels plays no further part.
type classes struct {
	host    *host.Graph
	vertex  []uint8 // by vertex
	link    []uint8 // beside the neighbours of one vertex after another
	offsets []int   // by vertex: where those start; nil if all links are alike

	vertexFits, linkFits []fits // by class

	sizes    [maxClasses]int             // the vertices of each class
	arcs     [maxClasses][maxClasses]int // by the class of the link and of the vertex that it leads to
	anything set                         // all classes of links, and same and apart
}

// classify returns nil if there are too many classes.
func classify(g *host.Graph, p Pattern) *classes {
	c := &classes{host: g, vertex: make([]uint8, g.Len()),
		linkFits: []fits{{}, linkFits(p, 0, 0)}}
	byColour := make([]uint8, len(g.VertexLabels()))
	for colour := range byColour {
		var f fits
		for i := range p.Order {
			f[i] = p.Vertex(i, uint16(colour))
		}
		byColour[colour] = uint8(place(&c.vertexFits, 0, f))
		if len(c.vertexFits) == maxClasses {
			return nil
		}
	}
	// A vertex with fewer neighbours than any of the pattern's is in no instance. Leaving
	// it out spares a pattern of cycles the walks from leaf to leaf of a hub.
	least, unfit := leastDegree(p), uint8(place(&c.vertexFits, 0, fits{}))
	for v := range c.vertex {
		c.vertex[v] = byColour[g.Colour(int32(v))]
		if len(g.Neighbours(int32(v))) < least {
			c.vertex[v] = unfit
		}
		c.sizes[c.vertex[v]]++
	}
	if g.Directed() || len(g.EdgeLabels()) > 1 {
		if !c.classifyLinks(p) {
			return nil
		}
	} else {
		c.classifyPlainLinks(p)
	}
	c.anything = 1<<len(c.linkFits) - 1
	return c
}

// classifyLinks reports false if the classes are too many.
func (c *classes) classifyLinks(p Pattern) bool {
	g := c.host
	c.link, c.offsets = make([]uint8, 2*g.Links()), make([]int, g.Len())
	// The memo has one place for each hash of a label.
	var memo [1 << 12]struct {
		label uint32
		class uint8
	}
	at := 0
	for v := range int32(g.Len()) {
		c.offsets[v] = at
		out, in := g.Arcs(v)
		for i, x := range g.Neighbours(v) {
			label := uint32(out[i])<<16 | uint32(in[i])
			known := &memo[label*0x9e3779b1>>20]
			if known.label != label {
				class := place(&c.linkFits, firstLink, linkFits(p, out[i], in[i]))
				if class == maxClasses {
					return false
				}
				known.label, known.class = label, uint8(class)
			}
			c.link[at] = known.class
			c.arcs[known.class][c.vertex[x]]++
			at++
		}
	}
	return true
}

// classifyPlainLinks gives all links one class, without reading them.
func (c *classes) classifyPlainLinks(p Pattern) {
	most := 0
	for v, class := range c.vertex {
		degree := len(c.host.Neighbours(int32(v)))
		c.arcs[firstLink][class] += degree
		most = max(most, degree)
	}
	c.linkFits, c.link = append(c.linkFits, linkFits(p, 1, 1)), slices.Repeat([]uint8{firstLink}, most)
}

// linksAt returns a slice that starts with the classes of a vertex's links.
func (c *classes) linksAt(v int32) []uint8 {
	if c.offsets == nil {
		return c.link
	}
	return c.link[c.offsets[v]:]
}

// leastDegree returns the fewest links that any vertex of the pattern must have.
func leastDegree(p Pattern) int {
	least := p.Order
	for i := range p.Order {
		links := 0
		for j := range p.Order {
			if i != j && p.Link(i, j, 0, 0) == 0 {
				links++
			}
		}
		least = min(least, links)
	}
	return least
}

func linkFits(p Pattern, out, in uint16) (f fits) {
	for i := range p.Order {
		for j := range p.Order {
			if i != j {
				f[maxOrder*i+j] = p.Link(i, j, out, in)
			}
		}
	}
	return f
}

// place returns where f is in a list, at or after from. It appends f if need be.
func place(list *[]fits, from int, f fits) int {
	if i := slices.Index((*list)[from:], f); i >= 0 {
		return from + i
	}
	*list = append(*list, f)
	return len(*list) - 1
}

// alike returns the classes that fit two of the pattern's vertices, or two of its pairs, with the same mark.
func alike(byClass []fits, a, b uint8) (s set) {
	for class := range byClass {
		if f := &byClass[class]; f[a] != 0 && f[a] == f[b] {
			s |= 1 << class
		}
	}
	return s
}

// total returns the sum of the numbers of the classes in a set.
func total(byClass []int, s set) (sum int) {
	for ; s != 0; s &= s - 1 {
		sum += byClass[bits.TrailingZeros64(uint64(s))]
	}
	return sum
}

// A step leads from each vertex over some classes of links to some classes of vertices.
type step struct {
	links, vertices set
	starts          set // the classes of vertices from which it is ever taken
	size            int // the links that it takes, at most
	offsets         []uint32
	to              []int32
}

// from returns where the step leads from v, ascending.
func (s *step) from(v int32) []int32 { return s.to[s.offsets[v]:s.offsets[v+1]] }

func (s *step) degree(v int32) uint64 { return uint64(s.offsets[v+1] - s.offsets[v]) }

func (s *step) build(c *classes) {
	offsets, to, n := make([]uint32, c.host.Len()+1), make([]int32, s.size+1), uint32(0)
	links, vertices, vertex := s.links, s.vertices, c.vertex
	for v := range int32(c.host.Len()) {
		offsets[v+1] = n
		if !s.starts.has(vertex[v]) {
			continue
		}
		classes := c.linksAt(v)
		for i, x := range c.host.Neighbours(v) {
			to[n] = x // and kept only if it fits, which spares a branch
			n += uint32(links >> (classes[i] % maxClasses) & (vertices >> (vertex[x] % maxClasses)) & 1)
		}
		offsets[v+1] = n
	}
	s.offsets, s.to = offsets, to
}
