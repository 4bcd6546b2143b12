package read

import (
	"bytes"
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/edgelist"
	"orbitcat/query/host/internal/formats"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Formats returns the names that Options.Format accepts.
func Formats() []string {
	return strings.Fields("edges csv tsv triples adjlist sif orca fanmod matrix adjacency npy mtx gml graphml gexf json pajek leda graph6 tu")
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
	name = strings.ToLower(name)
	for _, packed := range []string{".gz", ".zst", ".zstd", ".bz2"} {
		name = strings.TrimSuffix(name, packed)
	}
	return strings.TrimPrefix(filepath.Ext(name), ".")
}

// parse reads one file, in the format given or detected.
func (r *reader) parse(src *source, s *text.Stream, threads int) error {
	req := draft.Request{EdgeAttr: r.EdgeAttr, EdgeSign: r.EdgeSign, Strict: r.KeepEdges, Threads: threads}
	if req.EdgeAttr == noAttr {
		req.EdgeAttr = ""
	}
	head, err := s.Peek(headSize)
	if err != nil {
		return err
	}
	format := r.Format
	if format == "" {
		format = detect(head, ending(src.name))
	}
	switch parse := parserOf(format); {
	case format == "npy", bytes.HasPrefix(head, []byte(text.NumPyMagic)) && (format == "matrix" || format == "adjacency"):
		src.file, err = formats.NumPy(s, req, format == "matrix")
	case format == "tu":
		err = errors.New("a TU data set is several files: give its folder, or the path of NAME_A.txt")
	case parse != nil:
		src.file, err = parse(s, req)
	default:
		if startsWithBrackets(head) {
			if s, err = unbracket(r.ctx, s); err != nil {
				return err
			}
			format = cmp.Or(format, "rows")
		}
		src.file, format, err = r.parseTable(s, req, format, ending(src.name))
	}
	if err == nil {
		src.file.Format = cmp.Or(src.file.Format, format)
	}
	return err
}

// parserOf returns the parser of a format that is not a table, or else nil.
func parserOf(format string) func(*text.Stream, draft.Request) (*draft.File, error) {
	switch format {
	case "adjlist":
		return formats.AdjacencyList
	case "sif":
		return formats.SIF
	case "orca":
		return formats.ORCA
	case "fanmod":
		return formats.FANMOD
	case "mtx":
		return formats.MatrixMarket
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

// parseTable reads an edge list or a matrix, and returns its format.
func (r *reader) parseTable(s *text.Stream, req draft.Request, format, ending string) (*draft.File, string, error) {
	delimiter := r.delimiter
	if delimiter == 0 && format == "tsv" {
		delimiter = '\t'
	}
	sample, err := table.Sniff(s, delimiter)
	if err != nil {
		return nil, "", err
	}
	if format == "" || format == "rows" {
		format = ""
		if r.Header == Detect && r.SourceColumn == "" && r.TargetColumn == "" && !text.IsInteger(r.EdgeAttr) {
			if format, err = detectTable(sample, ending); err == nil && format == "" {
				err = refuseForeign(sample, ending)
			}
			if err != nil {
				return nil, "", err
			}
		}
	}
	var f *draft.File
	switch format {
	case "matrix", "adjacency":
		f, err = formats.Matrix(s, sample, req, format == "matrix")
	case "orca":
		f, err = formats.ORCA(s, req)
	default:
		f, err = edgelist.Read(s, sample, edgelist.Options{
			Request: req, Header: r.Header == Yes, NoHeader: r.Header == No, Triples: format == "triples",
			SourceColumn: r.SourceColumn, TargetColumn: r.TargetColumn, Certain: format == "edges", IsListed: r.isListed,
			Directed: r.Directed == Yes,
		})
	}
	switch {
	case format != "":
	case sample.Delimiter == ',' || sample.Delimiter == ';':
		format = "csv"
	default:
		format = "edges"
	}
	return f, format, err
}
