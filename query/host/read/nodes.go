package read

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/formats"
	"orbitcat/query/host/internal/nodes"
	"orbitcat/query/host/internal/text"
	"orbitcat/query/host/internal/workbook"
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
	return r.open(src, r.Nodes, func(s *text.Stream) error {
		return r.asTable(src, s, sideTable{"--nodes-sheet", r.NodesSheet, "nodes vertices nodelist"}, func(s *text.Stream, from tableOrigin) (err error) {
			opts.Delimiter, r.nodesSheet = from.delimiter, from.sheet
			if from.named {
				opts.Header, opts.NoHeader = true, false
			}
			r.table, err = nodes.Read(s, opts)
			return err
		})
	})
}

// checkNodesSheet judges the cells without a value, once the columns have their roles.
func (r *reader) checkNodesSheet(columns [][2]string) error {
	named := append([]string{r.VertexName}, r.vertexColouring.Attrs...)
	return r.tableSource.checkGaps(r.nodesSheet, 0,
		func(column int) bool { return column >= 0 && column < len(columns) && columns[column][1] == "vertex" },
		func(column int) bool {
			return column >= 0 && column < len(columns) && (len(columns) <= 2 || slices.ContainsFunc(named, func(name string) bool {
				return strings.EqualFold(name, columns[column][0]) || name == strconv.Itoa(column+1)
			}))
		})
}

// A sideTable says how to find, in a workbook or a zip file, a table that goes with the graphs.
type sideTable struct {
	flag, sheet string // the flag that may name its sheet, and that name
	usual       string // its usual names
}

// A tableOrigin is what is known of a table from the kind of file that held it.
type tableOrigin struct {
	delimiter byte            // 0 if the file was text
	named     bool            // the first row is the names of the columns
	sheet     *workbook.Sheet // nil unless it was one
}

// asTable calls read on the text of a table that goes with the graphs. It comes from text,
// a workbook, Parquet or JSON records, any of which may be in a zip file.
func (r *reader) asTable(src *source, s *text.Stream, wanted sideTable, read func(*text.Stream, tableOrigin) error) error {
	head, err := s.Peek(headSize)
	if err != nil {
		return err
	}
	switch kind := detect(head, ""); {
	case kind == "zip":
		archive, err := s.Archive()
		if err != nil {
			return err
		}
		if !workbook.Is(archive) {
			return r.likeliestMember(src, archive, wanted.usual, func(s *text.Stream) error { return r.asTable(src, s, wanted, read) })
		}
		sheet, err := src.sheet(archive, wanted.flag, wanted.sheet, wanted.usual)
		if err != nil {
			return err
		}
		return read(text.OpenUTF8(r.ctx, sheet.Text(sheet.Margin)), tableOrigin{delimiter: '\t', sheet: sheet})
	case kind == "parquet":
		f, err := openParquet(src, s)
		if err != nil {
			return err
		}
		return byRow(read(text.OpenUTF8(r.ctx, f.Text()), tableOrigin{delimiter: '\t', named: true}))
	case kind == "json":
		document, err := formats.ReadJSON(s)
		if err != nil {
			return err
		}
		records, err := document.Records()
		if records == nil {
			return cmp.Or(err, errors.New("a table in JSON is an array of objects, one for each row"))
		}
		return byRow(read(text.OpenUTF8(r.ctx, records.Text()), tableOrigin{delimiter: '\t', named: true}))
	case text.IsBinary(head):
		return errors.New("this table is text, a workbook or Parquet: save the array with numpy.savetxt")
	}
	src.traits = isText
	return read(s, tableOrigin{})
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
	if r.nodesSheet == nil {
		return nil
	}
	if err := r.checkNodesSheet(r.tableSource.file.Columns); err != nil {
		return named(r.Nodes, err)
	}
	return nil
}
