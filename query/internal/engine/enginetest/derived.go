package enginetest

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// A Definition says what each vertex set counts as, beyond its induced subgraph.
type Definition struct {
	// Subgraphs, if not nil, says which subsets of a set's arcs count.
	Subgraphs func(induced, subgraph graphlet.Form) bool
	// Vertex and Edge, if not nil, hold the single labels of each of the host's labels.
	// A subgraph counts once for each choice of one on each of its vertices and arcs.
	Vertex, Edge [][]uint16
	// HideRoot gives a vertex orbit's root the one label 0.
	HideRoot bool
}

// EverySubgraph is the Subgraphs of non-induced counts.
func EverySubgraph(_, _ graphlet.Form) bool { return true }

// RandomSets returns some ascending sets of one or two labels below a number.
func RandomSets(rng *rand.Rand, sets, labels int) [][]uint16 {
	all := make([][]uint16, sets)
	for i := range all {
		all[i] = []uint16{uint16(rng.IntN(labels)), uint16(rng.IntN(labels))}
		slices.Sort(all[i])
		all[i] = slices.Compact(all[i])
	}
	return all
}

// Count visits every vertex set, every subset of its arcs and every choice of
// labels, and returns the counts at each of the job's roots.
func (d Definition) Count(job tally.Job) map[tally.Root]Counts {
	directed := job.Host.Directed()
	all := map[tally.Root]Counts{}
	for _, root := range Roots(job) {
		all[root] = Counts{}
	}
	var canoniser graphlet.Canoniser
	add := func(root tally.Root, f graphlet.Form, first ...int) {
		for v := range f.Order(directed) {
			if !slices.Contains(first, v) {
				first = append(first, v)
			}
		}
		for _, chosen := range d.choices(f.Permute(directed, first), directed) {
			form := canoniser.Canonical(nil, chosen, directed, job.Kind)
			key := Key{Form: form.String(), Flipped: job.Kind == graphlet.EdgeOrbit && canoniser.Labelling()[0] != 0}
			all[root][key] = all[root][key].Add(tally.Of(1))
		}
	}
	d.eachSubgraph(job, func(set []int32, f graphlet.Form) {
		if job.Kind == graphlet.Graphlet {
			add(tally.Root{}, f)
		}
		for i, u := range set {
			if job.Kind == graphlet.VertexOrbit {
				add(tally.Root{U: u}, f, i)
			}
			for j, v := range set {
				if job.Kind == graphlet.EdgeOrbit && i != j && f[graphlet.Index(i, j, directed)]|f[graphlet.Index(j, i, directed)] != 0 {
					add(tally.Root{U: u, V: v}, f, i, j)
				}
			}
		}
	})
	return all
}

// eachSubgraph visits the subgraphs that count, in the job's scope.
func (d Definition) eachSubgraph(job tally.Job, visit func(set []int32, f graphlet.Form)) {
	directed := job.Host.Directed()
	for mask := range uint(1) << job.Host.Len() {
		order := bits.OnesCount(mask)
		if order < job.MinOrder || order > job.MaxOrder {
			continue
		}
		var set []int32
		for rest := mask; rest != 0; rest &= rest - 1 {
			set = append(set, int32(bits.TrailingZeros(rest)))
		}
		m, whole := induced(job.Host, set), make(graphlet.Form, graphlet.FormLen(order, directed))
		var arcs []int
		for i := range order {
			for j := range order {
				whole[graphlet.Index(i, j, directed)] = m.a[i][j]
				if d.Subgraphs != nil && m.a[i][j] != 0 && (i < j || directed && i > j) {
					arcs = append(arcs, graphlet.Index(i, j, directed))
				}
			}
		}
		for deleted := range 1 << len(arcs) {
			f := slices.Clone(whole)
			for i, arc := range arcs {
				f[arc] *= uint16(1 - deleted>>i&1)
			}
			if (d.Subgraphs == nil || d.Subgraphs(whole, f)) && (job.Scope == graphlet.All || f.Connected(directed)) {
				visit(set, f)
			}
		}
	}
}

// choices returns a form for each way to choose f's labels.
func (d Definition) choices(f graphlet.Form, directed bool) []graphlet.Form {
	forms := []graphlet.Form{f}
	for i := range f.Order(directed) {
		for j := range f.Order(directed) {
			entry := graphlet.Index(i, j, directed)
			var labels []uint16
			var first uint16
			switch {
			case entry == 0 && d.HideRoot:
				labels = []uint16{0}
			case i == j && d.Vertex != nil:
				labels = d.Vertex[f[entry]]
			case (i < j || directed && i > j) && f[entry] != 0 && d.Edge != nil:
				labels, first = d.Edge[f[entry]-1], 1
			default:
				continue
			}
			var more []graphlet.Form
			for _, form := range forms {
				for _, label := range labels {
					more = append(more, slices.Clone(form))
					more[len(more)-1][entry] = first + label
				}
			}
			forms = more
		}
	}
	return forms
}

// WithSets returns g with labels that stand for random sets of the single labels a, b and c.
func WithSets(tb testing.TB, rng *rand.Rand, g *host.Graph) *host.Graph {
	tb.Helper()
	named := func(n int) (labels []string, sets map[string][]string) {
		all := []string{"a", "b", "c", "a+b", "a+c", "b+c", "a+b+c"}
		sets = make(map[string][]string)
		for _, i := range rng.Perm(len(all))[:n] {
			labels = append(labels, all[i])
			if len(all[i]) > 1 {
				sets[all[i]] = strings.Split(all[i], "+")
			}
		}
		return labels, sets
	}
	s := host.Spec{Vertices: g.Len(), Directed: g.Directed()}
	s.VertexLabels, s.VertexSets = named(len(g.VertexLabels()))
	s.EdgeLabels, s.EdgeSets = named(len(g.EdgeLabels()))
	for u := range int32(g.Len()) {
		s.Colours = append(s.Colours, g.Colour(u))
		out, _ := g.Arcs(u)
		for i, v := range g.Neighbours(u) {
			if out[i] != 0 && (g.Directed() || u < v) {
				s.Edges = append(s.Edges, host.Edge{From: u, To: v, Colour: out[i]})
			}
		}
	}
	labelled, err := host.New(s)
	if err != nil {
		tb.Fatal(err)
	}
	return labelled
}
