package disconnected

import (
	"context"
	"math/big"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// worthVisiting reports whether a job has so few vertex sets
// that it is cheaper to look at each. The algebra pays for every pattern many
// times over, which is a loss where there are more patterns than sets.
func worthVisiting(job tally.Job) bool {
	const highOrder, mostPerRoot, mostAtLowOrders = 6, 1 << 22, 1 << 20
	g, roots := job.Host, int64(job.Kind)
	sets := new(big.Int).Binomial(max(0, int64(g.Len())-roots), int64(job.MaxOrder)-roots)
	if sets.Cmp(big.NewInt(mostPerRoot)) > 0 {
		return false
	}
	if job.Vertices == nil {
		sets.Mul(sets, big.NewInt(int64([]int{1, g.Len(), g.Links()}[job.Kind])))
	}
	if job.MaxOrder < highOrder && (g.Len() > 1<<8 || sets.Cmp(big.NewInt(mostAtLowOrders)) > 0) {
		return false
	}
	return sets.Cmp(g.Type(job.MaxOrder).Size(job.Kind, graphlet.All)) <= 0
}

// subsets is a counter that visits every set of vertices of a small host.
type subsets struct {
	job    tally.Job
	matrix [][]uint16
}

func newSubsets(job tally.Job) *subsets {
	g := job.Host
	s := &subsets{job, make([][]uint16, g.Len())}
	for u := range int32(g.Len()) {
		s.matrix[u] = make([]uint16, g.Len())
		s.matrix[u][u] = g.Colour(u)
		out, _ := g.Arcs(u)
		for i, v := range g.Neighbours(u) {
			s.matrix[u][v] = out[i]
		}
	}
	return s
}

func (s *subsets) NewWorker() tally.Worker { return &visitor{subsets: s} }

type visitor struct {
	*subsets
	sums      tally.Sums
	canoniser graphlet.Canoniser
	canonical graphlet.Form
}

func (v *visitor) Table() *tally.Table { return &v.sums.Table }

func (v *visitor) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	v.sums.Table.Trim()
	set := make([]int32, 0, graphlet.MaxOrder)
	form := make(graphlet.Form, 0, graphlet.FormLen(graphlet.MaxOrder, true))
	for _, u := range []int32{root.U, root.V}[:v.job.Kind] {
		set, form = v.with(set, form, u)
	}
	err := v.visit(ctx, set, form, 0)
	return v.sums.Take(), err
}

// with appends a vertex to a set and to its serialisation.
func (v *visitor) with(set []int32, form graphlet.Form, last int32) ([]int32, graphlet.Form) {
	for _, u := range set {
		form = append(form, v.matrix[u][last])
	}
	form = append(form, v.matrix[last][last])
	for i := len(set) - 1; i >= 0 && v.job.Host.Directed(); i-- {
		form = append(form, v.matrix[last][set[i]])
	}
	return append(set, last), form
}

// visit counts a set, and those that add vertices from next on.
func (v *visitor) visit(ctx context.Context, set []int32, form graphlet.Form, next int32) error {
	if len(set) >= v.job.MinOrder {
		v.count(form)
	}
	if len(set) == v.job.MaxOrder {
		return nil
	}
	for u := next; int(u) < len(v.matrix); u++ {
		if slices.Contains(set[:v.job.Kind], u) {
			continue
		}
		larger, longer := v.with(set, form, u)
		if err := v.visit(ctx, larger, longer, u+1); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func (v *visitor) count(form graphlet.Form) {
	v.canonical = v.canoniser.Canonical(v.canonical, form, v.job.Host.Directed(), v.job.Kind)
	v.sums.Add(tally.Entry{
		Count:   tally.Of(1),
		Pattern: v.sums.Table.Intern(v.canonical),
		Flipped: v.job.Kind == graphlet.EdgeOrbit && v.canoniser.Labelling()[0] == 1,
	})
}
