package labelled

import (
	"context"
	"math"
	"slices"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/shape"
	"orbitcat/query/internal/engine/tally"
)

// A census counts the graphlets of order 5 in a host with few labels. Totals need no
// rooted shapes, so each copy is met from one vertex, which degree order chooses, and
// the solver runs once. No vertex then walks the arcs of a hub beside it.
//
// The census adds to bins, each of which has a cell for every signature of a layout.
// The root's colour is the first digit. A bin's weight is the number of maps that each
// count stands for, and the bins of one shape together give all its maps.

// The bins that have loops of their own, in census_loops.go.
const (
	bSquare = iota
	bSquareTailAtRoot
	bSquareTailBeside
	bSquareTailOpposite
	bHouseAtRoot
	bHouseOpposite
	bPentagon
	bTheta
	bDetour
	bWheel
	bNearClique5
	bClique4
	bClique5

	loopedBins
)

const (
	apartOf4 = "ra rb rx ab ax bx"
	apartOf5 = apartOf4 + " ry ay by xy"
)

func loopedBinLayouts() [loopedBins]signatureLayout {
	square := func(more string, weight int) signatureLayout {
		return signatureLayout{"ra a ax x rb b bx" + more, apartOf4, weight}
	}
	return [loopedBins]signatureLayout{
		bSquare:             square("", 4),
		bSquareTailAtRoot:   square(" ry y", 1),
		bSquareTailBeside:   square(" ay y", 2),
		bSquareTailOpposite: {"x ra a ax rb b bx xy y", apartOf4, 2},
		bHouseAtRoot:        square(" ry y ya", 2),
		bHouseOpposite:      square(" ay y yx", 2),
		bPentagon:           {"x ra a ax xy y rb b by", apartOf5, 10},
		bTheta:              {"x ra a ax rb b bx ry y yx", apartOf5, 12},
		bDetour:             {"x ra a ax rb b bx ba ry y yx", apartOf5, 2},
		bWheel:              {"x ra a ax rb b bx ba ry y yx ya", apartOf5, 4},
		bNearClique5:        {"ra a rb b ba rc c cb ca rd d db da", "cd", 12},
		bClique4:            {"ra a ab b rb rc c cb ca", "", 4},
		bClique5:            {loopedLayouts()[kClique5].digits, "", 120},
	}
}

// The histograms of a vertex that a census multiplies.
const (
	atRoot = iota
	atStep
	atCherry
	atPath
	atTriangle
	vertexHistograms
)

// vertexProducts gives the shapes that fall apart at a vertex.
var vertexProducts = [][2]int{
	{atRoot, atRoot}, {atStep, atRoot}, {atCherry, atRoot}, {atTriangle, atRoot}, {atCherry, atStep}, {atPath, atStep}, {atTriangle, atStep},
	{atCherry, atCherry}, {atCherry, atPath}, {atPath, atPath}, {atTriangle, atCherry}, {atTriangle, atPath}, {atTriangle, atTriangle},
}

// arcProducts gives those that fall apart at an edge. Some are counted only at the
// arc that leads up, and then each count stands for one or both ways round.
var arcProducts = []struct {
	p, q   int
	upOnly bool
	ways   int
}{
	{arcTriangle, arcTriangle, true, 2}, {arcBook, arcTriangle, true, 2}, {arcTailed, arcTriangle, true, 2},
	{arcClique, arcTriangle, true, 2}, {arcClique, arcStepR, true, 1}, {arcClique, arcStepA, true, 1},
	{arcBook, arcStepR, false, 1}, {arcTailed, arcStepR, false, 1}, {arcDiamondR, arcTriangle, false, 1},
}

// A censusPlan has a kernel for each shape without a root, and says what each bin is to them.
type censusPlan struct {
	kernelPlan
	digits   [][]cell  // by bin
	readings []reading // by bin; their times are its weight
}

