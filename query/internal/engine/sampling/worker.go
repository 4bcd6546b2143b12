package sampling

import (
	"context"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// A root's samples are drawn in blocks, each with a generator of its own, so
// that it does not matter which thread draws which.
const blockSize = 1 << 14

// A sampler draws blocks and counts their hits by pattern, for one goroutine.
type sampler struct {
	drawer
	keys        keyBatch
	table       tally.Table
	classifiers []*classifier // by stratum
	spanners    []*spanner

	hits []int64 // by pattern
	met  []int32 // the patterns with hits
}

func newSampler(c *counter) *sampler {
	s := &sampler{drawer: drawer{maps: c.maps}}
	for _, st := range c.strata {
		s.classifiers = append(s.classifiers, newClassifier(st.layout, &s.table, c.memory.recent))
		s.spanners = append(s.spanners, newSpanner(st.family))
	}
	return s
}

func (s *sampler) add(pattern int32, hits int64) {
	if s.hits[pattern] == 0 {
		s.met = bulk.Push(s.met, pattern)
	}
	s.hits[pattern] += hits
}

// drawBlock draws one block of a worker's samples in a stratum.
func (s *sampler) drawBlock(w *worker, stratum int, block int64) {
	st, m := &w.strata[stratum], &w.mixtures[stratum]
	s.random = w.generator(stratum).stream(uint64(block))
	next, end := block*blockSize, min((block+1)*blockSize, m.drawn())
	plan, _ := slices.BinarySearch(m.ends, next+1)
	var patterns [batchSize]int32
	for next < end {
		count, edges := 0, ^uint64(0)
		for count < batchSize && next < end {
			for m.ends[plan] <= next {
				plan++
			}
			more := int(min(m.ends[plan]-next, end-next, int64(batchSize-count)))
			if roots := s.at[0][count : count+more]; st.roots != nil {
				s.drawRoots(roots, st.roots[plan])
			} else {
				for i := range roots {
					roots[i] = w.root
				}
			}
			s.draw(&st.plans[plan], count, count+more)
			count, next, edges = count+more, next+int64(more), edges&st.plans[plan].edges
		}
		s.keys.induce(&s.drawer, st.layout, count, edges)
		count = s.keys.keepInjective(st.layout, count)
		s.classifiers[stratum].classify(&s.keys, patterns[:count])
		s.hits = bulk.AtLeast(s.hits, s.table.Len())
		for _, pattern := range patterns[:count] {
			s.add(pattern, 1)
		}
	}
}

type worker struct {
	*counter
	own      *sampler
	root     uint32    // in the graph's numbering; 0 per graph
	mixtures []mixture // by stratum
	entries  []tally.Entry

	skeletons []int32         // by pattern: 1 plus what its spanner calls it, or 0
	chances   [][]knownChance // by stratum and skeleton
	calls     int             // of Count
}

type knownChance struct {
	chance
	call int
}

func (w *worker) Table() *tally.Table { return &w.own.table }

// generator returns the source of the root's samples in a stratum.
func (w *worker) generator(stratum int) generator {
	return generator(w.Seed).stream(uint64(w.root)<<8 | uint64(w.strata[stratum].order))
}

func (w *worker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	own := w.own
	if w.calls++; own.table.Len() > w.memory.patterns {
		own.table.Reset()
		w.skeletons = w.skeletons[:0]
		for _, c := range own.classifiers {
			c.forget()
		}
	}
	w.mix(root)
	err := w.drawAll(ctx)
	w.entries = bulk.Grow(w.entries[:0], len(own.met))
	for _, pattern := range own.met {
		w.entries = append(w.entries, tally.Entry{Count: tally.Of(uint64(own.hits[pattern])), Pattern: pattern})
		own.hits[pattern] = 0
	}
	own.met, w.skeletons = own.met[:0], bulk.AtLeast(w.skeletons, own.table.Len())
	return w.entries, err
}

// mix shares out the samples of a root.
func (w *worker) mix(root tally.Root) {
	if w.job.Kind == graphlet.VertexOrbit {
		w.root = w.maps.rank[root.U]
	}
	for i, st := range w.strata {
		m := &w.mixtures[i]
		m.samples, m.maps = w.Samples, append(m.maps[:0], st.totals...)
		for _, p := range st.plans[len(m.maps):] {
			m.maps = append(m.maps, w.maps.below(p.tree, w.root, 0).free)
		}
		_, random := w.generator(i).next()
		m.share(st.plans, random)
	}
}

// drawAll leaves the hits of all the root's samples with w.own. If the job has
// fewer roots than threads, other samplers help.
func (w *worker) drawAll(ctx context.Context) error {
	perStratum := (w.Samples + blockSize - 1) / blockSize
	blocks, roots := perStratum*int64(len(w.strata)), max(1, roots(w.job))
	samplers := make([]*sampler, min(int64((w.job.Threads+roots-1)/roots), (blocks+3)/4))
	var progress func(done, total int64)
	if roots == 1 {
		progress = w.job.Progress
	}
	if len(samplers) == 1 && progress == nil {
		for block := int64(0); block < blocks && ctx.Err() == nil; block++ {
			w.own.drawBlock(w, int(block/perStratum), block%perStratum)
		}
		return ctx.Err()
	}

	const mostChunks = 1 << 14
	chunks := min(blocks, mostChunks)
	s := schedule.New(ctx, len(samplers), progress)
	defer s.Close()
	s.Weight, samplers[0] = 1, w.own
	s.Expect(1)
	s.Visit(s.Threads, schedule.Split(int(chunks), 1, true, func(uint32) uint32 { return 1 }), func(thread int) func(uint32) {
		if samplers[thread] == nil {
			samplers[thread] = newSampler(w.counter)
		}
		return func(chunk uint32) {
			for block := int64(chunk); block < blocks && !s.Stopped(); block += chunks {
				samplers[thread].drawBlock(w, int(block/perStratum), block%perStratum)
			}
		}
	})
	for _, other := range samplers[1:] {
		for i := 0; other != nil && i < len(other.met) && !s.Stopped(); i++ {
			pattern := w.own.table.Intern(other.table.Form(other.met[i]))
			w.own.hits = bulk.AtLeast(w.own.hits, w.own.table.Len())
			w.own.add(pattern, other.hits[other.met[i]])
		}
	}
	return s.Err()
}

// Estimate implements tally.Estimator.
func (w *worker) Estimate(e tally.Entry) tally.Estimate {
	form, directed := w.own.table.Form(e.Pattern), w.job.Host.Directed()
	order := form.Order(directed)
	stratum := order - w.job.MinOrder
	spanner := w.own.spanners[stratum]
	if w.skeletons[e.Pattern] == 0 {
		w.skeletons[e.Pattern] = 1 + spanner.find(skeletonOf(form, order, directed))
		w.chances[stratum] = bulk.AtLeast(w.chances[stratum], len(spanner.byPattern))
	}
	shape := w.skeletons[e.Pattern] - 1
	known := &w.chances[stratum][shape]
	if known.call != w.calls {
		*known = knownChance{w.mixtures[stratum].chance(spanner.byPattern[shape]), w.calls}
	}
	return known.estimate(int64(e.Count.Lo))
}
