package read

import (
	"slices"
	"strings"

	"orbitcat/query/host/internal/formats"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// refuseForeign names a layout that is not read, but whose rows would pass for
// edges and so give a wrong graph.
func refuseForeign(sample *table.Sample, ending string) error {
	if len(sample.Rows) == 0 {
		return nil
	}
	if what, remedy := foreignLayout(sample, ending); what != "" {
		return text.Errorf(sample.Rows[0].Line, "this looks like %s; %s, or pass --input-format edges if each row starts with an edge", what, remedy)
	}
	return nil
}

func foreignLayout(sample *table.Sample, ending string) (what, remedy string) {
	const convert = "save it as an edge list or GraphML"
	rows, first := sample.Rows, sample.Rows[0]
	every := func(test func(table.Row) bool) bool {
		return !slices.ContainsFunc(rows, func(r table.Row) bool { return !test(r) })
	}
	last := func(r table.Row) string { return r.Cell(max(len(r.Fields)-1, 0)) }
	switch start := strings.ToLower(first.Cell(0)); {
	case ending == "tgf":
		return "the Trivial Graph Format", convert
	case strings.HasPrefix(start, "nodedef>"):
		return "GDF", convert
	case table.OneOf(start, "graph digraph strict") && strings.HasSuffix(last(first), "{"):
		return "Graphviz's DOT", convert
	case isDIMACS(rows):
		return "DIMACS", convert
	case every(func(r table.Row) bool {
		return len(r.Fields) >= 4 && last(r) == "." && strings.HasPrefix(r.Fields[1], "<")
	}):
		return "N-Triples", "give --source-column 1 --target-column 3"
	case every(func(r table.Row) bool {
		name := strings.TrimPrefix(r.Cell(0), "[")
		return (strings.HasPrefix(name, "(") && !strings.Contains(name, ")") || strings.HasPrefix(r.Cell(0), "[") && !strings.Contains(name, "]")) &&
			strings.ContainsAny(last(r), ")]")
	}):
		return "pairs in brackets", "write one edge a line without them"
	case len(rows) > 1 && every(func(r table.Row) bool { return strings.HasSuffix(r.Cell(0), ":") && !strings.HasSuffix(r.Cell(1), ":") }):
		return "lists of neighbours after colons", "remove the colons and pass --input-format adjlist"
	case sample.Whole && len(rows) == 2 && len(first.Fields) > smallOrder && every(func(r table.Row) bool {
		return len(r.Fields) == len(first.Fields) && !slices.ContainsFunc(r.Fields, func(f string) bool { return !text.IsInteger(f) })
	}):
		return "a row of sources above a row of targets", "transpose it"
	case isIncidence(formats.FrameOf(sample, false)):
		return "a matrix whose rows and columns are different things", convert
	}
	return "", ""
}

// isDIMACS reports whether a problem line, after any comments, heads lines that
// start with a letter for their kind.
func isDIMACS(rows []table.Row) bool {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r table.Row) bool { return r.Cell(0) == "c" })
	return len(rows) > 1 && len(rows[0].Fields) == 4 && rows[0].Fields[0] == "p" && !text.IsNumber(rows[0].Fields[1]) &&
		text.IsInteger(rows[0].Fields[2]) && text.IsInteger(rows[0].Fields[3]) && table.OneOf(rows[1].Cell(0), "a e n") && text.IsInteger(rows[1].Cell(1))
}

// isIncidence reports whether a table has an empty corner, words down its side,
// and only zeros and ones within.
func isIncidence(f formats.Frame) bool {
	return f.Header != nil && f.RowNames && f.Header.Cell(0) == "" && len(f.Rows) > 2 && !slices.ContainsFunc(f.Rows, func(r table.Row) bool {
		return len(r.Fields) < 3 || text.IsNumber(r.Fields[0]) || slices.ContainsFunc(r.Fields[1:], func(cell string) bool { return !isBit(cell) })
	})
}
