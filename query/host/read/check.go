package read

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// check finds faults in the options, and makes the request to the formats.
func (r *reader) check() (err error) {
	if name := strings.ToLower(r.Format); name != "" {
		if r.Format = canonicalFormat(name); r.Format == "" {
			return fmt.Errorf("--input-format: there is no format %q%s; there are: %s", name, text.Suggest(name, Formats()), strings.Join(Formats(), ", "))
		}
	}
	if r.delimiter, err = table.ParseDelimiter(r.Delimiter); err != nil {
		return err
	}
	if _, err := text.Encoding(r.Encoding); err != nil {
		return fmt.Errorf("--encoding: %w", err)
	}
	switch {
	case r.Nodes == "" && (r.NodesByRow || r.NodesHeader != Detect || r.NodesNameColumn != "" || r.NodesSheet != ""):
		return errors.New("--nodes-by-row, --nodes-header, --nodes-name-column and --nodes-sheet describe the table of --nodes, which is not given")
	case r.NodesByRow && r.NodesNameColumn != "":
		return errors.New("--nodes-by-row cannot go with --nodes-name-column; --vertex-name takes names from a column")
	case r.Rest != "" && r.VertexLabels == nil && r.EdgeLabels == nil:
		return errors.New("--rest needs --vertex-labels or --edge-labels, to list the labels that are kept")
	case r.EdgeSign && r.EdgeAttr == noAttr:
		return errors.New("--edge-sign cannot go with --edge-attr none")
	case r.EdgeSign && len(r.EdgeBins)+len(r.EdgeDateBins) > 0:
		return errors.New("--edge-sign cannot go with --edge-bins")
	}
	if r.vertexColouring, err = colouring("vertex", r.VertexAttr, r.MoreVertexAttrs, r.VertexBins, r.VertexDateBins); err != nil {
		return err
	}
	r.request = draft.Request{Plain: r.EdgeAttr == noAttr, Strict: r.KeepEdges, OfVertices: append([]string{r.VertexName}, r.vertexColouring.Attrs...)}
	if r.request.Colouring, err = colouring("edge", r.EdgeAttr, r.MoreEdgeAttrs, r.EdgeBins, r.EdgeDateBins); err != nil {
		return err
	}
	r.request.Sign, r.request.SplitBy = r.EdgeSign, r.SplitBy
	r.request.Separator, r.vertexColouring.Separator = r.LabelSeparator, r.LabelSeparator
	for _, where := range r.Where {
		c, err := draft.ParseCondition(where)
		if err != nil {
			return err
		}
		r.request.Where = append(r.request.Where, c)
	}
	return errors.Join(r.checkCohort(), r.vertexPalette().check(), r.edgePalette().check())
}

// colouring checks the flags that colour a kind, vertex or edge.
func colouring(kind, first string, more []string, bins []float64, dates []string) (draft.Colouring, error) {
	c := draft.Colouring{Bins: bins}
	if len(dates) > 0 && (len(bins) > 0 || !c.SetDates(dates)) {
		return c, fmt.Errorf("--%s-bins takes ascending numbers such as 0.3,0.7, or dates such as 2020-01-31, not %q", kind, strings.Join(dates, ","))
	}
	bins = c.Bins
	for _, name := range append([]string{first}, more...) {
		if name != "" && !slices.Contains(c.Attrs, name) {
			c.Attrs = append(c.Attrs, name)
		}
	}
	for i, bound := range bins {
		if math.IsNaN(bound) || math.IsInf(bound, 0) || i > 0 && bound <= bins[i-1] {
			return c, fmt.Errorf("--%s-bins takes finite numbers that ascend, such as 0.3,0.7, or dates that do", kind)
		}
	}
	if slices.Contains(c.Attrs, noAttr) {
		if len(c.Attrs) > 1 || len(bins) > 0 {
			return c, fmt.Errorf("--%s-attr none cannot go with another attribute or with bins", kind)
		}
		c.Attrs = nil
	}
	return c, nil
}

// A trait is something of a file on which certain flags take effect.
type trait uint8

const (
	isText trait = 1 << iota
	isWorkbook
	hasDelimiter
	hasHeader
	hasEndColumns
)

// checkEffects refuses a flag that took effect on none of the files.
func (r *reader) checkEffects(sources []*source) error {
	var traits trait
	for _, src := range sources {
		traits |= src.traits
	}
	if r.tableSource != nil {
		traits |= r.tableSource.traits & isText
	}
	for _, flag := range []struct {
		given     bool
		needs     trait
		name, why string
	}{
		{r.Encoding != "", isText, "--encoding", "text"},
		{r.Sheet != "", isWorkbook, "--sheet", "a graph in a workbook (--nodes-sheet is for the table of vertices)"},
		{r.Delimiter != "", hasDelimiter, "--delimiter", "a table in text"},
		{r.Header == Yes, hasHeader, "--header", "a table"},
		{r.Header == No, hasHeader, "--no-header", "a table"},
		{r.SourceColumn != "", hasEndColumns, "--source-column", "an edge list"},
		{r.TargetColumn != "", hasEndColumns, "--target-column", "an edge list"},
	} {
		if flag.given && traits&flag.needs == 0 {
			return OptionError(fmt.Sprintf("%s is for %s, but %s is read as %s", flag.name, flag.why, sources[0].name, sources[0].file.Format))
		}
	}
	if r.NodesSheet != "" && r.tableSource.traits&isWorkbook == 0 {
		return OptionError("--nodes-sheet is for a workbook, but " + r.tableSource.name + " is not one")
	}
	return nil
}
