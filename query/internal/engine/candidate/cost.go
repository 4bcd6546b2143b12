package candidate

import "orbitcat/query/internal/engine/tally"

// Engine describes the engine to the planner.
var Engine = tally.Engine{Name: "candidate", Takes: takes, Pairs: true, Price: price, Prepare: Prepare, MayOverflow: true}

const (
	// leastShare is the memory that a worker needs for its memos and rows to be of use.
	leastShare = 4 << 20
	// memoBytes is the memory past which a worker forgets what it remembers.
	memoBytes = 192 << 20
	// rowBytes is about the memory of a row: its cells, its form, and what the worker's users keep.
	rowBytes = 400
	// vertexBytes is what a worker holds for each vertex of the host.
	vertexBytes = 20
)

// sharedBytes bounds the memory of the summaries.
func sharedBytes(job tally.Job) float64 {
	if job.MaxOrder < maxOrder {
		return 0
	}
	g := job.Host
	labels := len(g.EdgeLabels())
	if g.Directed() {
		labels *= labels + 2
	}
	groups := min(2*float64(g.Links()), float64(g.Len())*float64(labels)*float64(len(g.VertexLabels())))
	return 56*float64(g.Len()) + 8*float64(g.Links()) + 12*groups
}

func footprint(job tally.Job) tally.Footprint {
	return tally.Footprint{Shared: sharedBytes(job), PerThread: leastShare + vertexBytes*float64(job.Host.Len())}
}

// price reads the surroundings of a sample of the pairs. No engine that lists is quicker.
func price(job tally.Job, _ tally.Survey) tally.Cost {
	const sampled = 256
	g, stride := job.Host, len(job.Pairs)/sampled+1
	var marked, neighbours, links float64
	for i := 0; i < len(job.Pairs) && job.MaxOrder > 2; i += stride {
		p, times := job.Pairs[i], float64(min(stride, len(job.Pairs)-i))
		anchor, other := p.U, p.V
		if len(g.Neighbours(other)) > len(g.Neighbours(anchor)) {
			anchor, other = other, anchor
		}
		neighbours += times * float64(len(g.Neighbours(other)))
		// The next pair shows whether the anchor is likely to stay.
		if next := job.Pairs[(i+1)%len(job.Pairs)]; next.U == anchor || next.V == anchor {
			continue
		}
		marked += times * float64(len(g.Neighbours(anchor)))
		for _, x := range g.Neighbours(other) {
			if job.MaxOrder == maxOrder {
				links += times * float64(min(len(g.Neighbours(x)), searchSteps*len(g.Neighbours(anchor))))
			}
		}
	}
	cost := footprint(job).Cost(job, tally.Work{tally.Step("pairs", float64(len(job.Pairs)), 500), tally.Step("marks", marked, 8),
		tally.Step("neighbours", neighbours, 150), tally.Step("links", links, 2)})
	cost.RowSeconds, cost.RowBytes, cost.Unrivalled = 120e-9, float64(cost.Threads)*rowBytes, true
	return cost
}
