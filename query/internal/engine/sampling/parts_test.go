package sampling

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/sorter"
)

// The numbers of trees are OEIS A000055 and A000081. Each of the n^(n-2)
// spanning trees of a clique is the image of one of them, in as many ways as
// that has automorphisms, so the n! maps of each must add up to Cayley's number.
func TestTrees(t *testing.T) {
	for order := 2; order <= maxOrder; order++ {
		free, rooted := familyOf(order, graphlet.Graphlet), familyOf(order, graphlet.VertexOrbit)
		if len(free.plans) != []int{2: 1, 1, 2, 3, 6, 11, 23}[order] || len(rooted.plans) != []int{2: 1, 2, 4, 9, 20, 48, 115}[order] {
			t.Errorf("order %d has %d trees and %d rooted ones", order, len(free.plans), len(rooted.plans))
		}
		trees := 0
		for _, s := range rooted.spanningsOf(rooted.classify(1<<rowStart(order) - 1)) {
			trees += int(s.ways) / rooted.plans[s.plan].symmetry
		}
		if want := math.Pow(float64(order), float64(order-2)); float64(trees) != want {
			t.Errorf("the clique of order %d has %d spanning trees, want %v", order, trees, want)
		}
	}
}

func TestCanonicalForms(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var general graphlet.Canoniser
	for round := range 600 {
		labels := graphlet.Type{Order: 2 + rng.IntN(7), Directed: round%2 == 0,
			VertexColours: []int{1, 1, 2, 5, 256, 60000}[rng.IntN(6)], EdgeColours: []int{1, 1, 2, 3, 15, 60000}[rng.IntN(6)]}
		kind, sorted := graphlet.Kind(rng.IntN(2)), sorter.NewLayout(labels)
		l, f := newLayout(labels, kind), familyOf(labels.Order, kind)
		c := newCanoniser(l, sorted)
		keys, forms := make([][batchSize]uint64, l.words), make([]graphlet.Form, 1+rng.IntN(80))
		for i := range forms {
			// Few of the colours are used, so that there are ties.
			key, density := make([]uint64, l.words), rng.Float64()
			arc := func() uint16 {
				if rng.Float64() > density {
					return 0
				}
				return uint16(max(1, labels.EdgeColours-rng.IntN(8)/7))
			}
			for _, p := range l.pairs {
				key[p.word] |= uint64(l.code(arc(), arc())) << p.shift
			}
			for v := range labels.Order {
				key[l.fields[v][v].word] |= uint64(rng.IntN(4)/3*(labels.VertexColours-1)) << l.fields[v][v].shift
			}
			for w, word := range key {
				keys[w][i] = word
			}
			forms[i] = l.form(nil, key)
		}
		got, want := make([][batchSize]uint64, sorted.Words), make([]uint64, sorted.Words)
		c.canonise(got, keys, len(forms))
		for i, form := range forms {
			sorted.Pack(want, general.Canonical(nil, form, labels.Directed, kind), false)
			for w := range want {
				if got[w][i] != want[w] {
					t.Fatalf("%v, kind %v: word %d of the key of %v is %x, want %x", labels, kind, w, form, got[w][i], want[w])
				}
			}
			s := skeletonOf(form, labels.Order, labels.Directed)
			if want, _ := s.canonical(labels.Order, kind); f.canonical[f.classify(s)] != want {
				t.Fatalf("order %d, kind %v: the skeleton %b is in the wrong class", labels.Order, kind, s)
			}
		}
	}
}

func TestAliasTable(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for size := 1; size < 200; size++ {
		weights := make([]float64, size)
		for i := range weights {
			weights[i] = math.Pow(float64(rng.IntN(5)), float64(size%12+1))
		}
		weights[rng.IntN(size)]++
		table, sum := aliasTable(nil).fill(slices.Clone(weights))
		chances := make([]float64, size)
		for i, cell := range table {
			own := float64(cell>>32) / (1 << 32)
			chances[i] += own / float64(size)
			chances[uint32(cell)] += (1 - own) / float64(size)
		}
		for i, w := range weights {
			if math.Abs(chances[i]-w/sum) > 0x1p-31 || w == 0 && chances[i] != 0 {
				t.Fatalf("item %d of %v has the chance %v", i, weights, chances[i])
			}
		}
	}
}
