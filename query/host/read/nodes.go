package read

import (
	"path/filepath"
	"strings"

	"orbitcat/query/host/internal/nodes"
	"orbitcat/query/host/internal/text"
)

// joinNodes reads the table of vertices into src, and joins it to the graphs.
func (r *reader) joinNodes(src *source, items []*item) error {
	hosts := make([]*nodes.Host, len(items))
	for i, it := range items {
		hosts[i] = &nodes.Host{Graph: it.Graph, Shared: it.inner != "" && !it.src.file.Project}
	}
	opts := nodes.Options{
		Header: r.NodesHeader == Yes, NoHeader: r.NodesHeader == No, ByRow: r.NodesByRow,
		NameColumn: r.VertexName, ColourColumn: r.VertexAttr,
	}
	// KONECT calls its files of one value a line ent.NETWORK.ENTITY.ATTRIBUTE.
	opts.Values = strings.HasPrefix(filepath.Base(r.Nodes), "ent.") && strings.Count(filepath.Base(unpacked(r.Nodes)), ".") >= 3
	return r.open(src, r.Nodes, func(s *text.Stream) error {
		t, err := nodes.Read(s, opts)
		if err == nil {
			src.notices, err = t.Join(hosts)
		}
		return err
	})
}