var censusPlanOnce = sync.OnceValue(func() *censusPlan {
	looped := loopedBinLayouts()
	layouts := looped[:]
	atVertex := [vertexHistograms]signatureLayout{{"", "", 1}, stepLayout, {}, arcLayout(arcPathR), loopedLayouts()[kTriangle]}
	atVertex[atCherry] = atVertex[atRoot].graftSet(stepLayout, "r", 2)
	for _, factors := range vertexProducts {
		layouts = append(layouts, atVertex[factors[0]].graft(atVertex[factors[1]], "r"))
	}
	for _, product := range arcProducts {
		l := arcProduct(product.p, product.q).signatureLayout
		l.weight *= product.ways
		layouts = append(layouts, l)
	}

	p := &censusPlan{}
	var recipes []recipe
	var canonical []shape.Shape
	var fromKernel []shape.Map
	for _, l := range layouts {
		l.digits = "r " + l.digits
		s, digits, _ := l.parse(0)
		s, m := s.Canonical()
		kernel := slices.Index(canonical, s)
		if kernel < 0 {
			kernel, canonical, fromKernel = len(recipes), append(canonical, s), append(fromKernel, m)
			recipes = append(recipes, recipe{signatureLayout: signatureLayout{l.digits, l.apart, 1}})
		}
		p.digits = append(p.digits, digits)
		p.readings = append(p.readings, reading{kernel: kernel, m: fromKernel[kernel].Then(m.Inverse(s.Order)), times: l.weight})
	}
	p.derive(recipes, 0, maxOrder)
	for i, r := range p.readings {
		p.readings[i] = p.reading(r.kernel, r.m, r.times)
	}
	return p
})

// censusCellsPerLink bounds a census's cells by the size of its host, as it clears and
// reads them all. Tests raise it.
var censusCellsPerLink = 256.0

// censusCells returns about the number of cells in all bins.
func (a *alphabet) censusCells() float64 {
	links := float64(max(1, len(a.links)))
	return math.Pow(float64(len(a.colours)), maxOrder) * (math.Pow(links, 10) + 2*math.Pow(links, 9) + 24*math.Pow(links, 6))
}

// takesCensus reports whether a job is done by a census, whose sums are of 64 bits
// for all shapes but the star.
func takesCensus(job tally.Job, a *alphabet) bool {
	const mostCells, setUpCells = 1 << 23, 1 << 18 // to set up takes as long as so many cells
	if job.Kind != graphlet.Graphlet || job.MaxOrder != maxOrder || job.Host.Links() == 0 ||
		setUpCells+a.censusCells() > min(mostCells, censusCellsPerLink*float64(job.Host.Links())) {
		return false
	}
	// Every shape but the star has a fork or a path that spans it, and no more maps than that.
	g, trees := job.Host, 0.0
	for v := range int32(g.Len()) {
		var own effort
		own.add(g, v, 1)
		trees += own.paths * max(own.paths, own.arcs*own.arcs)
	}
	return trees < cyclicLimit/2
}

// A finishedCensus is a tally.Counter, and its own worker.
type finishedCensus struct {
	entries []tally.Entry
	table   *tally.Table
}

func (f *finishedCensus) NewWorker() tally.Worker { return f }
func (f *finishedCensus) Table() *tally.Table     { return f.table }

func (f *finishedCensus) Count(ctx context.Context, _ tally.Root) ([]tally.Entry, error) {
	return slices.Clone(f.entries), ctx.Err()
}

// takeCensus counts, given the tables up to order 3.
func (c *counter) takeCensus(ctx context.Context) (tally.Counter, error) {
	p, shared := censusPlanOnce(), *c
	shared.chunks = c.job.Part.Chunks(c.chunks)
	if c.job.Memory > 0 {
		fit := float64(c.job.Memory-c.held.Load()) / (8*c.ranked.censusCells() + 64*float64(c.ranked.len()))
		shared.threads = max(1, min(c.threads, int(fit)))
	}
	workers, err := shared.eachVertex(ctx, passWeight(maxOrder), func(w *worker, v int32) error {
		if w.census == nil {
			w.census = newCensus(w, p)
		}
		w.census.visit(v)
		return nil
	})
	releaseAll(workers)
	if err != nil {
		return nil, err
	}
	w := c.newWorker()
	w.ctx = ctx
	return w.finishCensus(p, workers)
}

