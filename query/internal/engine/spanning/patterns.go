package spanning

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// A rule says which arcs of a pattern may be deleted.
type rule struct {
	kind     graphlet.Kind
	scope    graphlet.Scope
	directed bool
	orient   bool // only those of its first mutual pair
}

// A sided pattern is twice a pattern, plus 1 if it is a flipped edge orbit.
type sided uint32

// patterns holds the forms that a worker has met and, once they are asked for,
// their children: what is left of each after the deletion of one arc.
type patterns struct {
	rule
	table    tally.Table
	facts    []facts // by pattern
	children []sided

	canoniser     graphlet.Canoniser
	parent, child graphlet.Form
}

type facts struct {
	first      int // of its children
	children   uint8
	expanded   bool
	reversible bool // it is an edge orbit that can start with either root
}

// bytes returns about how much memory the patterns and their sums take.
func (p *patterns) bytes() int64 {
	const perPattern, slack = 128, 2 // slices grow by copying
	return slack * (int64(p.table.Len())*int64(perPattern+2*len(p.parent)) + 4*int64(len(p.children)))
}

// trim forgets all patterns if they have grown many, or past a share of memory
// that is not 0, and reports whether it did.
func (p *patterns) trim(share int64) bool {
	if share > 0 && p.bytes() > share {
		p.table.Reset()
	} else if !p.table.Trim() {
		return false
	}
	p.facts, p.children = p.facts[:0], p.children[:0]
	return true
}

// intern returns the pattern of a canonical form.
func (p *patterns) intern(f graphlet.Form) int32 {
	pattern := p.table.Intern(f)
	if int(pattern) == len(p.facts) {
		p.facts = append(p.facts, facts{reversible: p.kind == graphlet.EdgeOrbit && p.reversible(f)})
	}
	return pattern
}

// reversible reports whether a canonical edge orbit is canonical from its second root too.
func (p *patterns) reversible(f graphlet.Form) bool {
	exchange := [graphlet.MaxOrder]int{1, 0, 2, 3, 4, 5, 6, 7}
	reverse := f.Permute(p.directed, exchange[:f.Order(p.directed)])
	p.canoniser.Canonical(reverse, reverse, p.directed, p.kind)
	return p.canoniser.Labelling()[0] == 0
}

// childrenOf returns a child for each arc that may be deleted from the unflipped pattern.
func (p *patterns) childrenOf(pattern int32) []sided {
	if !p.facts[pattern].expanded {
		first := len(p.children)
		p.parent = append(p.parent[:0], p.table.Form(pattern)...)
		p.expand()
		f := &p.facts[pattern]
		f.first, f.children, f.expanded = first, uint8(len(p.children)-first), true
	}
	f := p.facts[pattern]
	return p.children[f.first : f.first+int(f.children)]
}

// expand appends the children of p.parent.
func (p *patterns) expand() {
	f := p.parent
	for j := range f.Order(p.directed) {
		for i := range j {
			forth, back := graphlet.Index(i, j, p.directed), graphlet.Index(j, i, p.directed)
			switch {
			case p.directed && f[forth] != 0 && f[back] != 0:
				p.addWithout(forth, false)
				p.addWithout(back, false)
				if p.orient {
					return
				}
			case p.orient, p.kind == graphlet.EdgeOrbit && j == 1:
			case f[forth] != 0:
				p.addWithout(forth, p.scope == graphlet.Connected)
			case f[back] != 0:
				p.addWithout(back, p.scope == graphlet.Connected)
			}
		}
	}
}

// addWithout appends the child that lacks one entry of p.parent.
func (p *patterns) addWithout(entry int, ifConnected bool) {
	p.child = append(p.child[:0], p.parent...)
	if p.child[entry] = 0; ifConnected && !p.child.Connected(p.directed) {
		return
	}
	p.child = p.canoniser.Canonical(p.child, p.child, p.directed, p.kind)
	var flip sided
	if p.kind == graphlet.EdgeOrbit && p.canoniser.Labelling()[0] != 0 {
		flip = 1
	}
	p.children = append(p.children, sided(2*p.intern(p.child))|flip)
}
