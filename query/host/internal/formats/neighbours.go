package formats

import (
	"errors"
	"slices"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Neighbours reads lines of a vertex and its neighbours, as networkx writes them, or
// Cytoscape's SIF, which has the type of the edges between the two.
func Neighbours(s *text.Stream, l *layout.TableLayout, req draft.Request) (*draft.File, error) {
	g, firstTarget, typed := &draft.Graph{}, 1, l.Format == "sif"
	f := draft.One(g)
	var kind *draft.Attr
	f.Columns = [][2]string{{l.Name(0), "vertex"}, {l.Name(1), "its neighbours, in this column and all after it"}}
	if typed {
		kind, firstTarget = g.EdgeAttrs.Named("interaction", "type", "relation", "2", l.Name(1)), 2
		f.Columns = [][2]string{{l.Name(0), "source"}, {l.Name(1), "attribute"}, {l.Name(2), "targets, in this column and all after it"}}
		if comments := slices.Concat(l.Sample.Comments, l.Sample.Remarks); len(comments) > 0 {
			f.Noticef("SIF has no comments, but lines such as %s are skipped as if it had", text.Quote(comments[0]))
		}
	}
	var ids draft.Interner
	err := table.Each(s, l.Dialect, l.Skip, func(_ int, fields [][]byte) error {
		if typed && len(fields) == 2 {
			return errors.New("a line of SIF has a source, a type and targets, or one vertex alone, but this has two fields")
		}
		if len(fields[0]) == 0 {
			return errors.New("the source is missing")
		}
		from := ids.Number(fields[0])
		for _, target := range fields[min(firstTarget, len(fields)):] {
			if len(target) == 0 || !typed && l.Header != nil && string(target) == draft.Missing {
				continue
			}
			if position := g.Add(from, ids.Number(target)); typed && req.WantsEdgeValues() {
				kind.Set(position, string(fields[1]))
			}
		}
		return nil
	})
	g.Vertices, g.IDs.Text = ids.Len(), ids.Strings()
	g.OrderByValue()
	return f, err
}
