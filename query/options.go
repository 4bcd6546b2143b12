package query

import (
	"errors"
	"fmt"
	"runtime"
	"slices"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/numbering"
	"orbitcat/query/internal/stream"
	"orbitcat/query/pattern"
)

// Per says where counts are made.
type Per int

// The places of counts.
const (
	PerVertex Per = iota // vertex orbits at each vertex
	PerEdge              // edge orbits at each pair of adjacent vertices
	PerGraph             // graphlets in the whole host
)

// A Numbering says how forms are numbered.
type Numbering int

// The numberings.
const (
	// Native numbers a form by its place among the sorted canonical forms of
	// its kind, order and scope.
	Native = Numbering(numbering.Native)
	// Geomine uses the forms and numbers of the GEOMINE package. For directed
	// hosts they are the native ones.
	Geomine = Numbering(numbering.Geomine)
	// ORCA uses Pržulj's numbers, and ORCA's for edge orbits. It is for plain
	// undirected hosts and orders up to 5, and implies UpTo.
	ORCA = Numbering(numbering.ORCA)
	// ByForm gives forms no numbers, and needs no catalogue.
	ByForm = Numbering(numbering.ByForm)
	// Sarajlic uses the 129 orbits and 40 graphlets of Sarajlić and others (2016).
	// It is for directed hosts without colours and orders up to 4, and implies
	// UpTo. None of its forms has a mutual pair: a vertex set counts once for each
	// way to keep one arc of each such pair.
	Sarajlic = Numbering(numbering.Sarajlic)
)

// Options says what to count. Only Order is needed.
type Options struct {
	Order int  // the number of vertices in a graphlet, from 2 to graphlet.MaxOrder
	UpTo  bool // count all orders from 2 to Order
	// MinOrder, if not 0, counts the orders from it to Order. It may be 1, whose forms
	// are the vertex colours; no edge orbit has that order.
	MinOrder int
	Per      Per
	Scope    graphlet.Scope
	// Patterns, if not empty, are counted in place of all forms, and Order must be 0. A
	// pattern's number is its place here, and its count that of the instances which package
	// find gives with the same root. pattern.ParseIn makes them from words.
	Patterns []pattern.Pattern
	// NonInduced counts every subgraph, and not only the induced ones, so that a
	// 4-clique holds three 4-cycles.
	NonInduced bool
	// HideRootColour gives each vertex the orbits that it would have if its own
	// colour, and no other's, were 0. It needs PerVertex.
	HideRootColour bool

	// Vertices, if not empty, names the only vertices to count at; per edge,
	// their edges are counted at. Rows keep the host's order.
	Vertices []string
	// Edges, if not nil, are the edges of a single host to count at, in the
	// order of the rows. Their colours are ignored.
	Edges []host.Edge
	// Pairs, if not nil, are pairs of a single host's vertices to count at, per edge and
	// in the order of the rows. Each is counted alone, as if one edge of its colour, or
	// one arc, replaced whatever joins the two. Colour 0 stands for the first.
	Pairs []host.Edge
	// If Shards is above 1, only shard number Shard (from 0) of the rows is counted.
	// The shards are consecutive, and take about equally long.
	Shard, Shards int
	// Parts, if not empty, are the files that WritePart made of this count. The run
	// adds them up instead of counting, and fails if one is missing, repeated,
	// damaged or of another count.
	Parts []string

	// Estimate, if not nil, asks for estimates from random samples in place of
	// counts. It serves the connected scope, per vertex and per graph.
	Estimate *Sampling

	Numbering Numbering
	// Catalogue, if not nil, gives the numbers, and stays the caller's to close.
	// Otherwise package catalogues finds or builds one; if that would take too
	// long, forms go without numbers, and Notice hears of it.
	// A sparse one also gives the hosts their colours, as Relabel does.
	Catalogue *catalogue.Catalogue
	// SkipUnlisted leaves out the patterns that a sparse catalogue lacks, which
	// are otherwise an error. Numbers.Skipped and Notice say how many went.
	SkipUnlisted bool

	Threads int // at most 0: all cores. It never changes a result.
	// Memory, if above 0, is the bytes that the run may hold beside its hosts. Caches
	// then shrink, fewer threads work and totals go to temporary files, but the
	// result is the same. Disconnected counts, and GEOMINE's numbering,
	// hold all rows of one root regardless.
	Memory int64
	// DryRun keeps the run from counting until it is read, for a caller that may
	// only ask for its Cost.
	DryRun bool

	// Notice and Progress may be nil, and are called from any goroutine.
	Notice   func(message string)
	Progress func(stage string, done, total int64)
}

