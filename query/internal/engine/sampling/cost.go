package sampling

import (
	"math"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// Engine describes the engine to the planner, which gives it only jobs with Sampling.
var Engine = tally.Engine{Name: "sampling", Takes: func(tally.Job) bool { return true }, Price: price, Prepare: Prepare}

// price reads only the host's degrees.
func price(job tally.Job, _ tally.Survey) tally.Cost {
	// cachedEnds is the size of a host, in ends of links, up to which its reads are quick.
	const cachedEnds = 200_000
	c, g := newCounter(job), job.Host
	n, ends, branches := float64(g.Len()), 2*float64(g.Links()), float64(keptBranches(job)-1)
	slowness := 1 + max(0, math.Log10(ends/cachedEnds))*3

	places, around := float64(roots(job)), ends
	if !job.Everywhere() {
		around = 0
		for _, v := range job.Vertices {
			around += float64(len(g.Neighbours(v)))
		}
	}
	visits := n * 3
	if job.Kind != graphlet.Graphlet {
		visits = places*8 + around*slowness/2
	}
	samples := places * float64(c.Samples)
	cells := min(ends, 64*samples) * branches // of the tables, which are made as samples pass
	var trees, drawn, labelled float64
	for _, st := range c.strata {
		trees, drawn = trees+float64(len(st.plans)), drawn+float64(st.order)
		if !plain(g.Type(st.order)) {
			labelled += [maxOrder + 1]float64{2: 0.3, 0.4, 1, 2.6, 4, 5.6, 8}[st.order] // against order 4
		}
	}
	// The skeletons that samples meet are studied once in a process, until all are known.
	studied := min([maxOrder + 1]float64{6: 2500, 30_000, 650_000}[job.MaxOrder]*float64(1+2*job.Kind), samples)
	cost := tally.Cost{Least: float64(c.fixedBytes()), Bytes: float64(c.fixedBytes()), Threads: 1, RowSeconds: 150e-9, RowBytes: 200, Work: tally.Work{
		tally.Step("jobs", 1, 2e4),
		tally.Step("ends of links", ends, 15),
		tally.Step("branches", ends*branches*slowness, 3),
		tally.Step("trees", trees*visits+cells, 12),
		tally.Step("vertices drawn", samples*drawn*slowness, 18),
		tally.Step("canonical forms", samples*labelled, 50),
		tally.Step("skeletons", studied/float64(max(1, job.Hosts)), 2000),
	}}
	if labelled > 0 {
		cost.RowSeconds, cost.RowBytes = 250e-9, sorter.RowBytes(job)
	}
	if memory, err := c.divideMemory(); err == nil {
		cost.Threads = memory.threads
		cost.Bytes += min(8*cells, float64(memory.tables)) + min(n*n/8*float64(c.strata[0].layout.linkBits), 2*float64(memory.matrix)) +
			float64(int64(memory.threads)*c.threadBytes())
	}
	return cost
}
