package order6

import (
	"fmt"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// price adds up the work of a job from a sample of the host, and from the draft of its plan.
func price(job tally.Job, _ tally.Survey) tally.Cost {
	p, _ := paletteOf(job.Host)
	key := planKey{order: job.MaxOrder, roots: int(job.Kind), colours: len(p.vertices)}
	work := key.planWork().Times(1 / float64(max(1, job.Hosts)))
	// No shape has more maps than the star. If those are few, so are the steps of every
	// engine, and a closer price would take longer than the count.
	const listingSeconds = 10e-9
	if stars := listingSeconds * countStars(job.Host, job.MaxOrder); !key.isPlainSix() && stars < key.planWork().Seconds() {
		work = append(work, key.rowWork(float64(job.Host.Len()+job.Host.Links()))...)
		const doubt, rowBytes = 10, 64
		bytes := key.planBytes() + rowBytes*key.unknowns()*float64(job.Host.Len()+2*job.Host.Links())
		return tally.Cost{Work: work, Doubt: doubt, Preparing: 1, Least: bytes, Bytes: bytes, Threads: job.Threads}
	}
	c := newCounter(job, p)
	work = slices.Concat(work, c.linkWork(), c.passWork())
	for _, sr := range c.key.searches() {
		_, sizes := c.viewOf(sr)
		work = append(work, sr.cost(sizes, c.key)...)
	}
	preparing := work.Seconds()
	cost := c.footprint().Cost(job, append(work, c.key.rowWork(c.roots())...))
	cost.Preparing, cost.RowSeconds = preparing/cost.Work.Seconds(), 30e-9
	return cost
}

// roots returns the number of rows that are read.
func (c *counter) roots() float64 {
	h, all := c.job.Host, c.job.Host.Len()
	switch {
	case c.job.Kind != graphlet.EdgeOrbit && c.job.Everywhere():
	case c.job.Kind != graphlet.EdgeOrbit:
		all = len(c.job.Vertices)
	case c.job.Everywhere():
		all = h.Links()
	default:
		all = 0
		for _, v := range c.job.Vertices {
			all += len(h.Neighbours(v))
		}
	}
	return float64(all)
}

// shapeCounts holds the numbers of connected shapes, by roots and order.
var shapeCounts = [3][order + 1]float64{{4: 6, 21, 112}, {4: 11, 58, 407}, {4: 16, 110, 1024}}

// unknowns returns about the number of unknowns. Symmetries make some colourings alike.
func (key planKey) unknowns() float64 {
	alike := 1 + 0.5*float64(key.order-key.roots-1)*(1-1/float64(key.colours))
	return 1.2 * shapeCounts[key.roots][key.order] * float64(power(key.colours, key.order-key.roots)) / alike
}

// corrections returns about the number of those in the system.
func (key planKey) corrections() float64 {
	return key.unknowns() * [...]float64{4: 3, 5: 12, 6: 70}[key.order]
}

func (key planKey) planWork() tally.Work {
	return tally.Work{tally.Step("shapes planned", shapeCounts[key.roots][key.order], 70e3),
		tally.Step("colourings planned", key.unknowns(), 8e3), tally.Step("corrections derived", key.corrections(), 40)}
}

func (key planKey) planBytes() float64 {
	return 3<<20 + (1400+60*float64(power(key.colours, key.roots)))*key.unknowns() + 24*key.corrections()
}

func (key planKey) rowWork(roots float64) tally.Work {
	return tally.Work{tally.Step("unknowns", roots*key.unknowns(), 6), tally.Step("corrections", roots*key.corrections()*float64(min(1, key.roots)), 0.25)}
}

func (c *counter) linkWork() tally.Work {
	z := c.sizes
	return tally.Work{tally.Step("arcs", z.cells[hostArcs], 60), tally.Step("wedges for triangles", min(z.cells[wedges], 24*z.lowWedges), 0.6)}
}

// passWork returns the work on tables. That of a plain host's vertices at order 6 is
// known without a plan.
func (c *counter) passWork() tally.Work {
	if c.key.isPlainSix() {
		return c.plainSixWork()
	}
	l := draftFor(c.key).template
	var steps [2]float64
	for i := range l.passes {
		steps[oneIf(l.passes[i].low)] += c.priceOf(l, &l.passes[i], c.key.colours)
	}
	var pushed, stored float64
	for _, t := range l.stored {
		stored += c.colourings(l.list[t].coloured)
		pushed += c.colourings(l.list[t].coloured) * float64(oneIf(l.list[t].op == opPush))
	}
	pushed += c.colourings(uint8(c.key.order-1)) * float64(len(l.rest.pushes))
	name := fmt.Sprintf(" at order %d", max(5, c.key.order))
	return tally.Work{
		tally.Step("steps on tables"+name, steps[0], [...]float64{0.5, 0.7}[c.key.order/order]),
		tally.Step("steps below x"+name, steps[1], 0.5),
		tally.Step("stored cells", stored*c.sizes.cells[everywhere]+c.onArcs(l)*c.sizes.cells[hostArcs], 5),
		tally.Step("cells pushed", pushed*c.sizes.cells[hostArcs], 1),
	}
}

// priceOf returns the steps of a pass whose tables each stand for their colourings in some colours.
func (c *counter) priceOf(l *rowLayout, p *pass, colours int) (price float64) {
	e := estimate{formulas: l.formulas, sizes: c.sizes, colours: colours, onePass: true}
	if p.low {
		e.sizes = c.lowSizes
	}
	for _, sum := range p.sums {
		price += e.buy(sum)
	}
	return price
}

// plainSixNanoseconds holds the time for each measure of plainSixWork, for totals and for vertices.
var plainSixNanoseconds = [2][10]float64{
	graphlet.Graphlet:    {1500, 740, 2100, 250, 25, 0.3, 6, 0.4, 0.3, 0.15},
	graphlet.VertexOrbit: {3000, 1840, 7300, 250, 60, 1.8, 6.5, 0.9, 1, 0.45},
}

func (c *counter) plainSixWork() (work tally.Work) {
	const cachedVertices = 2e5
	z, cells, kind := c.sizes, &c.sizes.cells, c.job.Kind
	names := []string{"vertices", "arcs", "arcs in triangles", "triangles", "ball", "paths", "links of y", "squares", "mask words", "5-cliques"}
	amounts := []float64{cells[everywhere], cells[hostArcs], z.triangleArcs, cells[common], cells[ball], cells[paths],
		cells[linkY], cells[squares], z.maskWords, z.fiveCliques}
	suffix := [...]string{" for plain totals", " for plain vertices"}[kind]
	for i, amount := range amounts {
		work = append(work, tally.Step(names[i]+suffix, amount, plainSixNanoseconds[kind][i]))
	}
	misses := (cells[paths] + 8*cells[ball]) * min(1, cells[everywhere]/cachedVertices)
	return append(work, tally.Step("misses of the cache", misses*float64(1+kind), 4))
}

func (s *sizes) bicliques(planKey) tally.Work {
	return tally.Work{tally.Step("search for K(3,3)", 25*s.cells[nearX]+10*s.lowWedges+2*s.polePairs, 1)}
}

func (s *sizes) prisms(planKey) tally.Work {
	return tally.Work{tally.Step("search for prisms", 7*s.cells[nearX]+150*s.cells[common]+s.cells[linkY]/3, 1)}
}

func (s *sizes) cliques(planKey) tally.Work {
	return tally.Work{tally.Step("search for 6-cliques", 9*s.cells[nearX]+s.lowWedges+0.6*s.cells[commonToCommon]+s.fiveCliques/30, 1)}
}

func (s *sizes) thetas(key planKey) tally.Work {
	c := newThetaColumns(key)
	cells := s.thetaPairs*float64(c.pole) + s.thetaMiddles*float64(c.middle+4*c.colours) + s.cells[nearX]*float64(c.colours*c.middle)
	return tally.Work{tally.Step("wedges to poles", s.thetaWedges, 8), tally.Step("cells of poles and middles", cells, 1.5)}
}

func (s *sizes) apexes(key planKey) tally.Work {
	colours := float64(key.colours)
	cells := s.cells[common]*colours*(4+colours/2) + s.cells[commonToCommon]*colours/3 + s.cells[nearX]*float64(apexColumns(key))
	return tally.Work{tally.Step("cells of triangles and apexes", cells, 1.5)}
}
