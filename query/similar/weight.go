package similar

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/internal/counts"
)

// weigh returns the weights of the columns that occur. With those of the columns
// that a numbering lists besides, they sum to 1.
//
// An orbit that implies o of the n columns weighs 1 - ln o / ln n.
func (s *search) weigh(ctx context.Context, columns *counts.Columns) ([]float64, error) {
	opts, t := s.plan.Options, s.plan.Graphs[0].Type(s.plan.Options.Order)
	var rule implied
	weight := func(f graphlet.Form, number uint64) float64 {
		o := rule.count(f, t.Directed)
		if opts.Numbering == query.ORCA {
			o = published(o, number)
		}
		return max(0, 1-math.Log(float64(o))/math.Log(float64(max(columns.Len, 2))))
	}
	weights := make([]float64, len(columns.Occurring))
	var sum float64
	for i, column := range columns.Occurring {
		if i%1024 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		weights[i] = weight(column.Form, column.Number)
		sum += weights[i]
	}
	if columns.Len > len(weights) {
		sum = 0
		if err := eachListed(ctx, t, opts, func(f graphlet.Form, number uint64) { sum += weight(f, number) }); err != nil {
			return nil, err
		}
	}
	for i := 0; i < len(weights) && sum > 0; i++ {
		weights[i] /= sum
	}
	return weights, nil
}

// published returns what the usual table has for one of ORCA's orbits, given
// the rule's figure. They differ for nine of order 5.
func published(byRule int, orbit uint64) int {
	if slices.Contains([]uint64{24, 26, 31, 41, 48, 54, 59, 60, 64}, orbit) {
		return byRule - 1
	}
	return byRule
}

// eachListed visits the orbits of a catalogue or else of ORCA, with their numbers among all orders.
func eachListed(ctx context.Context, t graphlet.Type, opts query.Options, visit func(graphlet.Form, uint64)) error {
	number := uint64(0)
	if opts.Catalogue != nil {
		for order := 2; order <= t.Order; order++ {
			for f, err := range opts.Catalogue.Forms(graphlet.VertexOrbit, order, graphlet.Connected) {
				if err = cmp.Or(err, ctx.Err()); err != nil {
					return err
				}
				visit(f, number)
				number++
			}
		}
		return nil
	}
	numbers, err := query.OpenNumbers(ctx, t, opts)
	if err != nil {
		return err
	}
	for t.Order = 2; t.Order <= opts.Order; t.Order++ {
		for range t.Size(graphlet.VertexOrbit, graphlet.Connected).Uint64() {
			f, err := numbers.Form(t.Order, number)
			if err != nil {
				return errors.Join(err, numbers.Close())
			}
			visit(f, number)
			number++
		}
	}
	return numbers.Close()
}

// implied counts the orbits that another implies. The zero value is ready to use.
type implied struct {
	canoniser graphlet.Canoniser
	found     []graphlet.Form
}

// count returns the number of orbits that the root of a form has if the form is the host.
func (r *implied) count(f graphlet.Form, directed bool) int {
	r.found = r.found[:0]
	var vertices []int
	for set := uint(3); set < 1<<f.Order(directed); set += 2 {
		vertices = vertices[:0]
		for rest := set; rest != 0; rest &= rest - 1 {
			vertices = append(vertices, bits.TrailingZeros(rest))
		}
		if part := f.Permute(directed, vertices); part.Connected(directed) {
			part = r.canoniser.Canonical(part, part, directed, graphlet.VertexOrbit)
			if !slices.ContainsFunc(r.found, func(other graphlet.Form) bool { return slices.Equal(other, part) }) {
				r.found = append(r.found, part)
			}
		}
	}
	return len(r.found)
}
