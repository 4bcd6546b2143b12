package engine

import (
	"fmt"

	"orbitcat/query/internal/engine/tally"
)

// An Offer is an engine's cost for one job.
type Offer struct {
	*tally.Engine
	tally.Cost
}

// Seconds returns the CPU seconds of the job, if it gives some rows.
func (o Offer) Seconds(rows float64) float64 { return o.Work.Seconds() + rows*o.RowSeconds }

// atWorst returns the CPU seconds that the offer's work is unlikely to exceed.
func (o Offer) atWorst() float64 { return o.Work.Seconds() * max(1, o.Doubt) }

func (o Offer) String() string {
	return fmt.Sprintf("%s: %.3g CPU s, %.3g MB, %d threads", o.Name, o.Work.Seconds(), o.Bytes/1e6, o.Threads)
}

// A Plan says how a job is counted.
type Plan struct {
	Offer          // within the job's memory
	Quickest Offer // if the memory had no limit
}

func (p Plan) String() string { return fmt.Sprintf("%v; without a limit, %v", p.Offer, p.Quickest) }
