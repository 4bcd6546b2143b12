package schema

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"orbitcat/catalogue/graphlet"
)

// ErrTooMany means that a schema allows so many mixtures of labels that counting
// its forms was given up. The error has a lower bound.
var ErrTooMany = errors.New("too many forms to count")

// Sizes has the number of connected forms of each kind and order.
type Sizes [3][graphlet.MaxOrder + 1]*big.Int

// Sizes counts the connected forms that the schema allows, of every order up to
// the given one. It applies Burnside's lemma and enumerates no graph. Edge orbits
// are counted only if asked for; the other sizes are 0.
func (s *Schema) Sizes(ctx context.Context, order int, edgeOrbits bool) (*Sizes, error) {
	return s.sizes(ctx, order, edgeOrbits, maxSteps)
}

func (s *Schema) sizes(ctx context.Context, order int, edgeOrbits bool, steps int) (*Sizes, error) {
	if err := s.Type(order).Validate(); err != nil {
		return nil, err
	}
	var sizes Sizes
	for kind := range sizes {
		for n := range sizes[kind] {
			sizes[kind][n] = new(big.Int)
		}
	}
	c := newCounter(ctx, s, steps)
	// The largest count comes first, as it is the lower bound if the steps run out.
	for n := order; n >= 1; n-- {
		sizes[graphlet.VertexOrbit][n] = c.vertexOrbits(n)
	}
	for n := 1; n <= order; n++ {
		sizes[graphlet.Graphlet][n] = c.graphlets(n, sizes[graphlet.Graphlet][:n])
		if edgeOrbits && n >= 2 {
			sizes[graphlet.EdgeOrbit][n] = c.edgeOrbits(n)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if c.steps <= 0 {
		return nil, fmt.Errorf("%w: at least %v connected orbits of order %d", ErrTooMany, sizes[graphlet.VertexOrbit][order], order)
	}
	return &sizes, nil
}

// vertexOrbits is the mean, over the permutations that fix a root, of the
// connected graphs that they leave unchanged.
func (c *counter) vertexOrbits(n int) *big.Int {
	sum := c.fromCycle(1, n-1)
	return sum.Quo(sum, factorial(n-1))
}

// edgeOrbits is the same mean over the permutations that fix two adjacent roots,
// or exchange them.
func (c *counter) edgeOrbits(n int) *big.Int {
	sum := new(big.Int)
	for a, class := range c.classes {
		for _, p := range class.pairs {
			roots := layer{{1, min(a, p.class)}, {1, max(a, p.class)}}
			sum.Add(sum, product(c.beyond(roots, n-2), class.size, c.classes[p.class].size, p.states-1))
		}
		if class.symmetric > 1 {
			sum.Add(sum, product(c.beyond(layer{{2, a}}, n-2), class.size, class.symmetric-1))
		}
	}
	return sum.Quo(sum, product(factorial(n-2), 2))
}

// graphlets returns the number of order n, given those of the lower orders.
//
// With no root to fix, a permutation may carry one component onto another. The
// mean over all permutations of the graphs that are connected once each cycle is
// contracted is therefore Σ d·graphlets[d] / n, over the d that divide n. Marking
// a vertex cancels the n, and gives the layers a cycle to start from.
func (c *counter) graphlets(n int, lower []*big.Int) *big.Int {
	sum := new(big.Int)
	for length := 1; length <= n; length++ {
		sum.Add(sum, product(c.fromCycle(length, n-length), arrangements(n, length)))
	}
	sum.Quo(sum, factorial(n))
	for d := 1; d < n; d++ {
		if n%d == 0 {
			sum.Sub(sum, product(lower[d], int64(d)))
		}
	}
	return sum.Quo(sum, big.NewInt(int64(n)))
}

// fromCycle sums beyond over the first layers that are one cycle of a length.
func (c *counter) fromCycle(length, left int) *big.Int {
	sum := new(big.Int)
	for a := range c.classes {
		first := cycle{length, a}
		sum.Add(sum, new(big.Int).Mul(c.alone(first), c.beyond(layer{first}, left)))
	}
	return sum
}

// arrangements returns the number of ways to put k of n things in a row.
func arrangements(n, k int) int64 {
	ways := int64(1)
	for ; k > 0; k, n = k-1, n-1 {
		ways *= int64(n)
	}
	return ways
}

func factorial(n int) *big.Int { return big.NewInt(arrangements(n, n)) }

func product(x *big.Int, factors ...int64) *big.Int {
	p := new(big.Int).Set(x)
	for _, f := range factors {
		p.Mul(p, big.NewInt(f))
	}
	return p
}
