package write

import (
	"context"

	"orbitcat/query"
	"orbitcat/query/internal/forecast"
	"orbitcat/query/internal/stream"
)

// Cost is [query.Run.Cost] for the output that [Counts] would write.
func Cost(ctx context.Context, run *query.Run, opts Options) (query.Cost, error) {
	source := stream.Of(run)
	f, err := source.Forecast(ctx)
	var first forecast.Cost
	var bytes float64
	roots, columns := float64(source.Roots().Len()), float64(source.Numbering().Columns())
	table := opts.Format == "" || opts.Format == TSV || opts.Format == CSV
	if !table && source.Numbering().ByForm() {
		// Finding the columns takes a count of its own. Roots share many of their forms.
		columns = min(f.All, 8*f.Most)
		first = f.Cost(0).Plus(forecast.Step(0, columns*(100+2*f.FormBytes/max(1, f.All))))
	}
	switch opts.Format {
	case NPY:
		bytes = 128 + 8*roots*columns
	case Wide, ORCA:
		bytes = 2*roots*columns + f.CountBytes - f.All
	case MTX:
		bytes = 64 + f.CountBytes + 15*f.All
	default:
		bytes = 1024 + 8*roots + 12*f.All
	}
	if table {
		bytes = source.TableBytes(f, opts.Forms)
		for _, name := range opts.Graphs {
			bytes += f.All * float64(len(name)+1) / float64(len(opts.Graphs))
		}
		if opts.Names {
			bytes += 9 * f.All
		}
		if opts.Explain {
			bytes += 4 * f.FormBytes
		}
	}
	return query.Cost(first.Then(f.Cost(bytes)).Writing(f.All, bytes, f.AtMost)), err
}
