package order6

import (
	"math"

	"orbitcat/query/internal/engine/tally"
)

// colourings returns about how many tables one of the template stands for, if it depends
// on the colours of some vertices. Symmetries make some of them alike.
func (c *counter) colourings(vertices uint8) float64 {
	if c.exact {
		return 1
	}
	colours := float64(c.key.colours)
	return math.Pow(colours, float64(vertices)) / (1 + 0.15*max(0, float64(vertices)-1)*(1-1/colours))
}

// tablesOf returns how many tables some of the template stand for.
func (c *counter) tablesOf(l *rowLayout, tables []tableID) (all float64) {
	for _, t := range tables {
		all += c.colourings(l.list[t].coloured)
	}
	return all
}

// onArcs returns the number of sums on the host's arcs.
func (c *counter) onArcs(l *rowLayout) (all float64) {
	for _, p := range l.passes {
		for _, t := range p.sums {
			all += c.colourings(l.list[t].coloured) * float64(oneIf(l.list[t].domain == hostArcs))
		}
	}
	return all
}

// largest estimates the most cells of each domain at any one choice of pivots, given the
// cells of linkX at all of them. It also returns the second largest degree.
func (g *graph) largest(triangleArcs float64) (cells [domains]float64, second float64) {
	var degree, mostWedges float64
	for x := range uint32(g.vertices()) {
		sum := 0
		for _, y := range g.row(x) {
			sum += len(g.row(y))
		}
		second, degree, mostWedges = degree, float64(len(g.row(x))), max(mostWedges, float64(sum))
	}
	for d := range cells {
		cells[d] = mostWedges
	}
	n := float64(g.vertices())
	cells[atX], cells[atY], cells[nearX], cells[nearY], cells[common] = 1, 1, degree, degree, second
	cells[ball], cells[reach], cells[far] = min(n, mostWedges), min(n, mostWedges), n
	// The edges among a vertex's neighbours, and among some of them.
	links := min(mostWedges, triangleArcs/3, 8*triangleArcs*degree/max(1, float64(len(g.heads))))
	cells[linkX], cells[linkY], cells[commonToX], cells[commonToY], cells[commonToCommon] = links, links, links, links, links
	cells[withinBall], cells[paths] = float64(len(g.heads)), float64(len(g.heads))
	return cells, second
}

// footprint estimates the peak of the job's memory beside its host. Where a rough
// estimate does not fit, it derives the whole plan and counts its tables.
func (c *counter) footprint() tally.Footprint {
	rough := c.countBytes()
	if c.job.Memory == 0 || rough.Bytes(c.job.Threads) <= float64(c.job.Memory) || c.key.planBytes() > float64(c.job.Memory) {
		return rough
	}
	c.exact = true
	defer func() { c.exact = false }()
	return c.countBytes()
}

func (c *counter) countBytes() tally.Footprint {
	h, n, arcs := c.job.Host, c.sizes.cells[everywhere], c.sizes.cells[hostArcs]
	hostVertices, hostArcs := float64(h.Len()), 2*float64(h.Links())
	graphs := 24*hostVertices + 4*hostArcs + 72*n + 16*arcs + 4*c.sizes.cells[common]
	cells, second := c.graph.largest(c.sizes.cells[common])
	frame := 8*arcs + 24*cells[wedges]
	var searched, widest float64
	for _, sr := range c.key.searches() {
		rows := 16 * hostVertices * float64(sr.widthFor(c.key))
		searched, widest = searched+rows, max(widest, rows)
	}
	searching := widest + 48*hostVertices + 16*hostArcs
	if c.key.searchesFives {
		t := newThetaColumns(c.key)
		searching += 10 * cells[nearX] * float64(t.colours*t.middle)
	}

	var stored, inputs, machine float64
	if c.key.isPlainSix() && !c.exact { // these are known without a plan, for totals and for vertices
		tables := [2]struct{ stored, near, ball, far, arcs float64 }{{130, 180, 50, 6, 6}, {360, 500, 120, 24, 8}}[c.key.roots]
		stored = 8 * n * tables.stored
		machine = 10 * (tables.near*cells[nearX] + tables.ball*cells[ball] + tables.far*n + tables.arcs*cells[wedges])
	} else {
		l := draftFor(c.key).template
		if c.exact {
			l = draftFor(c.key).finish().layout
		}
		stored = 8*n*c.tablesOf(l, l.stored) + 8*arcs*c.onArcs(l)
		for i := range l.passes {
			shared, own := c.passBytes(l, &l.passes[i], &cells)
			inputs, machine = max(inputs, shared), max(machine, own)
		}
	}
	if c.key.order == order { // the masks of hats
		machine += second / 8 * cells[ball]
	} else {
		machine += min(second*second/8, 1+c.sizes.cells[common]*second/48)
	}
	if float64(c.key.order-max(1, c.key.roots))*math.Log2(float64(maxDegree(h))) >= 64 {
		stored *= 1 + float64(len(moduli)-1)/4
	}
	workerBytes := 80 + 80*float64(power(c.key.colours, c.key.roots)) // for each unknown, with its forms
	return tally.Footprint{Shared: c.key.planBytes() + graphs + searched + stored + inputs,
		PerThread: max(machine+frame, searching, workerBytes*c.key.unknowns())}
}

// passBytes returns the memory of the tables that a pass reads, and that of each thread.
func (c *counter) passBytes(l *rowLayout, p *pass, cells *[domains]float64) (inputs, own float64) {
	n, arcs := c.sizes.cells[everywhere], c.sizes.cells[hostArcs]
	for _, in := range p.programs[1].inputs {
		if f := &l.list[in.table]; f.op == opReverse {
			inputs += 8 * arcs * c.colourings(f.coloured)
		} else if f.domain == everywhere {
			inputs += 8 * n * c.colourings(f.coloured)
		}
	}
	own = 8*n*c.tablesOf(l, p.outer) + 8*arcs*c.tablesOf(l, p.outerArcs)
	for _, r := range p.programs[1].registers {
		if r.coloured >= 0 {
			own += 10 * cells[r.domain] * c.colourings(uint8(r.coloured))
		}
	}
	return inputs, own
}
