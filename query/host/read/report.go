package read

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// notice adds a notice about the source, unless it has it.
func (s *source) notice(message string) {
	if !slices.Contains(s.notices, message) {
		s.notices = append(s.notices, message)
	}
}

func (s *source) noticef(format string, args ...any) { s.notice(fmt.Sprintf(format, args...)) }

// report fills in the inputs, the notices and the summary.
func (res *Result) report(sources []*source, items []*item, notices []string) {
	// A notice that many files share is given once.
	var messages []string
	files := make(map[string][]string)
	for _, src := range sources {
		for _, input := range src.inputs {
			input.Format = src.file.Format
			res.Inputs = append(res.Inputs, input)
		}
		for _, message := range src.notices {
			if files[message] = append(files[message], src.name); len(files[message]) == 1 {
				messages = append(messages, message)
			}
		}
	}
	for _, message := range messages {
		who := files[message][0]
		if others := len(files[message]) - 1; others > 0 {
			who += " and " + text.Count(others, "other file", "other files")
		}
		if warning, ok := strings.CutPrefix(message, draft.Warning); ok {
			who, message = draft.Warning+who, warning
		}
		res.Notices = append(res.Notices, who+": "+message)
	}
	for _, it := range items {
		res.Dropped.Loops += it.dropped.Loops
		res.Dropped.Repeats += it.dropped.Repeats
		res.Dropped.Merged += it.dropped.Merged
	}
	var dropped []string
	if n := res.Dropped.Loops; n > 0 {
		dropped = append(dropped, text.Count(n, "loop", "loops"))
	}
	if n := res.Dropped.Repeats; n > 0 {
		dropped = append(dropped, text.Count(n, "repeated edge", "repeated edges"))
	}
	if dropped != nil {
		res.Notices = append(res.Notices, "dropped "+strings.Join(dropped, " and "))
	}
	res.Notices = append(res.Notices, notices...)
	graphFiles := slices.DeleteFunc(slices.Clone(sources), func(s *source) bool { return s.file.Format == "nodes" })
	res.source = fmt.Sprintf("%s (%s)", sources[0].name, sources[0].file.Format)
	if len(graphFiles) > 1 {
		res.source = strconv.Itoa(len(graphFiles)) + " files"
	}
	res.Summary = res.summary()
}

// SetGraphs replaces the graphs by the same ones in other colours, as query.Relabel
// gives them, so that the key in the Summary is theirs.
func (res *Result) SetGraphs(graphs []*host.Graph) {
	res.Graphs = graphs
	res.Summary = res.summary()
}

func (res *Result) summary() string {
	var facts []string
	if res.Collection {
		facts = append(facts, text.Count(len(res.Graphs), "graph", "graphs"))
	}
	if len(res.Graphs) > 0 {
		vertices, edges := 0, 0
		for _, g := range res.Graphs {
			vertices, edges = vertices+g.Len(), edges+edgeCount(g)
		}
		g, direction := res.Graphs[0], "undirected"
		if g.Directed() {
			direction = "directed"
		}
		facts = append(facts, text.Count(vertices, "vertex", "vertices"), text.Count(edges, "edge", "edges"), direction)
		if labels := g.VertexLabels(); len(labels) > 1 {
			facts = append(facts, legend("vertex", labels, 0))
		}
		if labels := g.EdgeLabels(); len(labels) > 1 {
			facts = append(facts, legend("edge", labels, 1))
		}
	}
	return "read " + res.source + ": " + strings.Join(facts, ", ")
}

// edgeCount returns the number of edges, which in a directed graph are arcs.
func edgeCount(g *host.Graph) int {
	if !g.Directed() {
		return g.Links()
	}
	n := 0
	for v := range int32(g.Len()) {
		out, _ := g.Arcs(v)
		for _, colour := range out {
			n += int(min(colour, 1))
		}
	}
	return n
}

// legendLabels is the most labels that a summary gives.
const legendLabels = 8

// legend says which colour, counting from first, each of the first labels has.
func legend(kind string, labels []string, first int) string {
	var pairs []string
	for i, label := range labels[:min(legendLabels, len(labels))] {
		pairs = append(pairs, strconv.Itoa(first+i)+" = "+text.Plain(label))
	}
	if len(labels) > legendLabels {
		pairs = append(pairs, "...")
	}
	return fmt.Sprintf("%d %s colours (%s)", len(labels), kind, strings.Join(pairs, ", "))
}
