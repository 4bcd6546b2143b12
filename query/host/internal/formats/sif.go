package formats

import (
	"errors"
	"slices"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// SIF reads Cytoscape's simple interaction format: a source, a type and any
// number of targets a line, or one isolated vertex. Tabs separate them if the
// file has tabs, and otherwise spaces.
func SIF(s *text.Stream, req draft.Request) (*draft.File, error) {
	return neighbourLists(s, req, true)
}

// AdjacencyList reads networkx's lines of a vertex and its neighbours.
func AdjacencyList(s *text.Stream, req draft.Request) (*draft.File, error) {
	return neighbourLists(s, req, false)
}

func neighbourLists(s *text.Stream, req draft.Request, typed bool) (*draft.File, error) {
	sample, err := table.Sniff(s, 0)
	if err != nil {
		return nil, err
	}
	g, firstTarget := &draft.Graph{}, 1
	var kind *draft.Attr
	if typed {
		kind, firstTarget = g.EdgeAttrs.Named("interaction", "type", "relation", "2"), 2
	}
	head, _, err := s.Sample()
	if err != nil {
		return nil, err
	}
	if typed && slices.Contains(head, '\t') {
		sample.Delimiter = '\t'
	} else if typed {
		sample.Delimiter = table.Blanks
	}
	var ids draft.Interner
	err = table.Each(s, sample.Dialect, sample.Preamble, func(_ int, fields [][]byte) error {
		if typed && len(fields) == 2 {
			return errors.New("a line of SIF has a source, a type and targets, or one vertex alone, but this has two fields")
		}
		if len(fields[0]) == 0 {
			return errors.New("the source is missing")
		}
		from := ids.Number(fields[0])
		for _, target := range fields[min(firstTarget, len(fields)):] {
			if len(target) == 0 {
				continue
			}
			if position := g.Add(from, ids.Number(target)); typed && req.WantsEdgeAttr() {
				kind.Set(position, string(fields[1]))
			}
		}
		return nil
	})
	g.Vertices, g.IDs.Text = ids.Len(), ids.Strings()
	g.OrderByValue()
	return draft.One(g), err
}
