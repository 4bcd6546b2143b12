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
	total := 0
	for _, it := range items {
		total += len(it.names)
	}
	res.Graphs, res.Names, res.Paths = make([]*host.Graph, 0, total), make([]string, 0, total), make([]string, 0, total)
	for _, it := range items {
		for _, notice := range it.notices {
			if len(it.src.notices) < maxNotices {
				it.src.notice(notice)
			}
		}
		res.Graphs, res.Names = it.hosts(res.Graphs), append(res.Names, it.names...)
		for range it.names {
			res.Paths = append(res.Paths, it.src.path)
		}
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
		r.splitUnions(f)
		names := graphNames(f.Graphs)
		if f.Project && len(f.Graphs) > 1 && r.Graph == "" {
			src.noticef("read the first of %d networks; --graph picks another: %s", len(f.Graphs), text.List(names, 10))
			f.Graphs = f.Graphs[:1]
		}
		several := f.Collection || len(f.Graphs) != 1
		res.Collection = res.Collection || several || len(sources) > 1
		for _, g := range f.Graphs {
			it := &item{Graph: g, src: src, names: names[:graphsIn(g)], members: g.Members}
			names, items = names[graphsIn(g):], append(items, it)
			for i, name := range it.names {
				if it.members != nil {
					it.members[i].Name = name
				} else if several {
					it.inner = name
				}
				if !several {
					it.names[i] = src.name
				} else if len(sources) > 1 {
					it.names[i] = src.name + ":" + name
				}
			}
		}
		f.Graphs = nil // so that each draft can be freed once it is built
	}
	if len(sources) > 1 {
		renameRepeats(items)
	}
	if r.Graph == "" {
		return items, nil
	}
	var all []string
	for _, it := range items {
		all = append(all, it.names...)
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

// renameRepeats tells apart the graphs of a file that is given twice.
func renameRepeats(items []*item) {
	times := make(map[string]int)
	for _, it := range items {
		for i, base := range it.names {
			for times[it.names[i]] > 0 {
				times[base]++
				it.names[i] = base + "#" + strconv.Itoa(times[base])
			}
			times[it.names[i]] = 1
		}
	}
}

// graphNames returns the graphs' own names if they are distinct, and otherwise
// their positions from 1.
func graphNames(graphs []*draft.Graph) []string {
	var names []string
	for _, g := range graphs {
		names = draft.Room(names, graphsIn(g))
		if g.Members == nil {
			names = append(names, g.Name)
		}
		for _, member := range g.Members {
			names = append(names, member.Name)
		}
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
			e.Colour = 1
			if len(g.EdgeLabels()) > 1 {
				at, _ := slices.BinarySearch(g.Neighbours(e.From), e.To)
				out, _ := g.Arcs(e.From)
				e.Colour = out[at]
			}
			edges = append(edges, host.Edge(e))
		}
	}
	return edges
}
