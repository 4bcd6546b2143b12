package read

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/formats"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
	"orbitcat/query/host/internal/workbook"
)

// Formats returns the names that Options.Format accepts.
func Formats() []string {
	return strings.Fields(`edges csv tsv triples multiplex bipartite edge-index adjlist sif orca fanmod matrix adjacency biadjacency
		npy npz xlsx parquet mtx gml graphml gexf json pajek leda graph6 tve gin tu ogb`)
}

// canonicalFormat returns the format that a name stands for, or "".
func canonicalFormat(name string) string {
	switch name {
	case "edgelist", "edge-list", "snap", "konect", "networkx":
		return "edges"
	case "matrixmarket", "matrix-market":
		return "mtx"
	case "node-link", "cyjs", "jsonl", "ndjson":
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

// ending returns the ending of the file that is read, which may be in an archive.
func (s *source) ending() string { return ending(cmp.Or(s.member, s.name)) }

// parse reads one file, in the format given or detected.
func (r *reader) parse(src *source, s *text.Stream, threads int) error {
	req := r.request
	req.Threads = threads
	head, err := s.Peek(headSize)
	if err != nil {
		return err
	}
	format, shown := r.Format, detect(head, src.ending())
	if format == "" || format == "biadjacency" && shown == "mtx" {
		format = shown
	}
	if !text.IsBinary(head) {
		src.traits = isText
	}
	switch parse := parserOf(format); {
	case shown == "npy":
		format, err = r.parseArrays(src, s, nil, req)
	case shown == "zip":
		return r.parseArchive(src, s, req)
	case shown == "parquet":
		return r.parseParquet(src, s, req)
	case format == "json" || isJSON(head) && table.OneOf(format, tableFormats):
		format, err = "json", r.parseJSON(src, s, req)
	case format == "tu" || format == "ogb":
		err = errors.New(dataSetAdvice(format))
	case format == "npy" || format == "npz" || format == "xlsx" || format == "parquet":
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
		format, err = r.parseText(src, s, req)
	}
	if err == nil {
		src.file.Format = cmp.Or(src.file.Format, format)
	}
	return err
}

// parseArchive reads a workbook, a .npz file, or what any other zip file holds.
func (r *reader) parseArchive(src *source, s *text.Stream, req draft.Request) error {
	archive, err := s.Archive()
	switch {
	case err != nil:
		return err
	case workbook.Is(archive):
		return r.parseWorkbook(src, archive, req)
	case !formats.IsNumPyArchive(archive):
		return r.parseZip(src, archive, req.Threads)
	}
	format, err := r.parseArrays(src, s, archive, req)
	if err == nil {
		src.file.Format = format
	}
	return err
}

// parseArrays reads a .npz file, or a .npy file if archive is nil, and returns its format.
func (r *reader) parseArrays(src *source, s *text.Stream, archive *text.Archive, req draft.Request) (format string, err error) {
	kind := "npz"
	if archive == nil {
		kind = "npy"
	}
	switch format = cmp.Or(r.Format, kind); {
	case format != kind && !table.OneOf(format, "matrix adjacency biadjacency edges edge-index"):
		err = fmt.Errorf("this is a .%s file, which --input-format %s does not read", kind, format)
	case archive == nil:
		src.file, err = formats.NumPy(s, req, format)
	default:
		src.file, err = formats.NumPyArchive(archive, req, format)
	}
	return format, err
}

// parseJSON reads graphs, or a table of records.
func (r *reader) parseJSON(src *source, s *text.Stream, req draft.Request) error {
	document, err := formats.ReadJSON(s)
	if err != nil {
		return err
	}
	records, err := document.Records()
	switch {
	case err != nil:
	case records != nil:
		err = r.parseRecords(src, records, req)
	case table.OneOf(r.Format, tableFormats):
		err = fmt.Errorf("this is JSON but no array of records, so --input-format %s does not read it", r.Format)
	default:
		src.file, err = document.Graphs(req)
	}
	return err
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
