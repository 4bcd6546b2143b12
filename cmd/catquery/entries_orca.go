package main

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/cmd/internal/app"
	"orbitcat/query"
)

// An orcaList holds forms by ORCA's numbers, which run on through the orders.
type orcaList []graphlet.Form

// useORCA sets the entries' lists. They need no catalogue.
func (e *entries) useORCA(c *cli.Context) (err error) {
	if c.IsSet("catalogue") {
		return app.Usagef("--catalogue does not go with --numbering orca, which uses none")
	}
	if err := e.setType(c); err != nil {
		return err
	}
	if e.orca, err = e.listORCA(c, e.kind); err != nil {
		return err
	}
	e.orcaGraphlets, err = e.listORCA(c, graphlet.Graphlet)
	return err
}

func (e *entries) listORCA(c *cli.Context, kind graphlet.Kind) (orcaList, error) {
	per := [...]query.Per{query.PerGraph, query.PerVertex, query.PerEdge}[kind]
	numbers, err := query.OpenNumbers(c.Context, e.typ, query.Options{Per: per, Scope: e.scope, Numbering: query.ORCA})
	if err != nil {
		return nil, err
	}
	defer func() { _ = numbers.Close() }() // it has only been read from
	var list orcaList
	t := e.typ
	for t.Order = max(2, int(kind)+1); t.Order <= e.typ.Order; t.Order++ {
		for range t.Size(kind, e.scope).Uint64() {
			f, err := numbers.Form(t.Order, uint64(len(list)))
			if err != nil {
				return nil, err
			}
			list = append(list, f)
		}
	}
	return list, nil
}

func (l orcaList) form(number uint64) (graphlet.Form, error) {
	if number >= uint64(len(l)) {
		return nil, fmt.Errorf("the number is %d, but ORCA's up to order %d run from 0 to %d", number, l[len(l)-1].Order(false), len(l)-1)
	}
	return l[number], nil
}

func (l orcaList) number(canonical graphlet.Form) (uint64, error) {
	i := slices.IndexFunc(l, func(f graphlet.Form) bool { return slices.Equal(f, canonical) })
	if i < 0 {
		return 0, fmt.Errorf("ORCA has no number for the form %v: it numbers connected forms from order %d", canonical, l[0].Order(false))
	}
	return uint64(i), nil
}
