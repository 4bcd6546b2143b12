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
	kernel int
	cells  []cell
	times  int // how often a lift is counted
}

// A plan holds a kernel for each connected shape up to some order, and the
// relations between them. It does not depend on the host.
type plan struct {
	kernels []kernel
	byOrder [shape.MaxOrder + 1][]int // each with the densest shapes first
}

// plans holds the plans by number of roots, less one, and by order.
var plans [2][shape.MaxOrder + 1]struct {
	sync.Once
	plan
}

func planFor(roots, top int) *plan {
	p := &plans[roots-1][top]
	p.Do(func() {
		if roots == 1 {
			p.derive(composeKernels(top), roots, top)
		} else {
			p.derive(composeEdgeKernels(), roots, top)
		}
	})
	return &p.plan
}

func (p *plan) derive(recipes []recipe, roots, top int) {
	type known struct {
		kernel int
		from   shape.Map // from the kernel's shape to the canonical one
	}
	byShape := map[shape.Shape]known{}
	p.kernels = make([]kernel, len(recipes))
	apart := make([]shape.Pairs, len(recipes))
	symmetries := make([][]shape.Map, len(recipes))
	for i, r := range recipes {
		k := &p.kernels[i]
		if r.order() > top {
			continue
		}
		k.recipe = r
		k.shape, k.digits, apart[i] = r.parse(roots)
		symmetries[i] = k.shape.Automorphisms()
		k.copy = uint64(len(symmetries[i]) / r.weight)
		canonical, m := k.shape.Canonical()
		byShape[canonical] = known{i, m}
		p.byOrder[k.shape.Order] = append(p.byOrder[k.shape.Order], i)
	}
	// match returns the kernel for s, and a map from its shape onto s.
	match := func(s shape.Shape) (int, shape.Map) {
		canonical, m := s.Canonical()
		k := byShape[canonical]
		return k.kernel, k.from.Then(m.Inverse(s.Order))
	}
	for _, ids := range p.byOrder {
		slices.SortStableFunc(ids, func(a, b int) int {
			return cmp.Compare(p.kernels[b].shape.Edges.Len(), p.kernels[a].shape.Edges.Len())
		})
		for place, id := range ids {
			k := &p.kernels[id]
			k.place = place
			for _, m := range symmetries[id][1:] {
				k.symmetries = append(k.symmetries, p.reading(id, m, 1))
			}
			for i, j := range k.shape.Edges.All() {
				s := k.shape
				s.Edges &^= shape.Pair(i, j)
				if j >= roots && s.Connected() {
					sparser, m := match(s)
					k.deletions = append(k.deletions, p.reading(sparser, m, 1))
				}
			}
			var folds []fold
			for _, q := range k.shape.Quotients(apart[id])[1:] {
				smaller, m := match(q.Shape)
				onto := q.Map.Then(m.Inverse(q.Shape.Order))
				for _, turn := range symmetries[smaller] {
					folds = addFold(folds, smaller, onto.Then(turn), symmetries[id], k.shape.Order)
				}
			}
			for _, f := range folds {
				smaller := &p.kernels[f.kernel]
				smaller.lifts = append(smaller.lifts, p.reading(id, f.onto, f.maps/k.weight))
			}
		}
	}
}

// A fold is a class of maps from a shape onto a smaller kernel's, which differ
// by the first shape's symmetries and so give the same pattern.
type fold struct {
	kernel int
	onto   shape.Map
	maps   int
}

func addFold(folds []fold, kernel int, onto shape.Map, symmetries []shape.Map, order int) []fold {
	least := onto
	for _, s := range symmetries {
		if m := s.Then(onto); slices.Compare(m[:order], least[:order]) < 0 {
			least = m
		}
	}
	for i := range folds {
		if f := &folds[i]; f.kernel == kernel && slices.Equal(f.onto[:order], least[:order]) {
			f.maps++
			return folds
		}
	}
	return append(folds, fold{kernel, least, 1})
}

// reading returns the reading for a kernel whose vertex v is a pattern's m[v].
func (p *plan) reading(kernel int, m shape.Map, times int) reading {
	cells := slices.Clone(p.kernels[kernel].digits)
	for i, c := range cells {
		cells[i] = cell{m[c.from], m[c.to]}
	}
	return reading{kernel, cells, times}
}
