package edgelist

import (
	"errors"

	"orbitcat/query/host/internal/draft"
)

// pickSplit finds the attribute by which the edges will be dealt out to graphs, if there is one.
func (l *list) pickSplit() error {
	if l.SplitBy == "" {
		return nil
	}
	if l.dynamic {
		return errors.New("--split-by cannot take a list of additions and removals")
	}
	p, err := l.pick("--split-by", l.SplitBy)
	l.split = &p
	return err
}

// collectSplit gives g the values of that attribute, under the name that the flag has for it.
func (l *list) collectSplit(g *draft.Graph, chunks []*chunk) {
	if l.split == nil {
		return
	}
	var all draft.Column
	for _, c := range chunks {
		all.Extend(&c.split)
	}
	name := l.split.key
	if name == "" {
		name = l.Name(l.split.column)
	} else if g.EdgeAttrs.Find(name) == nil {
		return // no row has the key
	}
	attr := g.EdgeAttrs.Named(name)
	attr.Aliases = append(attr.Aliases, l.SplitBy)
	all.MoveTo(attr)
}
