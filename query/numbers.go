package query

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/numbering"
)

// Numbers translates between forms and the numbers that a count would give
// them. It is safe for concurrent use.
type Numbers struct {
	numbering *numbering.Numbering
	spec      numbering.Spec
	borrowed  bool // from a run, which closes it
}

// OpenNumbers returns the numbering that a count with these options has, in
// hosts with t's colours and direction. If opts.Order is 0, it is t's. The caller
// must close the result.
func OpenNumbers(ctx context.Context, t graphlet.Type, opts Options) (*Numbers, error) {
	if opts.Order == 0 {
		opts.Order = t.Order
	}
	spec, err := opts.spec(t)
	if err != nil {
		return nil, err
	}
	n, err := numbering.Open(ctx, spec)
	if err != nil {
		return nil, err
	}
	return &Numbers{numbering: n, spec: spec}, nil
}

// Close releases the catalogue that OpenNumbers found.
func (n *Numbers) Close() error {
	if n.borrowed {
		return nil
	}
	return n.numbering.Close()
}

// ByForm reports whether the forms have no numbers: that was asked for, or the
// catalogue is too large to have been built unasked.
func (n *Numbers) ByForm() bool { return n.numbering.ByForm() }

// Digest returns the digest of the catalogue in use, or "" if there is none.
func (n *Numbers) Digest() string { return n.numbering.Digest() }

// Skipped returns the sum of the counts that Options.SkipUnlisted has left out of
// the last reading of a run.
func (n *Numbers) Skipped() *big.Int { return n.numbering.Skipped.Total() }

// Printed returns the form that rows give for f, which may be in any labelling
// that has its roots first: GEOMINE's in that numbering, or else the canonical one.
func (n *Numbers) Printed(f graphlet.Form) (graphlet.Form, error) {
	t := n.spec.Type
	if n.spec.Patterns != nil {
		return nil, errors.New("a count of patterns gives forms no numbers")
	}
	if order := f.Order(t.Directed); order >= n.spec.MinOrder && order < t.Order {
		t.Order = order
	}
	if err := t.Check(f); err != nil {
		return nil, err
	}
	canonical, err := graphlet.Canonical(f, t.Directed, n.spec.Kind)
	if err != nil {
		return nil, err
	}
	printed, _ := n.numbering.Printed(new(numbering.Scratch), canonical)
	return printed, nil
}

// Number returns the number of f, which may be in any labelling that has its
// roots first. A form that a sparse catalogue lacks gives catalogue.ErrNotFound.
func (n *Numbers) Number(f graphlet.Form) (uint64, error) {
	printed, err := n.Printed(f)
	if err != nil {
		return 0, err
	}
	column, err := n.numbering.Column(printed)
	if err != nil {
		return 0, err
	}
	if column == numbering.Unlisted {
		return 0, fmt.Errorf("form %v is %w", printed, catalogue.ErrNotFound)
	}
	return column - n.numbering.Base(n.numbering.Order(column)), nil
}

// Form returns the canonical form that has a number among those of an order.
func (n *Numbers) Form(order int, number uint64) (graphlet.Form, error) {
	printed, err := n.numbering.Form(order, number)
	if err != nil {
		return nil, err
	}
	return graphlet.Canonical(printed, n.spec.Type.Directed, n.spec.Kind)
}
