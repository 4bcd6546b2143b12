package read

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// Inspect is Files, and also describes for a person what was read: the format, the
// role of each column, the first edges, the attributes, and the flags that pin
// this reading. The wording may change.
func Inspect(ctx context.Context, paths []string, opts Options) (res *Result, description string, err error) {
	look := &inspection{}
	res, err = files(ctx, paths, opts, look)
	return res, look.text.String(), err
}

// How much an inspection shows.
const (
	shownEdges  = 5
	shownValues = 5
	shownFiles  = 5
	shownRows   = 40
)

// An inspection gathers a description while the files are read.
type inspection struct {
	attrs [2]draft.Attrs // of the vertices and of the edges of all graphs
	roles map[*draft.Attr]string
	text  strings.Builder
}

// countValues notes every attribute's values, while the drafts still have them.
func (look *inspection) countValues(items []*item) {
	look.roles = make(map[*draft.Attr]string)
	for _, it := range items {
		for side, rows := range [2]int{it.Vertices, it.EdgeCount()} {
			for _, a := range [2]*draft.Attrs{&it.VertexAttrs, &it.EdgeAttrs}[side].List {
				all := look.attrs[side].Named(a.Name)
				draft.Unify([]*draft.Attr{a})
				for _, value := range a.Census(rows) {
					all.Note([]byte(value))
				}
				if a == it.nameAttr {
					look.roles[all] = "name"
				} else if slices.Contains(it.vertexAttrs, a) || slices.Contains(it.edgeAttrs, a) || side == 1 && it.src.colours(a.Name) {
					look.roles[all] = "colour"
				}
			}
		}
	}
}

// colours reports whether a table's column of that name colours its edges.
func (s *source) colours(name string) bool {
	return slices.ContainsFunc(s.file.Columns, func(c [2]string) bool { return c[0] == name && strings.Contains(c[1], "colour") })
}

func firstEdges(g *draft.Graph) (edges []draft.Edge) {
	for _, e := range g.All() {
		if edges = append(edges, *e); len(edges) == shownEdges {
			break
		}
	}
	return edges
}

func (look *inspection) write(r *reader, sources []*source, items []*item, res *Result) {
	fmt.Fprintln(&look.text, strings.Replace(strings.TrimPrefix(res.Summary, "read "), sources[0].name, text.Argument(sources[0].name), 1))
	for i, src := range sources {
		if i >= shownFiles && src != r.tableSource {
			continue
		}
		var rows []string
		for i, c := range src.file.Columns {
			rows = append(rows, fmt.Sprintf("%d\t%s\t%s", i+1, text.Plain(c[0]), c[1]))
		}
		look.section(fmt.Sprintf("Columns of %s (%s)", text.Argument(src.name), src.file.Format), rows)
	}
	if at := slices.IndexFunc(items, func(it *item) bool { return len(it.first) > 0 }); at >= 0 {
		title := "First edges"
		if res.Collection {
			title += " of graph " + text.Plain(res.Names[at])
		}
		look.section(title, edgeRows(res.Graphs[at].Combined(), items[at].first))
	}
	for side, title := range []string{"Vertex attributes", "Edge attributes"} {
		var rows []string
		for _, a := range look.attrs[side].List {
			rows = append(rows, look.attrRow(a))
		}
		look.section(title, rows)
	}
	if len(res.Graphs) > 0 {
		look.key("Vertex colours", res.Graphs[0].VertexLabels(), 0)
		look.key("Edge colours", res.Graphs[0].EdgeLabels(), 1)
	}
	look.section("Flags that pin this reading", []string{strings.Join(r.pins(sources, res), " ")})
}

// key gives every colour's label, if the summary has only the first few.
func (look *inspection) key(title string, labels []string, first int) {
	if len(labels) <= legendLabels {
		return
	}
	fmt.Fprintf(&look.text, "\n%s:\n", title)
	for i, label := range labels {
		fmt.Fprintf(&look.text, "  %d = %s\n", first+i, text.Plain(label))
	}
}

