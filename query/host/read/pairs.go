package read

import (
	"bytes"
	"context"
	"errors"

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
	err := r.open(src, path, func(s *text.Stream) (err error) {
		head, err := s.Peek(headSize)
		switch {
		case err != nil:
			return err
		case bytes.HasPrefix(head, []byte(text.ZipMagic)):
			archive, err := s.Archive()
			if err != nil {
				return err
			}
			if s, err = r.sheet(src, archive, "", "", "pairs"); err != nil {
				return err
			}
			table.Delimiter = '\t'
		case text.IsBinary(head):
			return errors.New("the table of pairs is text or a workbook: save the array with numpy.savetxt")
		}
		res.Edges, res.Notices, err = pairs.Read(s, g, table)
		return err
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