// finishCensus adds up some workers' bins, and solves for the induced counts.
func (w *worker) finishCensus(p *censusPlan, workers []*worker) (_ tally.Counter, err error) {
	defer w.settle(&err)
	var all *census
	for _, from := range workers {
		if all == nil {
			all = from.census
		} else if from.census != nil {
			for i, count := range from.census.cells {
				all.cells[i] += count
			}
		}
	}
	if all == nil {
		all = newCensus(w, p)
	}
	if err := tally.Exchange(w.job.Part, "census", all.cells); err != nil {
		return nil, err
	}
	if err := w.job.Part.Done("labelled"); err != nil {
		return nil, err
	}
	s := &solver{memory: &w.account, limit: fewPatterns}
	s.scheme, s.graph, s.job = newScheme(&p.kernelPlan, w.ranked), w.ranked, &w.job
	s.begin(0)
	var terms histogram
	for i, cells := range all.bins {
		r := &p.readings[i]
		for key, count := range cells {
			if count != 0 {
				var m matrix
				w.decodeDigits(&m, p.digits[i], uint64(key))
				terms = append(terms, term{s.read(&m, r), count * uint64(r.times)})
			}
			if len(terms) == fewPatterns || key == len(cells)-1 {
				s.add(r.kernel, terms)
				if w.ctx.Err() != nil {
					return nil, w.ctx.Err()
				}
				terms = terms[:0]
			}
		}
	}
	if !w.narrow {
		s.allStars = w.allStars
	}
	entries, err := s.solve(nil)
	return &finishedCensus{entries, &s.sums.Table}, err
}

// allStars returns the host's copies of a star of order 5, given by its signature in
// the census: the centre's colour, and then four steps.
func (w *worker) allStars(key uint64) (copies tally.Count) {
	leaves := make([]int, w.stepSize)
	for range maxOrder - 1 {
		leaves[key%w.stepSize]++
		key /= w.stepSize
	}
	for v := range w.ranked.len() {
		if uint64(w.nodes[v].colour) != key || len(w.all(v)) < maxOrder-1 {
			continue
		}
		own, chosen := tally.Of(1), 0
		for _, t := range w.steps(v) {
			if k := leaves[t.key]; t.n > 1<<16 {
				own, chosen = own.Mul(chooseWide(t.n, k)), chosen+k
			} else if k > 0 && uint64(k) <= t.n {
				own, chosen = own.Mul(tally.Of(choose(t.n, k))), chosen+k
			}
		}
		if chosen == maxOrder-1 {
			copies = copies.Add(own)
		}
	}
	return copies
}

// A bin has a count for every signature. The counts wrap, and some additions are negative.
type bin []uint64

func newCensus(w *worker, p *censusPlan) *census {
	c, total := &census{worker: w}, 0
	sizes := make([]int, len(p.digits))
	for i, digits := range p.digits {
		sizes[i] = 1
		for _, d := range digits {
			sizes[i] *= int([2]uint64{w.linkSize, w.colourSize}[oneIf(d.from == d.to)])
		}
		total += sizes[i]
	}
	w.charge(8 * total)
	c.cells = bulk.Make[uint64](total)
	rest := c.cells
	for _, size := range sizes {
		c.bins, rest = append(c.bins, rest[:size]), rest[size:]
	}
	return c
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// addAll adds p, times a factor, with base added to its keys.
func (b bin) addAll(base uint64, p histogram, times uint64) {
	b = b[base:]
	for _, t := range p {
		b[t.key] += t.n * times
	}
}

// addProduct is that of an accumulator.
func (b bin) addProduct(base uint64, p, q histogram, size uint64) {
	for _, s := range p {
		b.addAll((base+s.key)*size, q, s.n)
	}
}

// addPairs is that of an accumulator.
func (b bin) addPairs(base uint64, p histogram, size uint64) {
	for i, s := range p {
		at := (base + s.key) * size
		b[at+s.key] += s.n * (s.n - 1) / 2
		b.addAll(at, p[:i], s.n)
	}
}
