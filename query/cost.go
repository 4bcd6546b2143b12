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
}

// Cost predicts what it takes to write the run as a table, which package write
// can tell for other formats too. It takes a second or two at most, and may be
// called while the run is read.
func (r *Run) Cost(ctx context.Context) (Cost, error) {
	source := (*stream.Source)(r)
	f, err := source.Forecast(ctx)
	bytes := source.TableBytes(f, false)
	return Cost{f.Seconds(bytes), f.Bytes, f.All, bytes, f.AtMost}, err
}
