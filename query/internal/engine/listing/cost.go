package listing

import (
	"math"
	"sync"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// An effort is an amount of work, by its parts.
type effort struct {
	placed  float64 // links read to place vertices
	queued  float64 // vertices grouped by countPairs
	scanned float64 // links read by countPairs
	added   float64 // additions to leaves
	novel   float64 // leaves that are not in the memo
}

func (e *effort) add(f effort, times float64) {
	e.placed += times * f.placed
	e.queued += times * f.queued
	e.scanned += times * f.scanned
	e.added += times * f.added
	e.novel += times * f.novel
}

// seconds prices the parts, as fitted to runs on public graphs.
func (e *effort) seconds(job *tally.Job) float64 {
	scan := 2.2
	if !job.Host.Directed() && len(job.Host.EdgeLabels()) == 1 {
		scan = 1.1
	}
	canonical := 700 + math.Exp2(float64(job.MaxOrder))*8
	return 1e-9 * (5*e.placed + 6*e.queued + scan*e.scanned + 14*e.added + canonical*e.novel)
}

// matrixPrice is the cost of crediting every vertex, against only counting sets.
const matrixPrice = 2.5

// Cost estimates the CPU seconds that a connected job would take, to within a
// small factor, by following random paths down the search (Knuth, 1975). The
// same job always gets the same estimate. Beyond a pass over the vertices, and
// the links of those asked for, it spends about a hundredth of the cost itself,
// and at most a few hundredths of a second or two paths.
func Cost(job tally.Job) float64 { return CostAgainst(job, math.Inf(1)) }

// CostAgainst is Cost for a caller that has another way to do the job in rival
// seconds. It spends no more than about a hundredth of those either.
func CostAgainst(job tally.Job, rival float64) float64 {
	if job.MaxOrder < max(1, int(job.Kind)) || job.MaxOrder > graphlet.MaxOrder {
		return 0
	}
	price := 1.0
	if matrixWidth(job) > 0 {
		job.Kind, price = graphlet.Graphlet, matrixPrice
	}
	e := estimate(job, rival)
	return price * e.seconds(&job)
}

// A vocabulary is the number of distinct leaves among some additions.
type vocabulary struct{ additions, leaves float64 }

// novel extrapolates from two samples, the second containing the first, to the
// number of additions that miss the memo. Distinct leaves grow about as a power
// of the additions, and that growth starts afresh whenever the memo is full.
func novel(first, second vocabulary, additions float64) float64 {
	if first.leaves == 0 || second.additions <= first.additions {
		return 0
	}
	exponent := math.Log(second.leaves/first.leaves) / math.Log(second.additions/first.additions)
	exponent = min(max(exponent, 0), 1)
	exponent *= (1 + exponent) / 2 // growth slows as the common leaves run out
	leaves := second.leaves * math.Pow(additions/second.additions, exponent)
	if limit := float64(memoLimit); leaves > limit {
		leaves = limit * math.Pow(leaves/limit, 1/exponent)
	}
	return min(leaves, additions)
}

// progressOf returns the function to which walkers report the links they have
// scanned in a whole job, or nil if no one listens. The total is an
// estimate, made only if the work lasts, and is raised if the work outruns it.
func progressOf(job tally.Job) func(scanned int64) {
	if job.Progress == nil {
		return nil
	}
	const quiet = 1 << 24
	var done, raised atomic.Int64
	estimated := sync.OnceValue(func() int64 { return int64(min(estimate(job, math.Inf(1)).scanned, 1<<62)) })
	return func(scanned int64) {
		now := done.Add(scanned)
		if now < quiet {
			return
		}
		total := max(estimated(), raised.Load())
		if now >= total {
			total = now + now/8
			raised.Store(total)
		}
		job.Progress(now, total)
	}
}
