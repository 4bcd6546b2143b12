// Package engine chooses the counting engine for a job, by estimated cost.
// Every engine gives the same counts.
package engine

import (
	"context"
	"fmt"
	"math"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/disconnected"
	"orbitcat/query/internal/engine/labelled"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/plain"
	"orbitcat/query/internal/engine/sampling"
	"orbitcat/query/internal/engine/tally"
)

const (
	// brief is the cost, in seconds, below which it does not pay to ask what
	// another engine would cost.
	brief = 0.002
	// fewLabels is the product of the numbers of colours up to which histograms
	// are so short that a whole host is not worth a try by listing.
	fewLabels = 4
	// listingMargin is how much cheaper listing must look. Its estimate is the
	// less certain, and to underrate it can cost far more.
	listingMargin = 3
	// longListing is the wait, in seconds, that the user is warned of.
	longListing = 10 * 60
)

// Prepare is a tally.Prepare for any job.
func Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	if job.Sampling.Samples > 0 {
		return sampling.Prepare(ctx, job)
	}
	if job.Scope == graphlet.All {
		return disconnected.Prepare(ctx, job, Prepare)
	}
	best := choose(job)
	if wait := best.cost / float64(job.Threads); best.name == "listing" && wait > longListing && job.Notice != nil {
		quicker := "a lower order"
		if job.Vertices == nil && job.Kind != graphlet.Graphlet {
			quicker += " or --vertex"
		}
		if job.Kind != graphlet.EdgeOrbit {
			quicker = "--estimate, " + quicker
		}
		job.Notice(fmt.Sprintf("this count lists subgraphs, which will take about %s with --threads %d; %s would be quicker",
			roughly(wait), job.Threads, quicker))
	}
	return best.prepare(ctx, job)
}

type choice struct {
	name    string
	prepare tally.Prepare
	cost    float64 // in CPU seconds; 0 if there was no need to ask
}

func choose(job tally.Job) choice {
	everywhere := job.Vertices == nil || job.Kind == graphlet.Graphlet
	best := choice{cost: math.Inf(1)}
	if plain.Accepts(job) {
		if best = (choice{name: "plain", prepare: plain.Prepare}); everywhere {
			return best
		}
		best.cost = plain.Cost(job)
	}
	if cost := labelled.Cost(job); cost < best.cost {
		best = choice{"labelled", labelled.Prepare, cost}
	}
	few := len(job.Host.VertexLabels())*len(job.Host.EdgeLabels()) <= fewLabels
	if best.prepare == nil || best.cost > brief && (!everywhere || !few) {
		if cost := listing.CostAgainst(job, best.cost); cost*listingMargin < best.cost || best.prepare == nil {
			best = choice{"listing", listing.Prepare, cost}
		}
	}
	return best
}

// roughly returns a time of several minutes or more in a fitting unit.
func roughly(seconds float64) string {
	const hour, day, year = 3600, 24 * 3600, 365 * 24 * 3600
	switch {
	case seconds < 2*hour:
		return fmt.Sprintf("%.0f minutes", seconds/60)
	case seconds < 2*day:
		return fmt.Sprintf("%.0f hours", seconds/hour)
	case seconds < 2*year:
		return fmt.Sprintf("%.0f days", seconds/day)
	}
	return fmt.Sprintf("%.3g years", seconds/year)
}
