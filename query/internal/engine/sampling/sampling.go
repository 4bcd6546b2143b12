// Package sampling estimates the counts of connected patterns, of any type and
// order, per graph and per vertex.
//
// It draws uniform maps from each tree of the order into the host, and credits
// the pattern that an injective map's vertices induce. The chance that a set is
// drawn depends only on the ways in which the trees span its skeleton, so an
// estimate is a whole number of hits divided by a known rate. The method is in
// docs/method-sampling.md.
package sampling

import (
	"context"
	"errors"
	"fmt"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// maxSamples keeps the numbers of samples exact in floating point.
const maxSamples = 1_000_000_000_000

// DefaultSamples returns a round number of samples with which so many roots and
// orders together take seconds, as far as a hundred for each do.
func DefaultSamples(t graphlet.Type, parts int) int64 {
	all := int64(50_000_000)
	if !plain(t) { // most samples may then be rows
		all = 10_000_000
	}
	samples := int64(100)
	for power := samples; power <= all; power *= 10 {
		for _, digit := range []int64{1, 2, 5} {
			if digit*power <= all/int64(max(parts, 1)) {
				samples = digit * power
			}
		}
	}
	return samples
}

func plain(t graphlet.Type) bool { return !t.Directed && t.VertexColours == 1 && t.EdgeColours == 1 }

// Check reports whether a kind and scope can be estimated in this way.
func Check(o tally.Sampling, kind graphlet.Kind, scope graphlet.Scope) error {
	switch {
	case kind == graphlet.EdgeOrbit:
		return errors.New("counts can be estimated per vertex or per graph, but not per edge")
	case scope != graphlet.Connected:
		return errors.New("only the counts of connected forms can be estimated")
	case o.Samples < 1 || o.Samples > maxSamples:
		return fmt.Errorf("the number of samples is %d, but must be from 1 to %d", o.Samples, int64(maxSamples))
	}
	return nil
}

// A counter is a prepared job.
type counter struct {
	tally.Sampling
	job    tally.Job
	maps   *treeMaps
	strata []stratum
	memory budget
}

// A stratum is what a job's roots share at one order.
type stratum struct {
	source
	extension *extension // nil if there is none
}

// A source is what some samples of one order are drawn from.
type source struct {
	*family
	layout  *keyLayout
	samples int64
	shares  []float64 // of the samples, by plan; nil unless they are tuned
	// Per graph, by plan: the number of maps, and a table of their roots.
	totals []float64
	roots  []aliasTable
}

// Prepare is a tally.Prepare for jobs with Sampling. It counts the maps that the
// samples are drawn from. Its workers are tally.Estimators.
func Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	if err := Check(job.Sampling, job.Kind, job.Scope); err != nil {
		return nil, err
	}
	c := newCounter(job)
	var err error
	if c.memory, err = c.divideMemory(); err != nil {
		return nil, err
	}
	s := schedule.New(ctx, job.Threads, nil)
	defer s.Close()
	g := newGraph(job.Host, c.strata[0].layout, c.memory.matrix)
	c.maps = newMaps(s, g, keptBranches(job), c.memory.tables)
	for i := 0; i < len(c.strata) && job.Kind == graphlet.Graphlet && s.Err() == nil; i++ {
		st := &c.strata[i]
		st.weighRoots(s, c.maps)
		if e := st.extension; e != nil {
			e.weighRoots(s, c.maps)
			if s.Err() == nil {
				e.pilot(&sampler{drawer: drawer{treeMaps: c.maps}}, c.generator(st.order, pilotStream))
			}
			if s.Err() == nil && c.Samples >= leastTuned {
				s.Fail(c.tune(ctx, st))
			}
		}
	}
	return c, s.Err()
}

func newCounter(job tally.Job) *counter {
	c := &counter{Sampling: job.Sampling, job: job}
	newSource := func(order int, samples int64) source {
		return source{family: familyOf(order, c.job.Kind), layout: newLayout(c.job.Host.Type(order), c.job.Kind), samples: samples}
	}
	for order := c.job.MinOrder; order <= c.job.MaxOrder; order++ {
		st := stratum{source: newSource(order, c.Samples)}
		if c.extends(order) {
			st.extension = &extension{source: newSource(order-1, c.Samples/extendedPart)}
			st.samples -= st.extension.samples
		}
		c.strata = append(c.strata, st)
	}
	return c
}

// The streams of random numbers at each order. There is a whole one for each root.
const (
	pilotStream = iota
	smallerStream
	wholeStream
	tuningStream = 1 << 40
)

func (c *counter) generator(order int, stream uint64) generator {
	return generator(c.Seed).stream(stream<<8 | uint64(order))
}

// keptBranches returns the number of trees that can hang from a vertex other
// than a given root, or from a centroid.
func keptBranches(job tally.Job) int {
	if job.Kind == graphlet.Graphlet {
		return treesUpTo(job.MaxOrder / 2)
	}
	return treesUpTo(max(1, job.MaxOrder-2))
}

func (st *source) weighRoots(s *schedule.Scheduler, m *treeMaps) {
	st.totals, st.roots = make([]float64, len(st.plans)), make([]aliasTable, len(st.plans))
	s.Visit(rootThreads, singly(len(st.plans)), func(int) func(uint32) {
		weights := make([]float64, len(m.vertices))
		return func(i uint32) {
			t, end := st.plans[i].tree, 0
			for ; end < len(weights) && int(m.vertices[end].degree) >= t.children(); end++ {
				weights[end] = m.below(t, uint32(end), 0).free
			}
			st.roots[i], st.totals[i] = st.roots[i].fill(weights[:end])
		}
	})
}

// roots returns the number of roots that a job may ask for.
func roots(job tally.Job) int {
	switch {
	case job.Kind == graphlet.Graphlet:
		return 1
	case job.Vertices != nil:
		return len(job.Vertices)
	}
	return job.Host.Len()
}
