package labelled

import (
	"cmp"
	"slices"
	"sync"

	"orbitcat/query/internal/engine/shape"
)

// A kernel counts one rooted shape by signature.
type kernel struct {
	recipe
	shape  shape.Shape
	digits []cell
	place  int    // among the kernels of its order
	copy   uint64 // what it counts for one copy of its shape

	// What a pattern of this shape, read in other ways, is to the kernels.
	symmetries []reading // itself, but for the identity
	deletions  []reading // itself without one edge, if that is connected
	lifts      []reading // a larger shape in which vertices coincide
}

// A reading takes a kernel's signature from a pattern's matrix.
type reading struct {
	kernel   int
	cells    []cell
	m        shape.Map // from the kernel's vertices to the pattern's
	times    int       // how often a lift is counted
	variants int       // the symmetries of the kernel's shape
}

// A kernelPlan holds a kernel for each connected shape up to some order, and the
// relations between them. It does not depend on the host.
type kernelPlan struct {
	kernels []kernel
	byOrder [maxOrder + 1][]int // each with the densest shapes first
}

// plans holds the plans by number of roots, less one, and by order.
var plans [2][maxOrder + 1]struct {
	sync.Once
	kernelPlan
}

func planFor(roots, top int) *kernelPlan {
	p := &plans[roots-1][top]
	p.Do(func() {
		if roots == 1 {
			p.derive(composeKernels(top), roots, top)
		} else {
			p.derive(composeEdgeKernels(), roots, top)
		}
	})
	return &p.kernelPlan
}

func (p *kernelPlan) derive(recipes []recipe, roots, top int) {
	type known struct {
		kernel int
		from   shape.Map // from the kernel's shape to the canonical one
	}
	byShape := map[shape.Shape]known{}
	p.kernels = make([]kernel, len(recipes))
	apart := make([]shape.Pairs, len(recipes))
	for i, r := range recipes {
		k := &p.kernels[i]
		if r.order() > top {
			continue
		}
		k.recipe = r
		k.shape, k.digits, apart[i] = r.parse(roots)
		k.copy = uint64(k.shape.Symmetry() / r.weight)
		canonical, m := k.shape.Canonical()
		byShape[canonical] = known{i, m}
		p.byOrder[k.shape.Order] = append(p.byOrder[k.shape.Order], i)
	}
	for _, ids := range p.byOrder {
		slices.SortStableFunc(ids, func(a, b int) int {
			return cmp.Compare(p.kernels[b].shape.Edges.Len(), p.kernels[a].shape.Edges.Len())
		})
		for place, id := range ids {
			k := &p.kernels[id]
			k.place = place
			for _, m := range k.shape.Automorphisms()[1:] {
				k.symmetries = append(k.symmetries, p.reading(id, m, 1))
			}
			for _, r := range k.shape.Deletions() {
				sparser := byShape[r.To]
				k.deletions = append(k.deletions, p.reading(sparser.kernel, sparser.from.Then(r.Map.Inverse(r.To.Order)), 1))
			}
			for _, r := range k.shape.Surjections(apart[id]) {
				onto := byShape[r.To]
				smaller := &p.kernels[onto.kernel]
				smaller.lifts = append(smaller.lifts, p.reading(id, r.Map.Then(onto.from.Inverse(r.To.Order)), r.Times/k.weight))
			}
		}
	}
}

// reading returns the reading for a kernel whose vertex v is a pattern's m[v].
func (p *kernelPlan) reading(kernel int, m shape.Map, times int) reading {
	cells := slices.Clone(p.kernels[kernel].digits)
	for i, c := range cells {
		cells[i] = cell{m[c.from], m[c.to]}
	}
	return reading{kernel, cells, m, times, p.kernels[kernel].shape.Symmetry()}
}
