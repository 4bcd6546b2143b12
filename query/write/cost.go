package write

import (
	"context"

	"orbitcat/query"
	"orbitcat/query/internal/stream"
)

// Cost is [query.Run.Cost] for the output that [Counts] would write.
func Cost(ctx context.Context, run *query.Run, opts Options) (query.Cost, error) {
	source := (*stream.Source)(run)
	f, err := source.Forecast(ctx)
	cost := query.Cost{MemoryBytes: f.Bytes, Rows: f.All, RowsAtMost: f.AtMost}
	roots, columns, passes := float64(source.Roots().Len()), float64(source.Numbering().Columns()), 1.0
	table := opts.Format == "" || opts.Format == TSV || opts.Format == CSV
	if !table && source.Numbering().ByForm() {
		// Finding the columns takes a count of its own. Roots share many of their forms.
		columns, passes = min(f.All, 8*f.Most), 2
		cost.MemoryBytes += columns * (100 + 2*f.FormBytes/max(1, f.All))
	}
	switch opts.Format {
	case NPY:
		cost.OutputBytes = 128 + 8*roots*columns
	case Wide, ORCA:
		cost.OutputBytes = 2*roots*columns + f.CountBytes - f.All
	case MTX:
		cost.OutputBytes = 64 + f.CountBytes + 15*f.All
	default:
		cost.OutputBytes = 1024 + 8*roots + 12*f.All
	}
	if table {
		cost.OutputBytes = source.TableBytes(f, opts.Forms)
		for _, name := range opts.Graphs {
			cost.OutputBytes += f.All * float64(len(name)+1) / float64(len(opts.Graphs))
		}
		if opts.Explain {
			cost.OutputBytes += 4 * f.FormBytes
		}
	}
	cost.Seconds = (passes-1)*f.Seconds(0) + f.Seconds(cost.OutputBytes)
	return cost, err
}
