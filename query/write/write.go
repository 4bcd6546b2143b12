// Package write writes the counts of a query.Run as a table of the counts that
// are not zero, or as a matrix with a row for every vertex, edge or graph.
//
// Rows are formatted on all the run's threads and written as they come, so the
// output need not fit in memory.
package write

import (
	"context"
	"errors"
	"fmt"
	"io"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/internal/stream"
)

// A Format is a kind of output file.
type Format string

// The tables, and then the matrices.
const (
	TSV  Format = "tsv"  // tab-separated
	CSV  Format = "csv"  // comma-separated
	Wide Format = "wide" // tab-separated, with the rows and columns named
	ORCA Format = "orca" // bare numbers with spaces between, as ORCA writes them
	NPY  Format = "npy"  // a dense NumPy array of int64
	NPZ  Format = "npz"  // a sparse matrix of int64, as scipy.sparse.load_npz reads it
	MTX  Format = "mtx"  // a sparse matrix in the Matrix Market format
)

// Options says how to write. The zero value writes TSV.
type Options struct {
	Format Format
	// Forms adds a column of forms to a table, and heads Wide's columns by form.
	Forms bool
	// Explain adds a last column "pattern" to a table, which puts each form in
	// the words of the host's labels. It is for people, and its wording may change.
	Explain bool
	// Names adds the columns "triad" and "mfinder" to a table of directed graphlets, as
	// pattern.Namer gives them.
	Names bool
	// Commas makes Wide comma-separated.
	Commas bool
	// Graphs, if not nil, names the run's hosts, in a first column "graph". It
	// is needed if there are several.
	Graphs []string
	// Notice, if not nil, is told which of the Graphs have no row in a table.
	Notice func(string)

	// Rows and Columns, if not nil, get tab-separated tables of what a
	// matrix's rows and columns mean.
	Rows, Columns io.Writer
	// RowCommas and ColumnCommas make those tables comma-separated.
	RowCommas, ColumnCommas bool
	// TempDir is where a large NPZ or MTX waits until its size is known. If
	// empty, it is the system's folder for temporary files.
	TempDir string
}

// Counts counts and writes the whole of a run to w, which need not be buffered.
// After an error, what has been written is incomplete.
//
// If the run estimates, a table has the columns estimate, low, high and hits in
// place of count, a matrix holds the estimates as float64, and the run's Notice
// hears at the end how precise they are.
func Counts(ctx context.Context, w io.Writer, run *query.Run, opts Options) error {
	source := stream.Of(run)
	if hosts := len(source.Graphs()); len(opts.Graphs) != hosts && (hosts != 1 || opts.Graphs != nil) {
		return fmt.Errorf("there are %d hosts, but %d names for them", hosts, len(opts.Graphs))
	}
	if spec := source.Spec(); opts.Names && len(source.Graphs()) > 0 && (!spec.Type.Directed || spec.Kind != graphlet.Graphlet) {
		return errors.New("--names is for the graphlets of directed hosts, so it needs --directed and --per graph")
	}
	var err error
	if source.Spec().Patterns != nil && (opts.Forms || opts.Explain) {
		return errors.New("a count of patterns has no forms to show, as a pattern may stand for many")
	}
	var estimates *precisions
	if source.Estimated() {
		estimates = new(precisions)
	}
	switch opts.Format {
	case "", TSV, CSV:
		if opts.Rows != nil || opts.Columns != nil {
			return errors.New("only a matrix has separate lists of its rows and columns")
		}
		err = writeTable(ctx, w, source, opts, estimates)
	case Wide, ORCA, NPY, NPZ, MTX, packed, packedNamed, packedRows:
		if opts.Explain && !isPacked(opts.Format) {
			return errors.New("only a table has a column that explains its patterns")
		}
		err = writeMatrix(ctx, w, source, opts, estimates)
	default:
		return fmt.Errorf("the format is %q, but must be tsv, csv, wide, orca, npy, npz or mtx", opts.Format)
	}
	if notice := source.Spec().Notice; err == nil && estimates != nil && notice != nil {
		notice(estimates.notice(source))
	}
	var failed *stream.GraphError
	if opts.Graphs != nil && ctx.Err() == nil && errors.As(err, &failed) {
		return fmt.Errorf("graph %q: %w", opts.Graphs[failed.Graph], err)
	}
	return err
}

// A streamer is stream.Stream, or one of its variants.
type streamer = func(context.Context, *stream.Source, func() stream.Encoder[byte], func([]byte) error) error

// streamTo writes a header and then the encoded roots. The header waits for the
// first of them, so that a count which fails at once writes nothing.
func streamTo(ctx context.Context, w io.Writer, source *stream.Source, pass streamer, header []byte, newEncoder func() stream.Encoder[byte]) error {
	flush := func() (err error) {
		if len(header) > 0 {
			_, err = w.Write(header)
			header = nil
		}
		return err
	}
	err := pass(ctx, source, newEncoder, func(b []byte) error {
		if err := flush(); err != nil {
			return err
		}
		_, err := w.Write(b)
		return err
	})
	if err != nil {
		return err
	}
	return flush()
}
