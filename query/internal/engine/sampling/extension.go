package sampling

import (
	"cmp"
	"iter"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// An extension finds the rare graphlets of a plain host, which trees seldom
// hit: dense ones in a sparse host, or those with a hole in a host of cliques.
//
// Such a graphlet is mostly still rare without one of its vertices. So a part
// of the samples has one vertex fewer, and each of a rare class is extended by
// every vertex that has two links to it or more. A set's expected hits still
// depend on its skeleton alone. A pilot, whose samples serve nothing else,
// decides which classes are too common to extend.
type extension struct {
	source        // of the smaller samples
	common []bool // by class
	// weights has, by class, how many of the extension's hits one of a whole sample
	// counts as, less 1. That makes up for their coming in clusters.
	weights []uint16
	scans   []float64 // by plan: the mean number of neighbours that are read for a sample
}

const (
	// The smaller samples are one in extendedPart, and the pilot's one in pilotPart of those.
	extendedPart, pilotPart = 4, 16
	// scanAllowance is the mean number of neighbours that may be read for a
	// smaller sample, which about doubles its cost.
	scanAllowance = 24
)

// extends reports whether a job's estimates at an order have an extension.
func (c *counter) extends(order int) bool {
	const leastOrder, leastSamples = 4, 1 << 14
	return c.job.Kind == graphlet.Graphlet && plain(c.job.Host.Type(order)) && order >= leastOrder && c.Samples >= leastSamples
}

// scanCost returns the number of neighbours that are read to extend the i-th
// map of a batch: those of all its vertices but the one with the most.
func (s *sampler) scanCost(i, order int) (cost int64) {
	var most uint32
	for at := range order {
		degree := s.vertices[s.at[at][i]].degree
		cost, most = cost+int64(degree), max(most, degree)
	}
	return cost - int64(most) + int64(order)
}

// pilot marks the common classes: all but the rarest that the allowance covers.
func (e *extension) pilot(s *sampler, random generator) {
	const mostSamples = 1 << 18
	type record struct {
		class      class
		hits, cost int64
	}
	records := make([]record, len(e.canonical))
	var m mixture
	m.share(&e.source, e.totals, min(e.samples/pilotPart, mostSamples), random)
	costs, drawn, plan := make([]int64, len(records)*len(e.plans)), int64(0), 0 // by class and plan
	var classes [batchSize]class
	for block := range m.blocks() {
		for count := range s.batches(&e.source, &m, block, 0) {
			e.classifyAll(classes[:count], s.keys.words[0][:count])
			for i, c := range classes[:count] {
				for drawn++; drawn > m.ends[plan]; {
					plan++
				}
				if s.keys.broken[i] == 0 {
					cost := s.scanCost(i, e.order)
					records[c] = record{c, records[c].hits + 1, records[c].cost + cost}
					costs[int(c)*len(e.plans)+plan] += cost
				}
			}
		}
	}
	records = slices.DeleteFunc(records, func(r record) bool { return r.hits == 0 })
	slices.SortFunc(records, func(a, b record) int {
		return cmp.Or(cmp.Compare(a.hits, b.hits), cmp.Compare(e.canonical[a.class], e.canonical[b.class]))
	})
	e.common, e.scans = make([]bool, len(e.canonical)), make([]float64, len(e.plans))
	left := scanAllowance * m.drawn()
	for _, r := range records {
		left -= r.cost
		e.common[r.class] = left < 0
		for plan := 0; plan < len(e.plans) && left >= 0; plan++ {
			e.scans[plan] += float64(costs[int(r.class)*len(e.plans)+plan]) / max(1, m.linear[plan]*e.totals[plan])
		}
	}
}

// An extender holds one goroutine's room for extending.
type extender struct {
	rows     []uint8 // by vertex: its links to the sample; all 0 between samples
	touched  []uint32
	extended [1 << (maxOrder - 1)]uint64 // keys
	classes  [1 << (maxOrder - 1)]class
	cluster  classTally
}

// extend credits the extensions, in a family, of the i-th map of a batch.
func (s *sampler) extend(f *family, t *classTally, i int) {
	order, cluster := f.order-1, &s.cluster
	var counts [1 << (maxOrder - 1)]uint32
	s.countRows(&counts, i, order)
	keys := s.extended[:0]
	for row, n := range counts[:1<<order] {
		if n != 0 && row&(row-1) != 0 {
			keys = append(keys, s.keys.words[0][i]|uint64(row)<<rowStart(order))
		}
	}
	f.classifyAll(s.classes[:len(keys)], keys)
	for j, key := range keys {
		cluster.add(f, s.classes[j], tally.Of(uint64(counts[key>>rowStart(order)])))
	}
	for _, c := range cluster.met {
		hits := cluster.hits[c].Lo
		t.add(f, c, tally.Count{Lo: hits, Hi: hits * (hits - 1)})
		cluster.hits[c].Lo = 0
	}
	cluster.met = cluster.met[:0]
}

// countRows counts the vertices outside a map by their links to it, but for
// those that are linked to its hub alone.
func (s *sampler) countRows(counts *[1 << (maxOrder - 1)]uint32, i, order int) {
	if s.rows == nil {
		s.rows, s.touched = make([]uint8, len(s.vertices)), make([]uint32, len(s.vertices)+1)
	}
	const member = 1 << (maxOrder - 1)
	rows, touched, hub, n := s.rows, s.touched, 0, 0
	for at := range order {
		rows[s.at[at][i]] = member
		if s.at[at][i] < s.at[hub][i] {
			hub = at
		}
	}
	for at := range order {
		if at == hub {
			continue
		}
		bit := uint8(1) << at
		for _, u := range s.around(s.at[at][i]) {
			row := rows[u]
			touched[n], rows[u] = u, row|bit
			n += int(equal(uint32(row), 0))
		}
	}
	v := s.at[hub][i]
	for _, u := range touched[:n] {
		counts[(uint32(rows[u])|s.adjacent(v, u)<<(hub%maxOrder))%member]++
		rows[u] = 0
	}
	for at := range order {
		rows[s.at[at][i]] = 0
	}
}

func (e *extension) weight(c class) uint64 {
	if e == nil || e.weights == nil {
		return 1
	}
	return uint64(e.weights[c]) + 1
}

// extended yields the classes from which a skeleton is found, once for each vertex that they lack.
func (e *extension) extended(s skeleton) iter.Seq[class] {
	return func(yield func(class) bool) {
		for v := range e.order + 1 {
			if rest, degree := s.without(v, e.order+1); degree >= 2 {
				if c := e.classify(rest); !e.common[c] && !yield(c) {
					return
				}
			}
		}
	}
}

// rate returns the mean hits that the extension gives each set of a skeleton.
func (e *extension) rate(s skeleton, m *mixture) (rate float64) {
	for c := range e.extended(s) {
		rate += m.chance(e.spanningsOf(c)).linear
	}
	return rate
}
