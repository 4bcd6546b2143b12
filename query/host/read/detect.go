package read

import (
	"bytes"
	"context"
	"math"
	"slices"
	"strings"

	"orbitcat/query/host/internal/edgelist"
	"orbitcat/query/host/internal/formats"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// headSize is how many bytes a format is detected by.
const headSize = 16 << 10

// detect returns the format that a file's first bytes show, or else its name.
// It returns "" for a table: an edge list or a matrix.
func detect(head []byte, ending string) string {
	if bytes.HasPrefix(head, []byte(text.NumPyMagic)) {
		return "npy"
	}
	if bytes.HasPrefix(head, []byte(formats.PackedMagic)) {
		return "packed"
	}
	body := bytes.TrimSpace(head)
	if hasPrefixFold(bytes.TrimLeft(body, "% "), "MatrixMarket") {
		return "mtx"
	}
	for len(body) > 0 && (body[0] == '#' || body[0] == '%') {
		body = bytes.TrimSpace(body[len(firstLine(body)):])
	}
	line := bytes.TrimSpace(firstLine(body))
	switch {
	case len(body) == 0:
	case body[0] == '<' && bytes.Contains(body, []byte("<graphml")):
		return "graphml"
	case body[0] == '<' && bytes.Contains(body, []byte("<gexf")):
		return "gexf"
	case hasPrefixFold(body, "<?xml"), hasPrefixFold(body, "<!"), hasPrefixFold(body, "<html"):
		return xmlByEnding(ending)
	case opens(body, "{", `"}`), opens(body, "[", "{"):
		return "json"
	case hasPrefixFold(line, "*vertices"), hasPrefixFold(line, "*network"):
		return "pajek"
	case hasPrefixFold(line, "LEDA.GRAPH"):
		return "leda"
	case isGML(body):
		return "gml"
	case startsWithBrackets(body):
		return ""
	case isGraph6(body) && !table.OneOf(ending, "sif adjlist"):
		return "graph6"
	}
	// These endings are also given to plain edge lists, so content alone decides.
	if table.OneOf(ending, "edges edgelist snap konect csv tsv net mtx orca matrix tu npy") {
		return ""
	}
	return canonicalFormat(ending)
}

func xmlByEnding(ending string) string {
	if ending == "gexf" {
		return ending
	}
	return "graphml" // whose parser says what the root element is instead
}

func firstLine(b []byte) []byte {
	if end := bytes.IndexAny(b, "\r\n"); end >= 0 {
		return b[:end]
	}
	return b
}

func hasPrefixFold(b []byte, prefix string) bool {
	return len(b) >= len(prefix) && strings.EqualFold(string(b[:len(prefix)]), prefix)
}

// opens reports whether b starts with the bracket and then, after any white
// space, one of the bytes of next.
func opens(b []byte, bracket, next string) bool {
	rest, ok := bytes.CutPrefix(b, []byte(bracket))
	rest = bytes.TrimSpace(rest)
	return ok && len(rest) > 0 && strings.IndexByte(next, rest[0]) >= 0
}

// isGML reports whether the first bracket opens a list called graph.
func isGML(body []byte) bool {
	for offset := 0; ; {
		at := bytes.IndexByte(body[offset:], '[')
		if at < 0 {
			return false
		}
		if offset += at + 1; bytes.Count(body[:offset], []byte{'"'})%2 == 0 {
			words := bytes.Fields(body[:offset-1])
			return len(words) > 0 && strings.EqualFold(string(words[len(words)-1]), "graph")
		}
	}
}

// isGraph6 reports whether the first line is a graph, or the start of a very
// long one, and the next line is one word too.
func isGraph6(body []byte) bool {
	line := firstLine(body)
	if len(line) > headSize/2 {
		return bytes.HasPrefix(line, []byte(">>")) || !bytes.ContainsAny(line, " \t,;0123456789") && bytes.ContainsAny(line[:1], "~&:")
	}
	next := bytes.TrimSpace(firstLine(bytes.TrimSpace(body[len(line):])))
	return formats.IsGraph6(bytes.TrimSpace(line)) && !bytes.ContainsAny(next, " \t,;")
}

// startsWithBrackets reports whether a table is written as Python's nested lists.
func startsWithBrackets(head []byte) bool { return opens(bytes.TrimSpace(head), "[", "[") }

// unbracket rewrites nested lists of numbers as one row a line.
func unbracket(ctx context.Context, s *text.Stream) (*text.Stream, error) {
	all, err := s.All()
	if err != nil {
		return nil, err
	}
	depth := 0
	for i, c := range all {
		switch c {
		case '[':
			if depth, all[i] = depth+1, ' '; depth > 2 {
				return nil, text.Errorf(1, "a matrix is a list of lists, but these are nested deeper")
			}
		case ']':
			depth, all[i] = depth-1, '\n'
		case ',', '\n', '\r':
			all[i] = ' '
		}
	}
	if depth != 0 {
		return nil, text.Errorf(1, "the brackets that open here are not all closed")
	}
	return text.Open(ctx, bytes.NewReader(all), "")
}

// smallOrder is the most columns that edge lists commonly have. Up to this
// order a square of numbers may be either those or a matrix.
const smallOrder = 5

// detectTable returns "adjacency" or "orca" if a table is one, and "" for an
// edge list, which may still turn out to have ORCA's size line.
func detectTable(sample *table.Sample, ending string) (string, error) {
	if len(sample.Rows) == 0 {
		return "", nil
	}
	first := sample.Rows[0]
	if (ending == "in" || ending == "orca") && len(first.Fields) == 2 && startsWithSizes(sample.Rows) {
		return "orca", nil
	}
	if len(sample.Comments) > 0 && strings.Contains(sample.Comments[0], "sym ") || edgelist.HasHeader(first) {
		return "", nil
	}
	f := formats.FrameOf(sample, false)
	if sample.Whole && len(sample.Rows) == 1 && len(first.Fields) == 1 && first.Fields[0] == "0" {
		return "adjacency", nil
	}
	if len(f.Rows) > f.Order && f.Order <= 3 || f.Order == 0 {
		return "", nil
	}
	cells := f.Cells()
	square := len(cells) == f.Order && sample.Whole || len(cells) <= f.Order && !sample.Whole
	switch {
	case f.Header != nil && f.RowNames && f.NamesRows() && (cells != nil || len(f.Rows) >= f.Order && table.IsIndex(f.Header.Fields[0]) || f.Order > 3):
		return "adjacency", nil
	case cells == nil:
		// A matrix with a fault deserves the matrix reader's message.
		if f.Order > 3 && len(f.Rows) > 2 && !slices.ContainsFunc(f.Rows, func(r table.Row) bool {
			return !isBit(r.Cell(1)) || !isBit(r.Cell(2)) || !f.RowNames && !isBit(r.Cell(0))
		}) {
			return "adjacency", nil
		}
		return "", nil
	case f.Header != nil && f.RowNames:
		if square && matrixLike(cells) && f.Order > 2 {
			return "adjacency", nil
		}
		return "", nil
	case !square:
		// So does a matrix that has lost or gained a row.
		if len(cells) > 2 && f.Order > 3 && !slices.ContainsFunc(cells, func(row []float64) bool {
			return slices.ContainsFunc(row, func(x float64) bool { return x != 0 && x != 1 })
		}) {
			return "adjacency", nil
		}
		return "", nil
	case f.Order <= 2:
		return "", nil
	}
	matrix, list := matrixLike(cells), listLike(f.Rows)
	switch {
	case matrix && (!list || f.Order > smallOrder || f.RowNames), !list && f.Order > smallOrder:
		return "adjacency", nil
	case list && !matrix && (f.Order <= smallOrder || f.Header != nil):
		return "", nil
	}
	return "", text.Errorf(f.Rows[0].Line, "this square of numbers could be a matrix or an edge list; pass --input-format adjacency (weights), matrix (colours) or edges")
}

func isBit(cell string) bool { return cell == "0" || cell == "1" }

// startsWithSizes reports whether the first number exceeds all in the other rows.
func startsWithSizes(rows []table.Row) bool {
	n, ok := text.Natural(rows[0].Fields[0])
	return ok && !slices.ContainsFunc(rows[1:], func(r table.Row) bool {
		u, okU := text.Natural(r.Cell(0))
		v, okV := text.Natural(r.Cell(1))
		return !okU || !okV || max(u, v) >= n
	})
}

// matrixLike reports whether cells are symmetric, or zero on the diagonal, or
// only zeros and ones.
func matrixLike(cells [][]float64) bool {
	symmetric, hollow, bits := true, true, true
	for i, row := range cells {
		for j, x := range row {
			if i == j {
				hollow = hollow && (x == 0 || math.IsNaN(x))
			} else if j < len(cells) && i < len(cells[j]) {
				symmetric = symmetric && x == cells[j][i]
			}
			bits = bits && (x == 0 || x == 1)
		}
	}
	return symmetric || hollow || bits
}

// listLike reports whether the first two fields of the rows are edges without
// a loop or a repeat.
func listLike(rows []table.Row) bool {
	seen := make(map[[2]string]bool)
	for _, r := range rows {
		pair := [2]string{r.Cell(0), r.Cell(1)}
		if pair[0] == pair[1] || seen[pair] || slices.ContainsFunc(pair[:], func(s string) bool { return text.IsNumber(s) && !text.IsInteger(s) && !strings.HasSuffix(s, ".0") }) {
			return false
		}
		seen[pair] = true
	}
	return true
}
