package order6

import "orbitcat/query/internal/engine/tally"

// Engine describes the engine to the planner.
var Engine = tally.Engine{Name: "order6", Takes: Accepts, Price: price, Prepare: Prepare}

func price(job tally.Job, _ tally.Survey) tally.Cost {
	s := newSurvey(job.Host)
	work := tally.Work{tally.Step("plans", 1/float64(max(1, job.Hosts)), 1e9*PlanSeconds), tally.Step("passes", 1e9*(Cost(job)-PlanSeconds), 1)}
	cost := footprintOf(job, s.graph, s.sizes).Cost(job, work)
	cost.Preparing, cost.RowSeconds = 1, 30e-9
	return cost
}