// spec checks the options that concern forms, for hosts with t's colours.
func (o Options) spec(t graphlet.Type) (numbering.Spec, error) {
	t.Order = o.Order
	s := numbering.Spec{Scheme: numbering.Scheme(o.Numbering), Type: t, MinOrder: o.Order, Scope: o.Scope,
		Catalogue: o.Catalogue, SkipUnlisted: o.SkipUnlisted, Threads: o.Threads, Notice: o.Notice, Progress: o.Progress}
	switch {
	case o.Order < 2 || o.Order > graphlet.MaxOrder:
		return s, fmt.Errorf("the order is %d, but must be from 2 to %d", o.Order, graphlet.MaxOrder)
	case o.Per < PerVertex || o.Per > PerGraph:
		return s, fmt.Errorf("unknown value %d of Per", o.Per)
	case o.Scope != graphlet.Connected && o.Scope != graphlet.All:
		return s, fmt.Errorf("unknown scope %d", o.Scope)
	case o.MinOrder < 0 || o.MinOrder > o.Order:
		return s, fmt.Errorf("--min-order is %d, but must be from 1 to the order, %d", o.MinOrder, o.Order)
	case o.MinOrder > 0 && (o.Numbering == ORCA || o.Numbering == Sarajlic):
		return s, errors.New("--min-order does not go with the orca or the sarajlic numbering, whose numbers run through fixed orders")
	case o.HideRootColour && o.Per != PerVertex:
		return s, errors.New("--hide-root-colour needs counts per vertex, as only those have one root")
	case o.NonInduced && o.Numbering == Sarajlic:
		return s, errors.New("the sarajlic numbering has its own rule for what counts, so it cannot be non-induced; use the native numbering")
	}
	s.Kind = [...]graphlet.Kind{graphlet.VertexOrbit, graphlet.EdgeOrbit, graphlet.Graphlet}[o.Per]
	s.HideRoot = o.HideRootColour
	s.UpTo = o.UpTo || o.MinOrder > 0 || o.Numbering == ORCA || o.Numbering == Sarajlic
	if o.Numbering == ORCA && o.Per == PerEdge {
		s.MinOrder = 3
	} else if o.MinOrder > 0 {
		s.MinOrder = max(o.MinOrder, int(s.Kind))
	} else if s.UpTo {
		s.MinOrder = 2
	}
	if s.Threads <= 0 {
		s.Threads = runtime.GOMAXPROCS(0)
	}
	return s, t.Validate()
}

// roots checks the options that say where to count.
func (o Options) roots(graphs []*host.Graph, kind graphlet.Kind) (r stream.Roots, err error) {
	switch {
	case o.Shards < 0 || o.Shard < 0 || o.Shard >= max(o.Shards, 1):
		return r, fmt.Errorf("there is no shard %d of %d; they count from 0", o.Shard, o.Shards)
	case o.Shards > 1 && o.Per == PerGraph && len(graphs) == 1:
		return r, errors.New("the totals of one graph cannot be split into shards; --part divides them")
	case len(o.Vertices) > 0 && o.Per == PerGraph:
		return r, errors.New("counts per graph cannot be limited to some vertices")
	case o.Edges != nil && (o.Per != PerEdge || len(o.Vertices) > 0 || len(graphs) != 1):
		return r, errors.New("a list of edges needs counts per edge in a single host, and no list of vertices")
	case o.Pairs != nil:
		r, err = stream.PairRoots(graphs[0], o.Pairs)
	case o.Edges != nil:
		r, err = stream.EdgeRoots(graphs[0], o.Edges)
	case len(o.Vertices) > 0:
		r, err = stream.NamedRoots(graphs, kind, o.Vertices)
	default:
		r = stream.AllRoots(graphs, kind)
	}
	if err == nil && o.Shards > 1 {
		r = r.Shard(graphs, kind, o.Order, o.Shard, o.Shards)
	}
	return r, err
}

// commonType returns the type that all the graphs have.
func commonType(graphs []*host.Graph, order int) (graphlet.Type, error) {
	if slices.Contains(graphs, nil) {
		return graphlet.Type{}, errors.New("a host is nil")
	}
	if len(graphs) == 0 {
		return graphlet.Type{Order: order, VertexColours: 1, EdgeColours: 1}, nil
	}
	first := graphs[0]
	for i, g := range graphs {
		if g.Directed() != first.Directed() || !slices.Equal(g.VertexLabels(), first.VertexLabels()) ||
			!slices.Equal(g.EdgeLabels(), first.EdgeLabels()) || !sameChoices(g, first) {
			return graphlet.Type{}, fmt.Errorf("hosts 0 and %d differ in their direction or labels, so one numbering cannot serve both", i)
		}
	}
	return first.Type(order), nil
}
