package read

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/edgelist"
	"orbitcat/query/host/internal/formats"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
	"orbitcat/query/host/internal/workbook"
)

// Formats returns the names that Options.Format accepts.
func Formats() []string {
	return strings.Fields(`edges csv tsv triples multiplex bipartite edge-index adjlist sif orca fanmod matrix adjacency biadjacency
		npy npz xlsx mtx gml graphml gexf json pajek leda graph6 tve gin tu ogb`)
}

// canonicalFormat returns the format that a name stands for, or "".
func canonicalFormat(name string) string {
	switch name {
	case "edgelist", "edge-list", "snap", "konect", "networkx":
		return "edges"
	case "matrixmarket", "matrix-market":
		return "mtx"
	case "node-link", "cyjs":
		return "json"
	case "net", "paj":
		return "pajek"
	case "gspan":
		return "tve"
	case "gw":
		return "leda"
	case "g6", "d6", "s6", "digraph6", "sparse6":
		return "graph6"
	}
	if slices.Contains(Formats(), name) {
		return name
	}
	return ""
}

// ending returns the ending of a file's name, without that of its compression.
func ending(name string) string {
	return strings.TrimPrefix(filepath.Ext(text.Unpacked(strings.ToLower(name))), ".")
}

// parse reads one file, in the format given or detected.
func (r *reader) parse(src *source, s *text.Stream, threads int) error {
	req := r.request
	req.Threads = threads
	head, err := s.Peek(headSize)
	if err != nil {
		return err
	}
	format, shown := r.Format, detect(head, ending(src.name))
	if format == "" || format == "biadjacency" && shown == "mtx" {
		format = shown
	}
	if !text.IsBinary(head) {
		src.traits = isText
	}
	switch parse := parserOf(format); {
	case shown == "npy" || shown == "zip":
		format, err = r.parseBinary(src, s, req, shown)
	case format == "tu" || format == "ogb":
		err = errors.New(dataSetAdvice(format))
	case format == "npy" || format == "npz" || format == "xlsx":
		err = fmt.Errorf("this is not a .%s file", format)
	case format == "mtx":
		src.file, err = formats.MatrixMarket(s, req, r.Format == "biadjacency")
	case parse != nil:
		src.file, err = parse(s, req)
	default:
		if startsWithBrackets(head) {
			if s, err = unbracket(r.ctx, s); err != nil {
				return err
			}
		}
		format, err = r.parseTable(src, s, req, r.Format, r.delimiter)
	}
	if err == nil {
		src.file.Format = cmp.Or(src.file.Format, format)
	}
	return err
}

// parseBinary reads a .npy file or a zip archive, and returns its format.
func (r *reader) parseBinary(src *source, s *text.Stream, req draft.Request, kind string) (_ string, err error) {
	var archive *text.Archive
	if kind == "zip" {
		if archive, err = s.Archive(); err != nil {
			return "", err
		}
		if kind = "xlsx"; formats.IsNumPyArchive(archive) {
			kind = "npz"
		}
	}
	format := cmp.Or(r.Format, kind)
	switch {
	case format != kind && !table.OneOf(format, "matrix adjacency biadjacency edges edge-index") && (kind != "xlsx" || !table.OneOf(format, "triples multiplex bipartite adjlist sif")):
		err = fmt.Errorf("this is a .%s file or another archive, which --input-format %s does not read", kind, format)
	case kind == "npy":
		src.file, err = formats.NumPy(s, req, format)
	case kind == "npz":
		src.file, err = formats.NumPyArchive(archive, req, format)
	default:
		return kind, r.parseWorkbook(src, archive, req, strings.TrimPrefix(format, kind))
	}
	return format, err
}

