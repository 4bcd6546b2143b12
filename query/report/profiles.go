package report

import (
	"cmp"
	"context"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/stream"
)

// These bound memory while counting, at a little more than could fit on a page.
const (
	maxProfiles = 200_000
	maxEntries  = 1_600_000 // in all profiles
	maxOrbits   = 300       // in one profile
	leastOrbits = 8         // a vertex is left out sooner than given fewer
)

// A profile is the most frequent orbits of one vertex.
type profile struct {
	vertex  int32
	orbits  int         // how many occur there
	total   tally.Count // of their counts
	entries []entry     // by descending count
}

type entry struct {
	count  tally.Count
	orbit  int32   // its place in profiles.forms
	margin float32 // of an estimate, in percent
}

// profiles holds the profiles of a host's vertices, by descending degree.
type profiles struct {
	host      *host.Graph
	list      []profile
	forms     tally.Table
	numbers   []uint64 // beside forms
	byForm    bool     // the numbers mean nothing
	estimated bool
}

// profileLen returns the most orbits that are kept for each vertex of a host.
func profileLen(g *host.Graph) int {
	return min(maxEntries/min(max(1, g.Len()), maxProfiles), maxOrbits)
}

// profileBytes bounds the memory of a host's profiles, if its vertices have some rows in all.
func profileBytes(g *host.Graph, order int, rows float64) float64 {
	t, vertices := g.Type(order), min(g.Len(), maxProfiles)
	possible, _ := t.Size(graphlet.VertexOrbit, graphlet.Connected).Float64()
	entries := min(rows, float64(vertices)*min(float64(profileLen(g)), possible))
	return float64(8*g.Len()+56*vertices) + 24*entries + min(entries, possible)*float64(56+3*graphlet.FormLen(order, t.Directed))
}

// A candidate is an orbit that may be among the most frequent at a vertex. One
// without a form sums up some of the vertex's rows instead.
type candidate struct {
	count  tally.Count
	form   graphlet.Form
	number uint64
	rank   int32 // the vertex's
	orbits int32
	margin float32
}

func newCandidates(g *host.Graph) *shortlist[candidate] {
	return &shortlist[candidate]{size: profileLen(g), compare: func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.count.Hi, a.count.Hi), cmp.Compare(b.count.Lo, a.count.Lo))
	}}
}

// gatherProfiles counts orbits at every vertex and keeps the most frequent.
func gatherProfiles(ctx context.Context, source *stream.Source) (*profiles, error) {
	g := source.Graphs()[0]
	all := &profiles{host: g, byForm: source.Numbering().ByForm(), estimated: source.Estimated()}
	rank := make([]int32, g.Len())
	for i, v := range byDegree(g) {
		rank[v] = int32(i)
		if i < maxProfiles {
			all.list = append(all.list, profile{vertex: v})
		}
	}
	best := newCandidates(g)
	err := stream.Parts(ctx, source, func() stream.Encoder[candidate] {
		return (&scout{source: source, rank: rank, best: newCandidates(g)}).encode
	}, func(candidates []candidate) error {
		for _, c := range candidates {
			if len(best.items) > 0 && best.items[0].rank != c.rank {
				all.keep(best)
			}
			if p := &all.list[c.rank]; c.form == nil {
				p.orbits, p.total = p.orbits+int(c.orbits), p.total.Add(c.count)
			} else {
				best.offer(c)
			}
		}
		return nil
	})
	all.keep(best)
	return all, err
}

// A scout reads one thread's rows, and passes on the few that are candidates.
type scout struct {
	source *stream.Source
	rank   []int32
	place  int                   // of the latest root
	best   *shortlist[candidate] // there
	forms  stream.Memo[graphlet.Form]
}

func (s *scout) encode(dst []candidate, b *stream.Batch) (_ []candidate, err error) {
	sum, t, numbers := candidate{rank: s.rank[b.Root.U]}, s.source.Spec().Type, s.source.Numbering()
	if sum.rank >= maxProfiles {
		return dst, nil
	}
	if s.place != b.Place {
		s.place = b.Place
		s.best.reset()
	}
	forms := s.forms.For(b)
	for _, item := range b.Items {
		c := candidate{count: b.Entries[item.Entry].Count, rank: sum.rank}
		if !numbers.ByForm() {
			if item.Column() < numbers.Start(t.Order) { // ORCA's numbering brings the lower orders
				continue
			}
			c.number = item.Column() - numbers.Base(t.Order)
		}
		if s.source.Estimated() {
			e := b.Estimate(item)
			if c.count, err = e.Rounded(); err != nil {
				return nil, err
			}
			c.margin = float32(margin(query.Estimate(e)))
		}
		sum.orbits, sum.count = sum.orbits+1, sum.count.Add(c.count)
		if !s.best.offer(c) {
			continue
		}
		if forms[item.Pattern] == nil {
			forms[item.Pattern] = slices.Clone(b.Form(item.Pattern))
		}
		c.form = forms[item.Pattern]
		dst = append(dst, c)
	}
	return append(dst, sum), nil
}

func byDegree(g *host.Graph) []int32 {
	vertices := make([]int32, g.Len())
	for v := range vertices {
		vertices[v] = int32(v)
	}
	slices.SortFunc(vertices, func(u, v int32) int {
		return cmp.Or(cmp.Compare(len(g.Neighbours(v)), len(g.Neighbours(u))), cmp.Compare(u, v))
	})
	return vertices
}

// keep moves the best candidates of a vertex to its profile.
func (all *profiles) keep(list *shortlist[candidate]) {
	best := list.best()
	for _, c := range best {
		orbit, p := all.forms.Intern(c.form), &all.list[c.rank]
		if int(orbit) == len(all.numbers) {
			all.numbers = append(all.numbers, c.number)
		}
		p.entries = append(slices.Grow(p.entries, len(best)-len(p.entries)), entry{c.count, orbit, c.margin})
	}
	list.reset()
}
