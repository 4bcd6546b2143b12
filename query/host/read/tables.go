package read

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/edgelist"
	"orbitcat/query/host/internal/formats"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/parquetin"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
	"orbitcat/query/host/internal/workbook"
)

// Text, sheets, Parquet and JSON records all hold tables, which are recognised by one
// set of rules. These are the values of --input-format that say how a table is a graph.
const tableFormats = "edges triples multiplex bipartite edge-index adjlist sif matrix adjacency biadjacency"

// layoutOptions returns what the flags settle of a table in text.
func (r *reader) layoutOptions(src *source) layout.Options {
	return layout.Options{
		Format: r.Format, Ending: src.ending(), Delimiter: r.delimiter, Header: r.Header == Yes, NoHeader: r.Header == No,
		SourceColumn: r.SourceColumn, TargetColumn: r.TargetColumn, SplitBy: r.SplitBy, Attributes: r.request.OfEdges(),
	}
}

// parseText reads a table in text, and returns its format.
func (r *reader) parseText(src *source, s *text.Stream, req draft.Request) (string, error) {
	if r.Points != nil {
		return "points", r.parsePoints(src, s, req, r.delimiter)
	}
	l, err := layout.Recognise(s, r.layoutOptions(src))
	if err != nil {
		return "", err
	}
	if parse := parserOf(l.Format); parse != nil {
		src.file, err = parse(s, req)
		return l.Format, err
	}
	src.traits |= hasDelimiter | hasHeader
	format := l.Format
	if format == "edges" && (l.Delimiter == ',' || l.Delimiter == ';') {
		format = "csv"
	}
	return cmp.Or(r.Format, format), r.parseRows(src, s, l, req, nil)
}

// parseRows reads a table whose layout is known. If it is an edge list and columns is
// not nil, the rows are taken from those and not from the text.
func (r *reader) parseRows(src *source, s *text.Stream, l *layout.TableLayout, req draft.Request, columns *parquetin.File) (err error) {
	switch l.Format {
	case "matrix", "adjacency", "biadjacency":
		src.file, err = formats.Matrix(s, l, req)
	case "adjlist", "sif":
		src.file, err = formats.Neighbours(s, l, req)
	case "edge-index":
		src.file, err = formats.EdgeIndex(s, l, req)
	default:
		src.traits |= hasEndColumns
		src.file, err = edgelist.Read(s, l, edgelist.Options{Request: req, IsListed: r.isListed, Directed: r.Directed == Yes, Columns: columns})
		return err
	}
	if err == nil {
		src.file.Notices, src.file.Flags = append(l.Notices, src.file.Notices...), l.Flags()
	}
	return err
}

// recogniseCells works out the layout of a table that was written out as tab-separated
// text from a file of the given kind: xlsx, parquet or json.
func (r *reader) recogniseCells(src *source, cells io.Reader, kind string) (*text.Stream, *layout.TableLayout, error) {
	opts := r.layoutOptions(src)
	if opts.Format == kind {
		opts.Format = ""
	}
	if opts.Format != "" && !table.OneOf(opts.Format, tableFormats) {
		return nil, nil, fmt.Errorf("this is a .%s file, which --input-format %s does not read", kind, r.Format)
	}
	opts.Delimiter, opts.Cells = '\t', true
	if kind != "xlsx" {
		opts.Header, opts.NoHeader, opts.Named = true, false, true
	}
	s := text.OpenUTF8(r.ctx, cells)
	l, err := layout.Recognise(s, opts)
	return s, l, err
}

// parsePointCells reads such a table as one of points.
func (r *reader) parsePointCells(src *source, cells io.Reader, kind string, req draft.Request) error {
	if err := r.parsePoints(src, text.OpenUTF8(r.ctx, cells), req, '\t'); err != nil {
		return err
	}
	src.traits &^= hasDelimiter
	src.describeCells(kind, "points")
	return nil
}

// describeCells names the format of such a table, and leaves out the flags that it has no use for.
func (s *source) describeCells(kind, format string) {
	f := s.file
	if at := slices.Index(f.Flags, "--delimiter"); at >= 0 {
		f.Flags = slices.Delete(f.Flags, at, at+2)
	}
	if at := slices.Index(f.Flags, "csv"); at >= 0 {
		f.Flags[at] = kind
	}
	if kind != "xlsx" {
		f.Flags = slices.DeleteFunc(f.Flags, func(flag string) bool { return flag == "--header" })
	}
	f.Format = strings.TrimSuffix(kind+", "+format, ", edges")
}

// byRow restates an error about a line of such a table, whose first line is its header.
func byRow(err error) error {
	if fault := (*text.LineError)(nil); errors.As(err, &fault) && fault.Line > 1 {
		return fmt.Errorf("row %d: %w", fault.Line-1, fault.Err)
	} else if fault != nil {
		return fault.Err
	}
	return err
}

func (r *reader) parseRecords(src *source, records *formats.Records, req draft.Request) error {
	if r.Points != nil {
		return byRow(r.parsePointCells(src, records.Text(), "json", req))
	}
	s, l, err := r.recogniseCells(src, records.Text(), "json")
	if err == nil {
		err = r.parseRows(src, s, l, req, nil)
	}
	if err == nil {
		src.describeCells("json", l.Format)
	}
	return byRow(err)
}

