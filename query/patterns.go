package query

import (
	"errors"
	"fmt"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/chosen"
	"orbitcat/query/internal/stream"
)

// checkPatterns refuses the options that do not go with Patterns.
func (o Options) checkPatterns() error {
	switch {
	case o.Order != 0 || o.UpTo || o.MinOrder != 0:
		return errors.New("--pattern does not go with an order, as each pattern has its own")
	case o.Numbering != Native || o.Catalogue != nil:
		return errors.New("--pattern does not go with --numbering or --catalogue, as the patterns are numbered by their places")
	case o.HideRootColour:
		return errors.New("--pattern does not go with --hide-root-colour: leave the root without a label instead")
	case o.Estimate != nil || o.Parts != nil || o.Pairs != nil:
		return errors.New("--pattern does not go with --estimate, --from-parts or --pairs, which need a count of all forms")
	}
	return nil
}

// patternPlan is plan for options with Patterns.
func (o Options) patternPlan(graphs []*host.Graph) (stream.Request, error) {
	if err := o.checkPatterns(); err != nil {
		return stream.Request{}, err
	}
	t, err := commonType(graphs, 0)
	if err != nil {
		return stream.Request{}, err
	}
	patterns := o.Patterns
	o.Patterns, o.Order = nil, 2
	for i, p := range patterns {
		order := p.Form.Order(t.Directed)
		if order < 2 && len(graphs) > 0 {
			return stream.Request{}, fmt.Errorf("pattern %d is not a form of at least two vertices in these hosts", i)
		}
		if o.Scope == graphlet.Connected && order <= graphlet.MaxOrder && !p.Form.Connected(t.Directed) {
			return stream.Request{}, fmt.Errorf("pattern %d is not connected; --disconnected counts it all the same", i)
		}
		o.Order = max(o.Order, order)
	}
	plan, err := o.plan(graphs)
	if err != nil {
		return plan, err
	}
	plan.Derive, plan.Forms.Patterns = nil, patterns
	plan.Chosen, err = chosen.New(graphs, patterns, plan.Forms.Kind, o.NonInduced)
	return plan, err
}
