package labelled

import (
	"context"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/enginetest"
	"orbitcat/query/internal/shape"
	"orbitcat/query/internal/tally"
)

func TestEveryShapeHasOneKernel(t *testing.T) {
	for roots, top := range map[int]int{1: 5, 2: 4} {
		p := planFor(roots, top)
		for order := roots; order <= top; order++ {
			found := make([]int, len(shape.Connected(order, roots)))
			for _, id := range p.byOrder[order] {
				found[p.kernels[id].shape.Number()]++
			}
			for number, n := range found {
				if n != 1 {
					t.Errorf("%d kernels for %v", n, shape.Connected(order, roots)[number])
				}
			}
		}
	}
}

func TestVerticesAndTotals(t *testing.T) {
	enginetest.Check(t, Prepare, enginetest.Options{
		Kinds: []graphlet.Kind{graphlet.VertexOrbit, graphlet.Graphlet}, MinOrder: 1, MaxOrder: 5})
}

func TestEdges(t *testing.T) {
	enginetest.Check(t, Prepare, enginetest.Options{Kinds: []graphlet.Kind{graphlet.EdgeOrbit}, MinOrder: 2, MaxOrder: 4})
}

// The choice to deal out squares is made by cost, which small hosts seldom meet.
func TestDealtSquares(t *testing.T) {
	dealing := func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		c, err := Prepare(ctx, job)
		if err != nil {
			return nil, err
		}
		return c, c.(*counter).dealSquares(ctx)
	}
	enginetest.Check(t, dealing, enginetest.Options{
		Kinds: []graphlet.Kind{graphlet.VertexOrbit}, MinOrder: 4, MaxOrder: 4, Seed: 1})
}
