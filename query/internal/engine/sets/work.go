package sets

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// CanonicalSearches returns what some searches for canonical forms of a type amount
// to, in searches at order 4 with few colours.
func CanonicalSearches(t graphlet.Type, searches float64) float64 {
	searches *= [...]float64{0.15, 0.15, 0.25, 0.5, 1, 2, 4.5, 8, 14}[t.Order]
	if t.VertexColours > 16 || t.EdgeColours > 15 {
		searches *= 2
	}
	return searches
}

// ReadingWork returns the work of a search in the host, without that on its forms.
// Scanning a link of a plain host takes some nanoseconds, if the processor's cache holds it.
func ReadingWork(g *host.Graph, e tally.Effort, scan float64) tally.Work {
	const uncachedVertices = 90_000 // in so large a host, every link that is read misses the cache
	labelled := 0.0
	if g.Directed() || len(g.EdgeLabels()) > 1 {
		labelled = e.Scanned
	}
	return tally.Work{
		tally.Step("roots", e.Roots, 200),
		tally.Step("links placed", e.Placed, 12),
		tally.Step("prefixes", e.Prefixes, 50),
		tally.Step("vertices grouped", e.Queued, 12),
		tally.Step("links scanned", e.Scanned, scan),
		tally.Step("labels scanned", labelled, 1),
		tally.Step("cache misses", min(1, float64(g.Len())/uncachedVertices)*(e.Placed+e.Scanned), 5),
	}
}

// Work returns what it takes walkers to do a job of some effort.
func Work(job tally.Job, e tally.Effort) tally.Work {
	t := job.Host.Type(job.MaxOrder)
	l := sorter.NewLayout(t)
	words := float64(l.Words)
	novel := e.Novel(maxCacheWords/2/words, job.Hosts)
	// Forms that seldom recur miss the processor's cache in the sorter too.
	work := append(ReadingWork(job.Host, e, 3), tally.Step("endings", e.Endings, 12),
		tally.Step("words of endings", words*e.Endings, 20), tally.Step("words of new forms", words*novel, 8))
	if job.MaxOrder-max(1, int(job.Kind)) < 2 || !orderingsPay(l, job.Kind, int(e.Classes/max(1, e.Prefixes))+1) {
		return append(work, tally.Step("classes looked up", e.Classes, 60), tally.Step("words looked up", words*e.Endings, 8),
			tally.Step("canonical searches", CanonicalSearches(t, novel), 200))
	}
	orderings := float64(orderingCount(job.MaxOrder, job.Kind))
	compared, long := orderings*e.Endings, 0.0
	if l.Words > 1 {
		long = e.Endings
	} else if job.Kind == graphlet.Graphlet && t.VertexColours >= manyColours {
		compared /= 2
	}
	return append(work, tally.Step("classes ordered", e.Classes, 40), tally.Step("orderings of classes", orderings*e.Classes, 3),
		tally.Step("orderings of endings", compared, 0.8), tally.Step("long keys", long, 70))
}
