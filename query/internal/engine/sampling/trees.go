package sampling

import (
	"slices"
	"sync"

	"orbitcat/catalogue/graphlet"
)

const maxOrder = graphlet.MaxOrder

// A tree is a rooted tree. Trees are numbered by ascending order, from the
// single vertex, 0.
type tree struct {
	order int
	// The tree is rest, with first hung from its root. No subtree of rest's
	// root has a higher number than first.
	first, rest int
	branches    []int // the subtrees of the root that are more than a leaf, descending
	leaves      int   // the root's other children
	ends        int   // the vertices without children
	symmetry    int   // the automorphisms that fix the root
}

func (t *tree) children() int { return len(t.branches) + t.leaves }

// allTrees returns the rooted trees of up to maxOrder vertices.
var allTrees = sync.OnceValue(func() []tree {
	trees := []tree{{order: 1, ends: 1, symmetry: 1}}
	for order := 2; order <= maxOrder; order++ {
		smaller := trees
		for f, first := range smaller {
			for r, rest := range smaller {
				if first.order+rest.order != order || rest.first > f {
					continue
				}
				t := tree{order: order, first: f, rest: r, branches: rest.branches, leaves: rest.leaves, ends: first.ends}
				if f == 0 {
					t.leaves++
				} else {
					t.branches = append([]int{f}, rest.branches...)
				}
				alike := 1
				for more := r; more != 0 && trees[more].first == f; more = trees[more].rest {
					alike++
				}
				t.symmetry = alike * first.symmetry * rest.symmetry
				if r != 0 {
					t.ends += rest.ends
				}
				trees = append(trees, t)
			}
		}
	}
	return trees
})

// treesUpTo returns the number of rooted trees of up to some order.
func treesUpTo(order int) int {
	n, _ := slices.BinarySearchFunc(allTrees(), order+1, func(t tree, order int) int { return t.order - order })
	return n
}

// A treePlan says how to draw a map from one tree into the host. The tree's
// vertices are its positions, the root being 0.
type treePlan struct {
	*tree
	number int
	forks  []fork
	edges  skeleton
	prior  float64 // the tree's share of the samples, before the host is known; not normalised
}

// A fork is a position with children, which are consecutive: the branches, and then the leaves.
type fork struct {
	*tree
	at, parent, child int // positions; the root's parent is -1
}

// newPlans returns a plan for each rooted tree of an order if the kind has a
// root, and otherwise for each tree, rooted at a centroid to keep its branches small.
func newPlans(order int, kind graphlet.Kind) (plans []treePlan) {
	trees := allTrees()
	for number := treesUpTo(order - 1); number < treesUpTo(order); number++ {
		t := &trees[number]
		if twice := 2 * trees[t.first].order; kind == graphlet.Graphlet && (twice > order || twice == order && t.first > t.rest) {
			continue
		}
		p := treePlan{tree: t, number: number, forks: []fork{{tree: t, parent: -1}}, prior: 1}
		for i, next := 0, 1; i < len(p.forks); i++ {
			f := p.forks[i]
			p.forks[i].child = next
			for c := range f.children() {
				if c < len(f.branches) {
					p.forks = append(p.forks, fork{tree: &trees[f.branches[c]], at: next, parent: f.at})
				}
				p.edges |= 1 << (rowStart(next) + uint(f.at))
				next++
			}
		}
		// Paths span the rare patterns, whereas stars mostly find stars.
		for range t.ends + min(t.children(), 2)%2 {
			p.prior /= 3
		}
		plans = append(plans, p)
	}
	return plans
}
