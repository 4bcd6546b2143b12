package read

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"orbitcat/query/host"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// maxNotices keeps a file of many graphs from giving a notice for each.
const maxNotices = 10

// finish turns what the files state into hosts with one direction and one
// mapping from labels to colours.
func (r *reader) finish(sources []*source) (*Result, error) {
	if err := r.checkEffects(sources); err != nil {
		return nil, err
	}
	if err := r.splitSources(sources); err != nil {
		return nil, err
	}
	res := &Result{}
	items, err := r.choose(sources, res)
	if err != nil {
		return nil, err
	}
	directed := r.direct(items)
	if r.Nodes != "" {
		if err := r.joinNodes(items); err != nil {
			return nil, err
		}
		sources = append(sources, r.tableSource)
	}
	if err := r.pickAttributes(items); err != nil {
		return nil, err
	}
	if r.inspection != nil {
		r.inspection.countValues(items)
	}
	err = r.parallel(len(items), func(i int) error {
		if err := r.build(items[i], directed, r.Threads/len(items)); err != nil {
			return fmt.Errorf("%s: %w", items[i].where(), err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	notices, err := r.colour(items)
	if err != nil {
		return nil, err
	}
	res.Graphs, res.Names = make([]*host.Graph, len(items)), make([]string, len(items))
	for i, it := range items {
		for _, notice := range it.notices {
			if len(it.src.notices) < maxNotices {
				it.src.notice(notice)
			}
		}
		res.Graphs[i], res.Names[i] = host.Assemble(it.parts), it.name
		res.Paths = append(res.Paths, it.src.path)
	}
	if r.KeepEdges {
		if res.Collection {
			return nil, errors.New("the edges of a collection cannot be kept")
		}
		res.Edges = keptEdges(items[0].Graph, res.Graphs[0])
	}
	res.report(sources, items, append(r.whereNotice(items), notices...))
	if r.inspection != nil {
		r.inspection.write(r, sources, items, res)
	}
	return res, nil
}

// whereNotice says how many edges passed the conditions, if there are any.
func (r *reader) whereNotice(items []*item) []string {
	kept, all := 0, 0
	for _, it := range items {
		kept, all = kept+it.kept, all+it.kept+it.excluded
	}
	switch {
	case all == 0:
		return nil
	case kept == 0:
		return []string{draft.Warning + "--where keeps none of the " + text.Count(all, "edge", "edges")}
	}
	return []string{fmt.Sprintf("--where keeps %d of the %s", kept, text.Count(all, "edge", "edges"))}
}

// choose names the graphs, and returns those that the user means.
func (r *reader) choose(sources []*source, res *Result) ([]*item, error) {
	var items []*item
	for _, src := range sources {
		f := src.file
		src.notices = append(src.notices, f.Notices...)
		names := graphNames(f.Graphs)
		if f.Project && len(f.Graphs) > 1 && r.Graph == "" {
			src.noticef("read the first of %d networks; --graph picks another: %s", len(f.Graphs), text.List(names, 10))
			f.Graphs = f.Graphs[:1]
		}
		several := f.Collection || len(f.Graphs) != 1
		res.Collection = res.Collection || several || len(sources) > 1
		for i, g := range f.Graphs {
			it := &item{Graph: g, src: src, name: src.name}
			if several {
				if it.inner, it.name = names[i], names[i]; len(sources) > 1 {
					it.name = src.name + ":" + names[i]
				}
			}
			items = append(items, it)
		}
		f.Graphs = nil // so that each draft can be freed once it is built
	}
	all, times := make([]string, len(items)), make(map[string]int)
	for i, it := range items {
		if all[i] = it.name; len(sources) == 1 {
			continue
		}
		for base := it.name; times[it.name] > 0; { // a file given twice
			times[base]++
			it.name = base + "#" + strconv.Itoa(times[base])
		}
		all[i], times[it.name] = it.name, 1
	}
	if r.Graph == "" {
		return items, nil
	}
	at := slices.Index(all, r.Graph)
	if n, ok := text.Natural(r.Graph); at < 0 && ok && n >= 1 && n <= int64(len(items)) {
		at = int(n) - 1
	}
	if at < 0 {
		return nil, fmt.Errorf("--graph: there is no graph %s%s; give a position from 1 to %d, or a name: %s",
			text.Quote(r.Graph), text.Suggest(r.Graph, all), len(all), text.List(all, 10))
	}
	res.Collection = false
	return items[at : at+1], nil
}

// graphNames returns the graphs' own names if they are distinct, and otherwise
// their positions from 1.
func graphNames(graphs []*draft.Graph) []string {
	names := make([]string, len(graphs))
	for i, g := range graphs {
		names[i] = g.Name
	}
	if !draft.Distinct(names) {
		for i := range names {
			names[i] = strconv.Itoa(i + 1)
		}
	}
	return names
}

// direct settles whether the hosts are directed.
func (r *reader) direct(items []*item) bool {
	if r.Directed != Detect {
		return r.Directed == Yes
	}
	directed := slices.ContainsFunc(items, func(it *item) bool { return it.Direction == draft.Directed })
	for _, it := range items {
		switch {
		case directed && it.Direction == draft.Undirected:
			it.Symmetric = true
			it.src.notice("other graphs are directed, so each undirected edge is read as an arc each way")
		case directed && it.Direction == draft.Unstated && !it.Symmetric:
			it.src.notice("other graphs are directed, so each edge is read as an arc")
		case directed && len(it.TwoWay) > 0:
			it.src.notice("some edges are undirected, and each is read as an arc each way")
		case !directed && it.CalledDirected:
			it.src.notice("read as undirected, though a comment calls the graph directed; pass --directed or --undirected")
		}
	}
	return directed
}

// keptEdges returns a draft's edges with the colours that they have in the host.
func keptEdges(d *draft.Graph, g *host.Graph) []host.Edge {
	edges := make([]host.Edge, 0, d.EdgeCount())
	for _, run := range d.Edges {
		for _, e := range run {
			if e.Colour = 1; len(g.EdgeLabels()) > 1 {
				at, _ := slices.BinarySearch(g.Neighbours(e.From), e.To)
				out, _ := g.Arcs(e.From)
				e.Colour = out[at]
			}
			edges = append(edges, host.Edge(e))
		}
	}
	return edges
}
