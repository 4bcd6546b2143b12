package sampling

import (
	"math"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// Cost returns the CPU seconds and the bytes that a job takes, but for its rows
// and for Learning. It reads only the host's degrees.
func Cost(job tally.Job) (seconds, bytes float64) {
	// The seconds for each end of a link, once and for each branch that is kept; for
	// each tree at a vertex; and for each vertex of a sample.
	const graphSeconds, branchSeconds, treeSeconds, drawSeconds = 15e-9, 3e-9, 12e-9, 18e-9
	// cachedEnds is the size of a host up to which its reads are quick.
	const cachedEnds = 200_000
	c, g := newCounter(job), job.Host
	n, ends, branches := float64(g.Len()), 2*float64(g.Links()), float64(keptBranches(job)-1)
	slowness := 1 + max(0, math.Log10(ends/cachedEnds))*3
	seconds = 2e-5 + ends*(graphSeconds+branches*branchSeconds*slowness)

	places, around := float64(roots(job)), ends
	if job.Kind != graphlet.Graphlet && job.Vertices != nil {
		around = 0
		for _, v := range job.Vertices {
			around += float64(len(g.Neighbours(v)))
		}
	}
	samples := places * float64(c.Samples)
	for _, st := range c.strata {
		trees, visits := float64(len(st.plans)), n*3
		if job.Kind != graphlet.Graphlet {
			visits = places*8 + around*slowness/2
		}
		seconds += trees*visits*treeSeconds + samples*(float64(st.order)*drawSeconds*slowness+labelSeconds(g.Type(st.order)))
	}
	tables := min(ends, 64*samples) * branches // cells, which are made as samples pass
	seconds += tables * treeSeconds

	memory, err := c.divideMemory()
	if bytes = float64(c.fixedBytes()); err == nil {
		bytes += min(8*tables, float64(memory.tables)) + min(n*n/8*float64(c.strata[0].layout.linkBits), 2*float64(memory.matrix)) +
			float64(int64(memory.threads)*c.threadBytes())
	}
	return seconds, bytes
}

// labelSeconds returns what it takes to find and to credit a sample's canonical form.
func labelSeconds(t graphlet.Type) float64 {
	if plain(t) {
		return 0
	}
	return 1e-9 * [maxOrder + 1]float64{2: 15, 20, 50, 130, 200, 280, 400}[t.Order]
}

// Learning returns the CPU seconds that a job spends on the skeletons that it
// meets, if it is the first of its kind in the process.
func Learning(job tally.Job) float64 {
	const sampleSeconds = 2e-6
	all := [maxOrder + 1]float64{6: 0.005, 0.06, 1.3}[job.MaxOrder] * float64(1+2*job.Kind)
	return min(all, sampleSeconds*float64(roots(job))*float64(job.Sampling.Samples))
}

// RowCost returns the CPU seconds of each row, and the bytes for each of a root.
func RowCost(job tally.Job) (seconds, bytes float64) {
	t := job.Host.Type(job.MaxOrder)
	if plain(t) {
		return 150e-9, 200
	}
	return 250e-9, 32 * float64(sorter.NewLayout(t).Words+1)
}
