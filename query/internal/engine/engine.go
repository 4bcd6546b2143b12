// Package engine chooses the counting engine for a job.
package engine

import (
	"context"

	"orbitcat/query/internal/labelled"
	"orbitcat/query/internal/tally"
)

// Prepare is a tally.Prepare.
func Prepare(ctx context.Context, job tally.Job) (tally.Counter, error) {
	return labelled.Prepare(ctx, job)
}
