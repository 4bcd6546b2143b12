package read

import (
	"context"

	"orbitcat/query/host"
	"orbitcat/query/host/internal/pairs"
	"orbitcat/query/host/internal/text"
)

// PairOptions says how to read a table of pairs.
type PairOptions struct {
	// Graph is how the host was read. Its Encoding, Stdin and Checksums apply to the
	// table too, and its EdgeAttr may head the column of labels.
	Graph Options
	// Header (--pairs-header) takes the first row for a header, whatever it says.
	Header bool
	// Unlabelled ignores all columns but the source and the target.
	Unlabelled bool
}

// Pairs reads a table of pairs of g's vertices, which need not be adjacent: a source,
// a target and perhaps an edge label in each row. The result has only Edges, one for
// each row and in their order, Notices and Inputs. A pair without a label has colour 0.
func Pairs(ctx context.Context, path string, g *host.Graph, opts PairOptions) (*Result, error) {
	r := &reader{Options: opts.Graph, ctx: ctx}
	src, res := &source{name: displayName(path)}, new(Result)
	table := pairs.Options{Header: opts.Header, LabelName: r.EdgeAttr, Unlabelled: opts.Unlabelled}
	err := r.open(src, path, func(s *text.Stream) error {
		return r.asTable(src, s, sideTable{"a sheet named pairs", "", "pairs"}, func(s *text.Stream, from tableOrigin) (err error) {
			table.Delimiter, table.Header = from.delimiter, table.Header || from.named
			res.Edges, res.Notices, err = pairs.Read(s, g, table)
			return err
		})
	})
	if err != nil {
		return nil, err
	}
	res.Notices, res.Inputs = append(src.notices, res.Notices...), src.inputs
	for i, notice := range res.Notices {
		res.Notices[i] = src.name + ": " + notice
	}
	res.Inputs[0].Format = "pairs"
	return res, nil
}