func openParquet(src *source, s *text.Stream) (*parquetin.File, error) {
	whole, stored, err := s.Seekable()
	if err != nil {
		return nil, err
	}
	f, err := parquetin.Open(whole, stored)
	if err == nil && len(f.Lists) > 0 {
		src.noticef("columns of lists are not read: %s", text.List(f.Lists, 8))
	}
	return f, err
}

func (r *reader) parseParquet(src *source, stored *text.Stream, req draft.Request) error {
	f, err := openParquet(src, stored)
	if err != nil {
		return err
	}
	if r.Points != nil {
		return byRow(r.parsePointCells(src, f.Text(), "parquet", req))
	}
	s, l, err := r.recogniseCells(src, f.Text(), "parquet")
	if err != nil {
		return byRow(err)
	}
	req.Where = slices.Clone(req.Where)
	for i, c := range req.Where {
		if at, err := l.Column("--where", c.Attr); err == nil && at < len(f.Columns) && f.Columns[at].Float32 {
			req.Where[i] = c.ForFloat32()
		}
	}
	if err := r.parseRows(src, s, l, req, f); err != nil {
		return byRow(err)
	}
	src.describeCells("parquet", l.Format)
	return nil
}

// sheet returns the sheet that a flag names, or else the one with a usual name.
func (s *source) sheet(archive *text.Archive, flag, name, usual string) (*workbook.Sheet, error) {
	sheet, err := workbook.Read(archive, flag, name, usual)
	if err != nil {
		return nil, err
	}
	s.traits, s.flags = isWorkbook, []string{flag, sheet.Name}
	if name == "" && len(sheet.Others) > 0 {
		s.noticef("read the sheet %s; %s picks another: %s", text.Quote(sheet.Name), flag, text.List(sheet.Others, 10))
	}
	if sheet.HiddenRows > 0 {
		s.noticef(draft.Warning+"the sheet hides %s, as a filter does, but all rows are read; --where chooses edges", text.Count(sheet.HiddenRows, "row", "rows"))
	}
	return sheet, nil
}

func (r *reader) parseWorkbook(src *source, archive *text.Archive, req draft.Request) error {
	sheet, err := src.sheet(archive, "--sheet", r.Sheet, "edges edgelist links")
	if err != nil {
		return err
	}
	if r.Points != nil {
		return r.parsePointCells(src, sheet.Text(0), "xlsx", req)
	}
	// An edge list keeps any empty columns to its left, so that --source-column 2 is column B.
	s, l, err := r.recogniseCells(src, sheet.Text(sheet.Margin), "xlsx")
	if sheet.Margin > 0 && (err != nil || l.Format == "edges" || l.Format == "bipartite") {
		s, l, err = r.recogniseCells(src, sheet.Text(0), "xlsx")
		sheet.Margin = 0
	}
	if err != nil {
		return err
	}
	isMatrix := table.OneOf(l.Format, "matrix adjacency biadjacency")
	isEnd := func(column int) bool { return !isMatrix || column == 0 && l.Frame.RowNames }
	isUsed := func(int) bool { return true }
	if l.IsEdgeList() {
		isEnd = func(column int) bool { return column == l.Source || column == l.Target }
		isUsed = func(column int) bool {
			return r.EdgeSign || len(req.Bins) > 0 || slices.ContainsFunc(append(req.OfEdges(), req.SplitBy), func(name string) bool {
				at, err := l.Column("", name)
				return name != "" && (at == column || err != nil)
			})
		}
	}
	if err := src.checkGaps(sheet, l.Skip, isEnd, isUsed); err != nil {
		return err
	}
	if err := r.parseRows(src, s, l, req, nil); err != nil {
		return err
	}
	src.traits |= hasHeader
	src.describeCells("xlsx", l.Format)
	return nil
}

// checkGaps judges the cells without a value, below the first rows. None may name a vertex.
// In another column that is used, an error is a missing value, but a formula must have been worked out.
func (s *source) checkGaps(sheet *workbook.Sheet, firstRows int, namesVertices, isUsed func(column int) bool) error {
	var missing []workbook.Gap
	for _, gap := range sheet.Gaps {
		switch column := gap.Column - sheet.Margin; {
		case gap.Row < firstRows || !namesVertices(column) && !isUsed(column):
		case gap.Error == "":
			return fmt.Errorf("sheet %s: %v; open the workbook in a spreadsheet program, recalculate it and save it", text.Quote(sheet.Name), gap)
		case namesVertices(column):
			return fmt.Errorf("sheet %s: %v in place of a vertex; correct it, or delete its row", text.Quote(sheet.Name), gap)
		default:
			missing = append(missing, gap)
		}
	}
	if len(missing) > 0 {
		s.noticef("read %s as missing; %v", text.Count(len(missing), "error", "errors"), missing[0])
	}
	return nil
}

// isJSON reports whether text starts as an object does, or as an array of objects.
func isJSON(head []byte) bool {
	head = bytes.TrimSpace(head)
	return opens(head, "{", `"}`) || opens(head, "[", "{")
}
