package contrast

import (
	"context"
	"slices"
	"sort"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// A census is the counts of all the graphs, and what their expectations need.
type census struct {
	lists  []countList // by graph
	totals []float64   // by graph: the sum of its counts
	bytes  int64

	// For Enrichment: where each graphlet without its vertex colours occurs, by its
	// canonical form as text, and how many vertices of each colour each graph has.
	uncoloured map[string][]occurrence
	palettes   []palette
	masks      []uint64 // beside palettes, to rule a graph out quickly
}

// A countList holds the counts of one graph, by the keys of their forms in ascending order.
type countList struct {
	keys   []uint64
	counts []float64
}

// An occurrence is the count of some graphlet in one graph.
type occurrence struct {
	graph int32
	count float64
}

func (l *countList) key(i, words int) []uint64 { return l.keys[i*words : (i+1)*words] }

// search returns the place of the first key that is not below the given one.
func (l *countList) search(key []uint64) (at int, found bool) {
	return sort.Find(len(l.counts), func(i int) int { return slices.Compare(key, l.key(i, len(key))) })
}

func countBytes(l *sorter.KeyLayout) int64 { return 8*int64(l.Words) + 8 }

// checkMemory refuses to hold more bytes than the run may.
func (r *Run) checkMemory(bytes int64) error {
	if limit := r.options.Memory; limit > 0 && bytes > limit {
		return tally.Shortage(bytes - limit)
	}
	return nil
}

func float(x query.Uint128) float64 { return float64(x.Hi)*(1<<64) + float64(x.Lo) }

func (r *Run) count(ctx context.Context) (*census, error) {
	c := &census{lists: make([]countList, len(r.graphs)), totals: make([]float64, len(r.graphs))}
	var list countList
	graph, key := 0, make([]uint64, r.layout.Words)
	keep := func() {
		c.lists[graph] = countList{slices.Clone(list.keys), slices.Clone(list.counts)}
		list = countList{list.keys[:0], list.counts[:0]}
	}
	for row, err := range r.counting.Rows(ctx) {
		if err != nil {
			return nil, err
		}
		if row.Graph != graph {
			keep()
			graph = row.Graph
		}
		c.bytes += countBytes(r.layout)
		if r.checkMemory(2*c.bytes) != nil { // the engine has the other half
			// The graphs that are left will be like these, and the rows take about twice what the counts do.
			return nil, r.checkMemory(3 * c.bytes * int64(len(r.graphs)) / int64(graph+1))
		}
		r.layout.Pack(key, row.Form, false)
		list.keys, list.counts = append(list.keys, key...), append(list.counts, float(row.Count))
		c.totals[graph] += float(row.Count)
	}
	keep()
	if r.options.Value != Enrichment {
		return c, nil
	}
	for _, g := range r.graphs {
		p := paletteOf(g)
		c.palettes, c.masks = append(c.palettes, p), append(c.masks, p.mask())
	}
	return c, r.countUncoloured(ctx, c)
}

// countUncoloured counts in the graphs without their vertex colours.
func (r *Run) countUncoloured(ctx context.Context, c *census) error {
	t := r.layout.Type
	none, same := make([]uint16, t.VertexColours), make([]uint16, t.EdgeColours)
	for i := range same {
		same[i] = uint16(i + 1)
	}
	graphs := make([]*host.Graph, len(r.graphs))
	for i, g := range r.graphs {
		graphs[i] = g.Recoloured([]string{"0"}, g.EdgeLabels(), none, same)
	}
	run, err := query.Start(ctx, graphs, r.countOptions())
	if err != nil {
		return err
	}
	defer func() { _ = run.Close() }() // it has only been read from
	c.uncoloured = make(map[string][]occurrence)
	for row, err := range run.Rows(ctx) {
		if err != nil {
			return err
		}
		const entryBytes, occurrenceBytes = 64, 32
		name := string(appendEntries(nil, row.Form))
		if c.uncoloured[name] == nil {
			c.bytes += entryBytes + int64(len(name))
		}
		c.uncoloured[name] = append(c.uncoloured[name], occurrence{int32(row.Graph), float(row.Count)})
		c.bytes += occurrenceBytes
		if err := r.checkMemory(2 * c.bytes); err != nil {
			return err
		}
	}
	return nil
}

// appendEntries appends a form as a key for a map.
func appendEntries(key []byte, f graphlet.Form) []byte {
	for _, entry := range f {
		key = append(key, byte(entry), byte(entry>>8))
	}
	return key
}
