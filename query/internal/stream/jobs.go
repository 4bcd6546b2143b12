package stream

import "orbitcat/query/internal/engine/tally"

// This file serves package parts, which does a source's jobs without making rows.

// Job returns the job of one graph.
func (s *Source) Job(graph int) tally.Job { return s.job(graph) }

// Budget returns the threads, and the bytes or 0, that all engines may have together.
func (s *Source) Budget() (threads int, memory int64) { return s.budget.threads, s.budget.engine }

// Weights estimates the work at each root of one graph. Every machine gives the same.
func (s *Source) Weights(graph int) []float64 {
	return appendWork(nil, s.request.Graphs[graph], s.request.Roots.of(graph), s.request.Forms.Kind, s.request.Forms.Type.Order)
}

// Of returns the roots of one graph, which the caller must not change.
func (r Roots) Of(graph int) []tally.Root { return r.of(graph) }
