package query

import (
	"context"

	"orbitcat/query/internal/stream"
)

// A Cost is what a run is expected to take. It comes from samples, and each
// figure may be off by a factor of about three.
type Cost struct {
	Seconds     float64 // of wall time
	MemoryBytes float64 // beside the hosts
	Rows        float64 // the counts that are not zero
	OutputBytes float64
	// RowsAtMost says that Rows and OutputBytes are only upper bounds.
	RowsAtMost bool

	// Engine names the method that does most of the counting, if any is done. The
	// names are for people to read, and may change.
	Engine string
	// QuickestSeconds is the time if the options allow QuickestMemoryBytes of memory
	// or more. Both are 0 for work that memory cannot speed up.
	QuickestSeconds     float64
	QuickestMemoryBytes float64
}

// Cost predicts what it takes to write the run as a table, which package write
// can tell for other formats too. It takes a second or two at most, and may be
// called while the run is read.
func (r *Run) Cost(ctx context.Context) (Cost, error) {
	source := stream.Of(r)
	f, err := source.Forecast(ctx)
	return Cost(f.Cost(source.TableBytes(f, false))), err
}
