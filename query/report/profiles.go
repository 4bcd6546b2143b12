package report

import (
	"cmp"
	"context"
	"slices"

	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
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
	count tally.Count
	orbit int32 // its place in profiles.forms
}

// profiles holds the profiles of a host's vertices, by descending degree.
type profiles struct {
	host    *host.Graph
	list    []profile
	forms   tally.Table
	numbers []uint64 // beside forms
	byForm  bool     // the numbers mean nothing
}

// gatherProfiles counts orbits at every vertex and keeps the most frequent.
func gatherProfiles(ctx context.Context, g *host.Graph, counting query.Options) (*profiles, error) {
	run, err := query.Start(ctx, []*host.Graph{g}, counting)
	if err != nil {
		return nil, err
	}
	defer func() { _ = run.Close() }() // it has only been read from

	all := &profiles{host: g, byForm: run.Numbers().ByForm()}
	rank := make([]int32, g.Len())
	for i, v := range byDegree(g) {
		rank[v] = int32(i)
		if i < maxProfiles {
			all.list = append(all.list, profile{vertex: v})
		}
	}
	best := shortlist{size: min(maxEntries/max(1, len(all.list)), maxOrbits)}
	var current *profile
	for row, err := range run.Rows(ctx) {
		if err != nil {
			return nil, err
		}
		if rank[row.Vertex] >= maxProfiles || row.Order != counting.Order { // ORCA's numbering brings the lower orders
			continue
		}
		if p := &all.list[rank[row.Vertex]]; p != current {
			all.keep(current, best.take())
			current = p
		}
		current.orbits++
		current.total = current.total.Add(tally.Count(row.Count))
		best.offer(row)
	}
	all.keep(current, best.take())
	return all, nil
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

// keep makes rows the entries of p, which may be nil if there are none.
func (all *profiles) keep(p *profile, rows []query.Row) {
	for _, row := range rows {
		orbit := all.forms.Intern(row.Form)
		if int(orbit) == len(all.numbers) {
			all.numbers = append(all.numbers, row.Number)
		}
		p.entries = append(p.entries, entry{tally.Count(row.Count), orbit})
	}
}

// A shortlist finds the rows with the largest counts, the earlier among equals.
type shortlist struct {
	size int
	rows []query.Row
	cut  bool // rows[size-1] is the count to beat
}

func descending(a, b query.Row) int {
	return cmp.Or(cmp.Compare(b.Count.Hi, a.Count.Hi), cmp.Compare(b.Count.Lo, a.Count.Lo))
}

func (s *shortlist) offer(row query.Row) {
	if s.cut && descending(row, s.rows[s.size-1]) >= 0 {
		return
	}
	if s.rows = append(s.rows, row); len(s.rows) == 2*s.size {
		s.rows, s.cut = s.best(), true
	}
}

func (s *shortlist) best() []query.Row {
	slices.SortStableFunc(s.rows, descending)
	return s.rows[:min(len(s.rows), s.size)]
}

// take empties the list and returns its rows, which are valid until the next offer.
func (s *shortlist) take() []query.Row {
	rows := s.best()
	s.rows, s.cut = s.rows[:0], false
	return rows
}
