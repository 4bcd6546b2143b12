package read

import (
	"bytes"
	"errors"
	"path/filepath"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/nodes"
	"orbitcat/query/host/internal/text"
)

// readNodes reads the table of vertices. It comes before the graphs, as it may
// settle what their first row is.
func (r *reader) readNodes() error {
	src := &source{name: displayName(r.Nodes), file: &draft.File{Format: "nodes"}}
	r.tableSource = src
	opts := nodes.Options{
		Header: r.NodesHeader == Yes, NoHeader: r.NodesHeader == No, ByRow: r.NodesByRow,
		KeyColumn: r.NodesNameColumn, NameColumn: r.VertexName, ColourColumns: r.vertexColouring.Attrs,
	}
	// KONECT calls its files of one value a line ent.NETWORK.ENTITY.ATTRIBUTE.
	opts.Values = strings.HasPrefix(filepath.Base(r.Nodes), "ent.") && strings.Count(filepath.Base(text.Unpacked(r.Nodes)), ".") >= 3
	return r.open(src, r.Nodes, func(s *text.Stream) (err error) {
		if s, opts.Delimiter, err = r.asTable(src, s, "--nodes-sheet", r.NodesSheet, "nodes vertices nodelist"); err != nil {
			return err
		}
		r.table, err = nodes.Read(s, opts)
		return err
	})
}

// asTable returns the text of a table that goes with the graphs, and its delimiter if that is
// known. Of a workbook it takes the sheet that a flag names, or else one with a usual name.
func (r *reader) asTable(src *source, s *text.Stream, flag, sheet, usual string) (_ *text.Stream, delimiter byte, _ error) {
	head, err := s.Peek(headSize)
	switch {
	case err != nil:
		return nil, 0, err
	case bytes.HasPrefix(head, []byte(text.ZipMagic)):
		archive, err := s.Archive()
		if err != nil {
			return nil, 0, err
		}
		s, err = r.sheet(src, archive, flag, sheet, usual)
		return s, '\t', err
	case text.IsBinary(head):
		return nil, 0, errors.New("this table is text or a workbook: save the array with numpy.savetxt")
	}
	src.traits = isText
	return s, 0, nil
}

// isListed reports whether a row of the table of vertices starts with the name.
func (r *reader) isListed(name string) bool { return r.table != nil && r.table.Lists(name) }

func (r *reader) joinNodes(items []*item) error {
	if r.table == nil {
		return nil
	}
	hosts := make([]*nodes.Host, len(items))
	for i, it := range items {
		hosts[i] = &nodes.Host{Graph: it.Graph, Shared: it.inner != "" && !it.src.file.Project}
	}
	notices, err := r.table.Join(hosts)
	if err != nil {
		return named(r.Nodes, err)
	}
	r.tableSource.file.Columns, r.tableSource.file.Flags = r.table.Describe()
	r.tableSource.notices = append(r.tableSource.notices, notices...)
	return nil
}
