package listing

import (
	"math"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/sets"
	"orbitcat/query/internal/engine/tally"
)

// Engine describes the engine to the planner.
var Engine = tally.Engine{Name: "listing", Takes: func(tally.Job) bool { return true }, Pairs: true,
	Price: price, Prepare: Prepare, MayOverflow: true}

// matrixPrice is the cost of crediting every vertex, against only counting sets.
const matrixPrice = 2.5

// nodeBytes is what a leaf or another node of the trie takes.
const nodeBytes = 120

// formBytes returns what a pattern takes.
func formBytes(order int, directed bool) int { return 150 + 8*graphlet.FormLen(order, directed) }

func price(job tally.Job, survey tally.Survey) tally.Cost {
	g, e := job.Host, survey(math.Inf(1))
	novel := e.Novel(float64(memoLimit), 1)
	cost := tally.Cost{Threads: job.Threads, RowSeconds: 180e-9}
	cost.Work = append(sets.ReadingWork(g, e, 2), tally.Step("classes", e.Classes, 20), tally.Step("endings", e.Endings, 27),
		tally.Step("new leaves", novel, 250), tally.Step("canonical searches", sets.CanonicalSearches(g.Type(job.MaxOrder), novel), 300))
	// With many labels a short survey sees too few of the patterns, which this engine pays most for.
	if labels := job.StepLabels(); labels >= tally.FewLabels && (job.MaxOrder < 5 || labels > 2*tally.FewLabels) {
		cost.Doubt = 2
	}
	forms := novel
	if job.Kind == graphlet.Graphlet {
		cost.Preparing = 1
	} else {
		forms = min(novel, 1<<20+novel/max(1, e.Roots)) // see Table.Trim
	}
	bytes := 8*float64(g.Len()) + nodeBytes*min(novel, float64(memoLimit)) + float64(formBytes(job.MaxOrder, g.Directed()))*forms
	if width := matrixWidth(job); width > 0 { // each set is met once
		cost.Work, cost.Preparing = cost.Work.Times(matrixPrice/float64(job.MaxOrder)), 1
		bytes += 8 * float64(width*g.Len())
	}
	cost.Bytes = bytes * float64(job.Threads)
	cost.Least = cost.Bytes * 1.4 // see Job.GrowingMemory
	return cost
}

// progressOf returns the function to which walkers report the links they have
// scanned in a whole job, or nil if no one listens.
func progressOf(job tally.Job) func(scanned int64) {
	return schedule.Estimated(job.Progress, func() float64 { return sets.Survey(job, 0).Scanned * job.Part.Fraction() })
}