// section writes rows of tab-separated cells in columns, unless there are none.
func (look *inspection) section(title string, rows []string) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintf(&look.text, "\n%s:\n", title)
	w := tabwriter.NewWriter(&look.text, 0, 0, 2, ' ', 0)
	for _, row := range rows[:min(len(rows), shownRows)] {
		fmt.Fprintln(w, "  "+row)
	}
	if len(rows) > shownRows {
		fmt.Fprintf(w, "  and %d more\n", len(rows)-shownRows)
	}
	_ = w.Flush() // a Builder does not fail
}

func edgeRows(g *host.Graph, edges []draft.Edge) (rows []string) {
	arrow := "--"
	if g.Directed() {
		arrow = "->"
	}
	for _, e := range edges {
		row := text.Plain(g.Name(e.From)) + "\t" + arrow + "\t" + text.Plain(g.Name(e.To))
		out, _ := g.Arcs(e.From)
		if at, found := slices.BinarySearch(g.Neighbours(e.From), e.To); !found {
			row += "\t(a loop, dropped)"
		} else if labels := g.EdgeLabels(); len(labels) > 1 {
			row += "\t" + text.Plain(labels[out[at]-1])
		}
		rows = append(rows, row)
	}
	return rows
}

func (look *inspection) attrRow(a *draft.Attr) string {
	values := a.Census(0)
	count := text.Count(len(values), "value", "values")
	if len(values) > graphlet.MaxColours {
		count = fmt.Sprintf("over %d values", graphlet.MaxColours)
	}
	var some []string
	for _, value := range values[:min(len(values), shownValues)] {
		some = append(some, text.Plain(value))
	}
	if len(values) > shownValues {
		some = append(some, "...")
	}
	name := text.Plain(a.Name)
	if role := look.roles[a]; role != "" {
		name += " (" + role + ")"
	}
	return name + "\t" + count + "\t" + strings.Join(some, ", ")
}

// pins returns the flags that leave nothing of this reading to detection, as a shell
// takes them. Of several files, it has those of the layout only if they all agree.
func (r *reader) pins(sources []*source, res *Result) (flags []string) {
	var ofTable []string
	for i, src := range sources {
		own := slices.Concat(src.file.Flags, src.flags)
		if src == r.tableSource {
			ofTable = append([]string{"--nodes", r.Nodes}, own...)
			continue
		}
		if format := cmp.Or(r.Format, canonicalFormat(src.file.Format)); src.file.Flags == nil && format != "" {
			own = append(own, "--input-format", format)
		}
		if i == 0 {
			flags = own
		} else if !slices.Equal(flags, own) {
			flags = nil
		}
	}
	// In a collection, --directed would take the edges of an undirected graph for single arcs.
	if len(res.Graphs) > 0 && !res.Graphs[0].Directed() {
		flags = append(flags, "--undirected")
	} else if len(res.Graphs) > 0 && (r.Directed == Yes || !res.Collection) {
		flags = append(flags, "--directed")
	}
	flags = append(flags, ofTable...)
	given := func(flag string, values ...string) {
		for _, value := range values {
			if value != "" {
				flags = append(flags, flag, value)
			}
		}
	}
	given("--encoding", r.Encoding)
	r.cohortFlags(given)
	given("--graph", r.Graph)
	given("--where", r.Where...)
	given("--vertex-name", r.VertexName)
	given("--vertex-attr", append([]string{r.VertexAttr}, r.MoreVertexAttrs...)...)
	given("--vertex-bins", boundsText(r.VertexBins), strings.Join(r.VertexDateBins, ","))
	given("--edge-attr", append([]string{r.EdgeAttr}, r.MoreEdgeAttrs...)...)
	given("--edge-bins", boundsText(r.EdgeBins), strings.Join(r.EdgeDateBins, ","))
	given("--label-separator", r.LabelSeparator)
	if r.EachLabel {
		flags = append(flags, "--each-label")
	}
	if r.EdgeSign {
		flags = append(flags, "--edge-sign")
	}
	for i, flag := range flags {
		flags[i] = text.Argument(flag)
	}
	return flags
}

func boundsText(bounds []float64) string {
	words := make([]string, len(bounds))
	for i, bound := range bounds {
		words[i] = draft.NumberText(bound)
	}
	return strings.Join(words, ",")
}