func (r *reader) parseWorkbook(src *source, archive *text.Archive, req draft.Request, format string) error {
	s, err := r.sheet(src, archive, "--sheet", r.Sheet, "edges edgelist links")
	if err != nil {
		return err
	}
	if format, err = r.parseTable(src, s, req, format, '\t'); err != nil {
		return err
	}
	if at := slices.Index(src.file.Flags, "--delimiter"); at >= 0 {
		src.file.Flags = slices.Delete(src.file.Flags, at, at+2)
	}
	if at := slices.Index(src.file.Flags, "csv"); at >= 0 {
		src.file.Flags[at] = "xlsx"
	}
	src.traits, src.file.Format = src.traits&^hasDelimiter, strings.TrimSuffix("xlsx, "+format, ", edges")
	return nil
}

// sheet returns as a table the sheet that a flag names, or else the one with a usual name.
func (r *reader) sheet(src *source, archive *text.Archive, flag, name, usual string) (*text.Stream, error) {
	if !workbook.Is(archive) {
		return nil, errors.New("this is a zip archive, but not an .xlsx or .npz file: unpack it, or if it is a spreadsheet save it as .xlsx or CSV")
	}
	sheet, err := workbook.Read(archive, flag, name, usual)
	if err != nil {
		return nil, err
	}
	if src.traits, src.flags = isWorkbook, []string{flag, sheet.Name}; name == "" && len(sheet.Others) > 0 {
		src.noticef("read the sheet %s; %s picks another: %s", text.Quote(sheet.Name), flag, text.List(sheet.Others, 10))
	}
	return text.Open(r.ctx, bytes.NewReader(sheet.Text), "utf-8")
}

// parserOf returns the parser of a format that is not a table, or else nil.
func parserOf(format string) func(*text.Stream, draft.Request) (*draft.File, error) {
	switch format {
	case "tve":
		return formats.TVE
	case "gin":
		return formats.GIN
	case "orca":
		return formats.ORCA
	case "fanmod":
		return formats.FANMOD
	case "gml":
		return formats.GML
	case "graphml":
		return formats.GraphML
	case "gexf":
		return formats.GEXF
	case "json":
		return formats.JSON
	case "pajek":
		return formats.Pajek
	case "leda":
		return formats.LEDA
	case "graph6":
		return formats.Graph6
	case "packed":
		return formats.Packed
	}
	return nil
}

// parseTable reads a table in the layout that it is found to have, and returns its format.
func (r *reader) parseTable(src *source, s *text.Stream, req draft.Request, format string, delimiter byte) (string, error) {
	if r.Points != nil {
		return "points", r.parsePoints(src, s, req, delimiter)
	}
	l, err := layout.Recognise(s, layout.Options{
		Format: format, Ending: ending(src.name), Delimiter: delimiter, Header: r.Header == Yes, NoHeader: r.Header == No,
		SourceColumn: r.SourceColumn, TargetColumn: r.TargetColumn, SplitBy: r.SplitBy, Attributes: req.OfEdges(),
	})
	if err != nil {
		return "", err
	}
	if parse := parserOf(l.Format); parse != nil {
		src.file, err = parse(s, req)
		return l.Format, err
	}
	switch src.traits |= hasDelimiter | hasHeader; l.Format {
	case "matrix", "adjacency", "biadjacency":
		src.file, err = formats.Matrix(s, l, req)
	case "adjlist", "sif":
		src.file, err = formats.Neighbours(s, l, req)
	case "edge-index":
		src.file, err = formats.EdgeIndex(s, l, req)
	default:
		src.traits |= hasEndColumns
		src.file, err = edgelist.Read(s, l, edgelist.Options{Request: req, IsListed: r.isListed, Directed: r.Directed == Yes})
		if l.Format == "edges" && (l.Delimiter == ',' || l.Delimiter == ';') {
			return cmp.Or(format, "csv"), err
		}
		return cmp.Or(format, l.Format), err
	}
	if err == nil {
		src.file.Notices, src.file.Flags = append(l.Notices, src.file.Notices...), l.Flags()
	}
	return l.Format, err
}
