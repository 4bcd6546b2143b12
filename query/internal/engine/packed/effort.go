package packed

import (
	"math"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// An Effort is an amount of work in the search, by its parts. Package listing
// makes the same search, and prices the parts in its own way.
type Effort struct {
	Roots    float64
	Placed   float64 // links read to place vertices
	Prefixes float64 // sets that are then ended in bulk
	Queued   float64 // vertices grouped after those
	Classes  float64 // their groups
	Scanned  float64 // links read to find the endings
	Endings  float64
	Sets     float64 // what the endings stand for

	forms growth // in the order of placement
}

func (e *Effort) add(f Effort, times float64) {
	e.Roots += times * f.Roots
	e.Placed += times * f.Placed
	e.Prefixes += times * f.Prefixes
	e.Queued += times * f.Queued
	e.Classes += times * f.Classes
	e.Scanned += times * f.Scanned
	e.Endings += times * f.Endings
	e.Sets += times * f.Sets
}

// steps returns what walkers would report to poll.
func (e Effort) steps() float64 { return 2*e.Queued + e.Scanned + endingSteps*e.Endings }

// A growth is the number of distinct things in two samples, the second of which
// contains the first.
type growth struct{ draws, distinct [2]float64 }

func (g *growth) record(draws, distinct float64) {
	if draws >= 1.5*g.draws[1] {
		g.draws[0], g.distinct[0] = g.draws[1], g.distinct[1]
	}
	g.draws[1], g.distinct[1] = draws, distinct
}

// exponent returns the power of the draws as which the distinct things grow
// beyond the samples.
func (g *growth) exponent() float64 {
	if g.distinct[0] == 0 {
		return 1
	}
	x := min(max(math.Log(g.distinct[1]/g.distinct[0])/math.Log(g.draws[1]/g.draws[0]), 0), 1)
	return x * (1 + x) / 2 // growth slows as the common things run out
}

// at returns the number of distinct things among some draws.
func (g *growth) at(draws float64) float64 {
	if g.draws[1] == 0 {
		return 0
	}
	return min(draws, g.distinct[1]*math.Pow(draws/g.draws[1], g.exponent()))
}

// Novel returns how many of the endings would miss a memo of some size, whose
// growth starts afresh whenever it is full.
func (e Effort) Novel(memo float64) float64 {
	distinct := e.forms.at(e.Endings)
	if distinct > memo {
		distinct = memo * math.Pow(distinct/memo, 1/max(0.01, e.forms.exponent()))
	}
	return min(distinct, e.Endings)
}

// Survey estimates the effort of a connected job, to within a small factor. The
// same job always gets the same estimate. Beyond a pass over the host, it takes
// about a hundredth of the time that counting would, but at most some seconds
// (0.1 if that is 0) or two paths.
func Survey(job tally.Job, seconds float64) (mean Effort) {
	const enoughPaths, mostPaths, share, mostForms = 16, 1 << 14, 0.01, 1 << 15
	if job.MaxOrder < max(1, int(job.Kind)) || job.MaxOrder > graphlet.MaxOrder {
		return mean
	}
	if seconds == 0 {
		seconds = 0.1
	}
	s := newSampler(job)
	seen, draws := map[uint64]struct{}{}, 0.0
	s.visit = func(a int, endings []ending) {
		if len(seen) >= mostForms {
			return
		}
		k := s.keys
		if a >= 0 {
			k.setColumn(s.order-2, &s.columns[s.classes.list[a].first])
		}
		var prefix uint64
		for _, c := range k.form[:graphlet.FormLen(s.order-1, k.Type.Directed)] {
			prefix = prefix*0x100000001b3 + uint64(c)
		}
		for _, e := range endings {
			column := s.columnOf(e.class)
			seen[(prefix*0x9e3779b97f4a7c15+column.hash(s.order-1))*0x100000001b3+uint64(e.link)] = struct{}{}
		}
		draws += float64(len(endings))
	}
	var sum Effort
	var forms growth
	for paths, done := 2, 0; s.sum > 0 && done < mostPaths; paths = done {
		s.eachRoot(paths, func(root tally.Root, times float64) { s.follow(root, times, &sum) })
		done += paths
		forms.record(draws, float64(len(seen)))
		mean = Effort{forms: forms}
		mean.add(sum, onceEach(job)/float64(done))
		spent := 1e-9 * (2*s.spent.Placed + 20*s.spent.Queued + 2*s.spent.Scanned + 4*s.spent.Endings + 40*draws)
		if spent > min(share*Cost(job, mean), seconds/2) && (done >= enoughPaths || spent > seconds/2) {
			break
		}
	}
	return mean
}

// onceEach is the share of a job's roots that are distinct, as the sampler draws them.
func onceEach(job tally.Job) float64 {
	if job.Kind == graphlet.EdgeOrbit && job.Vertices == nil {
		return 0.5
	}
	return 1
}

// CanonicalSeconds is about what a search for a canonical form takes.
func CanonicalSeconds(t graphlet.Type) float64 {
	seconds := 1e-9 * [...]float64{30, 30, 50, 100, 200, 400, 900, 1600, 2800}[t.Order]
	if t.VertexColours > 16 || t.EdgeColours > 15 {
		seconds *= 2
	}
	return seconds
}

// ReadingSeconds returns the cost of the search itself, at some nanoseconds for
// scanning a link of a plain host that the processor's cache holds.
func (e Effort) ReadingSeconds(g *host.Graph, scan float64) float64 {
	const cachedVertices, missNanoseconds = 30_000, 5
	if g.Directed() || len(g.EdgeLabels()) > 1 {
		scan++
	}
	misses := missNanoseconds * min(1, float64(g.Len())/cachedVertices/3) * (e.Placed + e.Scanned)
	return 1e-9 * (200*e.Roots + 12*e.Placed + 50*e.Prefixes + 12*e.Queued + scan*e.Scanned + misses)
}

// Cost returns the CPU seconds that a job with some effort would take, without
// what each row costs. The prices are fitted to the benchmark's sweep.
func Cost(job tally.Job, e Effort) float64 {
	t := job.Host.Type(job.MaxOrder)
	l := sorter.NewLayout(t)
	words := float64(l.Words)
	nanoseconds := 1e9*e.ReadingSeconds(job.Host, 3) + (12+20*words)*e.Endings
	novel := e.Novel(maxCacheWords / 2 / words)
	if job.MaxOrder-max(1, int(job.Kind)) >= 2 && orderingsPay(l, job.Kind, int(e.Classes/max(1, e.Prefixes))+1) {
		lanes := float64(orderingCount(job.MaxOrder, job.Kind))
		each := 0.8 * lanes
		if l.Words > 1 {
			each += 70
		} else if job.Kind == graphlet.Graphlet && t.VertexColours >= manyColours {
			each /= 2
		}
		nanoseconds += (40+3*lanes)*e.Classes + each*e.Endings
	} else {
		nanoseconds += 60*e.Classes + 8*words*e.Endings + 1e9*CanonicalSeconds(t)*novel
	}
	// Forms that seldom recur miss the processor's cache in the sorter too.
	return (nanoseconds + 8*words*novel) / 1e9
}

// RowCost returns the seconds that each row takes, the bytes that a job takes in
// any case, and those for each row of its largest root.
func RowCost(job tally.Job) (seconds, bytes, rowBytes float64) {
	l, threads := sorter.NewLayout(job.Host.Type(job.MaxOrder)), float64(job.ThreadsWithin(2*walkerBytes(job.Host)))
	if seconds = 1e-9 * float64(70+20*l.Words+4*len(l.Fields)); job.Kind == graphlet.Graphlet {
		seconds *= threads // one thread merges and writes
	}
	return seconds, threads * float64(walkerBytes(job.Host)) / 2, threads * 4 * float64(8*(l.Words+1))
}
