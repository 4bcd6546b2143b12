package chosen

import (
	"context"
	"slices"
	"strconv"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/derive"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/match"
)

// classes merges the colours that no pattern tells apart, so that a whole count has
// fewer forms. For patterns without labels it then needs no colours at all.
type classes struct {
	vertex, edge classing
}

// A classing is that of the colours of vertices, or of edges.
type classing struct {
	of     []uint16 // by label: the class, as a colour
	first  []uint16 // by class: its first colour
	labels []string // of the classes
}

func newClasses(g *host.Graph, targets []*target) classes {
	class := func(labels int, ofArcs bool, lowest uint16) (c classing) {
		known := make(map[string]uint16)
		for label := range labels {
			colour := lowest + uint16(label)
			var key []byte
			for _, t := range targets {
				key = t.Tells(key, ofArcs, colour)
			}
			if _, ok := known[string(key)]; !ok {
				known[string(key)] = lowest + uint16(len(c.first))
				c.first, c.labels = append(c.first, colour), append(c.labels, strconv.Itoa(len(c.first)))
			}
			c.of = append(c.of, known[string(key)])
		}
		return c
	}
	return classes{class(len(g.VertexLabels()), false, 0), class(len(g.EdgeLabels()), true, 1)}
}

// wholeJob returns the job that the counts of the patterns up to an order are derived from.
func (p *Patterns) wholeJob(job tally.Job, upTo int) tally.Job {
	if c := p.classes; len(c.vertex.first) < len(c.vertex.of) || len(c.edge.first) < len(c.edge.of) {
		job.Host = job.Host.Recoloured(c.vertex.labels, c.edge.labels, c.vertex.of, c.edge.of)
	}
	job.MinOrder, job.MaxOrder, job.Scope = upTo, upTo, graphlet.Connected
	for _, t := range p.targets {
		job.MinOrder = min(job.MinOrder, t.Order)
		if t.Order <= upTo && !t.connected {
			job.Scope = graphlet.All
		}
	}
	return job
}

// instances is the derivation from a form to the patterns that have instances on all its
// vertices. An image is twice the pattern's place, plus 1 for a flipped edge orbit.
type instances struct{ *Patterns }

func (in *instances) Type(t graphlet.Type) graphlet.Type {
	t.VertexColours, t.EdgeColours = 2*len(in.targets), 1
	return t
}

// Size is 0, as a search on a form is always worth remembering.
func (*instances) Size(derive.Space, graphlet.Form) float64 { return 0 }

// Images takes the form for a host, and searches that.
func (in *instances) Images(s derive.Space, f graphlet.Form, emit derive.Emit) bool {
	order := f.Order(s.Directed)
	var small *host.Graph
	var m match.Matcher
	for place, t := range in.targets {
		if t.Order != order || !t.mayCover(s, f) {
			continue
		}
		if small == nil {
			small = in.hostOf(f, s.Directed)
		}
		for side, count := range t.countAt(context.Background(), &m, small, tally.Root{U: 0, V: 1}) {
			if count > 0 && !emit(graphlet.Form{uint16(2*place + side)}, count) {
				return false
			}
		}
	}
	return true
}

// mayCover reports whether a form of the target's order has enough links, and not too many.
func (t *target) mayCover(s derive.Space, f graphlet.Form) bool {
	spare := 0
	for j := range t.Order {
		for i := range j {
			if f[graphlet.Index(i, j, s.Directed)]|f[graphlet.Index(j, i, s.Directed)] != 0 {
				spare++
			}
			if t.Linked(i, j) {
				spare--
			}
		}
	}
	return spare == 0 || spare > 0 && !t.Induced
}

// hostOf returns the graph of a form whose colours are classes, in colours of those classes.
func (p *Patterns) hostOf(f graphlet.Form, directed bool) *host.Graph {
	spec := host.Spec{Vertices: f.Order(directed), Directed: directed}
	for i := range spec.Vertices {
		spec.Colours = append(spec.Colours, p.classes.vertex.first[f[graphlet.Index(i, i, directed)]])
		for j := range spec.Vertices {
			if class := f[graphlet.Index(i, j, directed)]; class != 0 && (i < j || directed && i > j) {
				spec.Edges = append(spec.Edges, host.Edge{From: int32(i), To: int32(j), Colour: p.classes.edge.first[class-1]})
			}
		}
	}
	g := p.hosts[0].Combined()
	spec.VertexLabels, spec.EdgeLabels = g.VertexLabels()[:slices.Max(p.classes.vertex.first)+1], g.EdgeLabels()[:slices.Max(p.classes.edge.first)]
	small, err := host.New(spec)
	if err != nil {
		panic("a form is not a graph: " + err.Error())
	}
	return small
}
