// Package tworooted counts the instances of one pattern, of up to four vertices,
// that each two vertices of a host share, without listing them.
//
// With two of its vertices fixed, a pattern has at most two more. Its count is
// written as a sum of terms in which those two need not be distinct and no link is
// forbidden. Each term is then a product of degrees and of a few kinds of walk
// between the roots, which are counted from one root to all others at once, as a
// product of sparse matrices makes a row. The method is described in
// docs/method-pairs.md.
package tworooted

import (
	"slices"

	"orbitcat/query/host"
	"orbitcat/query/internal/engine/schedule"
)

// maxOrder is the largest order of a pattern that has a plan.
const maxOrder = 4

// A Pattern says what may stand for each of its vertices, and what may join each two.
//
// Its functions return 0 for what does not fit, and otherwise a mark for what an instance
// then claims. Two ways to lay the pattern on the same vertices are one instance if they
// give each of them, and each pair, the same mark.
type Pattern struct {
	Order int
	// Vertex marks a vertex of some colour that stands for i.
	Vertex func(i int, colour uint16) uint16
	// Link marks arcs of these colours from i to j and back, with 0 for none.
	Link func(i, j int, out, in uint16) uint16
	// Ends, if not nil, are the vertices that must lie on the first and second root.
	Ends *[2]int
}

// A Plan is a pattern's terms in one host. It is safe for concurrent use.
type Plan struct {
	*classes
	someTargets bool   // every row is asked for at some targets only
	divisor     uint64 // the times that each instance is counted
	firsts      set    // the classes of the first root in any stage
	stages      []stage
	steps       []*step
	locals      []*local
	tables      []*triangles
}

// NewPlan returns a plan that holds next to no memory until Prepare is called. It
// returns nil for a pattern that is too large, or whose labels are open in so many
// ways that the terms are too many. With someTargets, each row must be given the
// vertices that are wanted, and without it none may be.
func NewPlan(g *host.Graph, p Pattern, someTargets bool) *Plan {
	if p.Order > maxOrder {
		return nil
	}
	c := classify(g, p)
	if c == nil {
		return nil
	}
	terms, ok := c.terms(p)
	if !ok {
		return nil
	}
	plan := &Plan{classes: c, someTargets: someTargets, divisor: uint64(max(1, p.Order-2))}
	for _, t := range terms {
		plan.add(t)
	}
	// The row's entries at neighbours are cleared after the terms for roots that are apart.
	slices.SortStableFunc(plan.stages, func(a, b stage) int { return a.rank() - b.rank() })
	return plan
}

// Bytes returns the memory that Prepare takes, and that of each worker.
func (p *Plan) Bytes() (shared, worker int64) {
	n := int64(p.host.Len())
	shared = 9*n + 2*int64(p.host.Links()) + 8*n*int64(len(p.locals))
	for _, s := range p.steps {
		shared += 4 * (n + int64(s.size))
	}
	for _, t := range p.tables {
		shared += 4 * int64(t.toX.size)
	}
	const vectorBytes, diamondBytes = 64, 52 // of a worker, for each vertex
	worker = vectorBytes * n
	for _, s := range p.stages {
		for _, g := range s.groups {
			if g.walk.kind == diamond { // which may hold the targets that a whole step reaches
				worker = max(worker, (vectorBytes+diamondBytes)*n+8*int64(g.walk.xToV.size))
			}
		}
	}
	return shared, worker
}

// Prepare builds what the workers share.
func (p *Plan) Prepare(threads int) {
	schedule.Tasks(threads, len(p.steps), func(i int) { p.steps[i].build(p.classes) })
	for _, l := range p.locals {
		l.allocate(p.host.Len())
	}
	for _, t := range p.tables {
		t.allocate()
	}
}

// Starts reports whether the row of a vertex may hold any count.
func (p *Plan) Starts(root int32) bool { return p.firsts.has(p.vertex[root]) }
