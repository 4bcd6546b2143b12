// Package find lists the instances of one graphlet, orbit or pattern in a host graph.
package find

import (
	"context"
	"fmt"
	"iter"
	"runtime"
	"slices"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/match"
	"orbitcat/query/pattern"
)

// Options say which instances to list. The zero value lists all instances of a graphlet.
type Options struct {
	// Kind says whether the form's first vertex, or first two, are roots.
	Kind graphlet.Kind
	// Vertex, if not nil, must be an instance's root, one end of its edge, or
	// for a graphlet any of its vertices.
	Vertex *int32
	// Pins has for each of the pattern's vertices, by its place, the host vertex that must
	// stand for it, or nil.
	Pins [graphlet.MaxOrder]*int32
	// NonInduced lists every subgraph with the form, whatever further edges the
	// host has among its vertices. A vertex set may then hold several.
	NonInduced bool
	// Threads is the number of goroutines that search; at most 0 means one for
	// each core. It does not change the instances or their sequence.
	Threads int
}

// Instances yields the occurrences of a form in g as they are found.
// The form may be any labelling of a graph of g's type, connected or not. If g counts
// each label, a colour matches whatever has it among its labels.
//
// An instance lists host vertices in the order of the form's, and is valid
// until the next is yielded. Each occurrence comes once, or once for each root
// that it has in the orbit, so there are as many instances as a count reports.
// An error is yielded last, with no instance.
func Instances(ctx context.Context, g *host.Graph, form graphlet.Form, opts Options) iter.Seq2[[]int32, error] {
	return func(yield func([]int32, error) bool) {
		if s, err := NewSearch(g, pattern.Pattern{Form: form}, opts); err != nil {
			yield(nil, err)
		} else {
			s.Instances(ctx)(yield)
		}
	}
}

// A Search is for a pattern, which may leave colours open. Its instances are
// those of all the forms that the pattern allows. It is safe for concurrent use.
type Search struct {
	host    *host.Graph
	pattern *match.Pattern
	starts  *[]start // which between them give each instance once; a pointer keeps the type comparable, as released
	local   bool     // there is a vertex or a pin
	threads int
	worked  atomic.Int64
}

// A start is a plan with the host vertices that it is given, if any.
type start struct {
	plan  *match.Plan
	given []int32
}

// NewSearch checks a pattern against a host, and searches nothing yet.
func NewSearch(g *host.Graph, p pattern.Pattern, opts Options) (*Search, error) {
	searches, err := NewSearches([]*host.Graph{g}, p, opts)
	if err != nil {
		return nil, err
	}
	return searches[0], nil
}

// NewSearches is NewSearch for each of some hosts, which must have the same direction
// and labels. It is quicker, as they share a plan.
func NewSearches(graphs []*host.Graph, p pattern.Pattern, opts Options) ([]*Search, error) {
	if len(graphs) == 0 {
		return nil, nil
	}
	var places []int
	var pins []int32
	for place, pin := range opts.Pins {
		if pin == nil {
			continue
		}
		if order := p.Form.Order(graphs[0].Directed()); place >= order {
			return nil, fmt.Errorf("there is a pin at place %d, but the pattern's vertices have the places 0 to %d", place, order-1)
		}
		places, pins = append(places, place), append(pins, *pin)
	}
	if err := checkHosts(graphs, pins, opts.Vertex); err != nil {
		return nil, err
	}
	sought, err := match.NewCensus(graphs).Compile(p, match.Options{Kind: opts.Kind, NonInduced: opts.NonInduced, Pinned: places})
	if err != nil {
		return nil, err
	}
	if opts.Threads <= 0 {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	starts, searches := startsOf(sought, places, pins, opts.Vertex), make([]*Search, len(graphs))
	for i, g := range graphs {
		searches[i] = &Search{starts: new([]start), host: g, pattern: sought, local: len(pins) > 0 || opts.Vertex != nil, threads: opts.Threads}
		if sought.Order <= g.Len() {
			searches[i].starts = &starts
		}
	}
	return searches, nil
}

func checkHosts(graphs []*host.Graph, vertices []int32, vertex *int32) error {
	if vertex != nil {
		vertices = append(slices.Clip(vertices), *vertex)
	}
	for i, g := range graphs {
		if g.Type(0) != graphs[0].Type(0) || g.Combined().Type(0) != graphs[0].Combined().Type(0) {
			return fmt.Errorf("hosts 0 and %d differ in their direction or labels, so one pattern cannot serve both", i)
		}
		for _, v := range vertices {
			if v < 0 || int(v) >= g.Len() {
				return fmt.Errorf("vertex %d is out of range: the host has %d vertices, numbered from 0", v, g.Len())
			}
		}
	}
	return nil
}

// startsOf returns the starts of a search with some pins, and perhaps a vertex that it must hold.
func startsOf(p *match.Pattern, places []int, pins []int32, vertex *int32) (starts []start) {
	if !p.Possible() {
		return nil
	}
	if vertex == nil {
		return []start{{p.Plan(places...), pins}}
	}
	for _, first := range p.DistinctStarts() {
		if at := slices.Index(places, first); at < 0 {
			starts = append(starts, start{p.Plan(append([]int{first}, places...)...), append([]int32{*vertex}, pins...)})
		} else if pins[at] == *vertex {
			starts = append(starts, start{p.Plan(places...), pins})
		}
	}
	return starts
}

// Instances yields the instances, as the function [Instances] does.
func (s *Search) Instances(ctx context.Context) iter.Seq2[[]int32, error] {
	const smallLinks = 256 // below which threads cost more than they save
	return func(yield func([]int32, error) bool) {
		order, going := s.pattern.Order, true
		found := func(instance []int32) bool {
			going = yield(instance[:order:order], nil)
			return going
		}
		if s.host.Links() < smallLinks {
			s.searchAlone(ctx, found)
		} else {
			s.searchOnThreads(ctx, found)
		}
		if going && ctx.Err() != nil {
			yield(nil, ctx.Err())
		}
	}
}
