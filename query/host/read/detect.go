package read

import (
	"bytes"
	"context"
	"strings"

	"orbitcat/query/host/internal/formats"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// headSize is how many bytes a format is detected by.
const headSize = 16 << 10

// detect returns the format that a file's first bytes show, or else its name.
// It returns "" for a table, whose layout package layout works out.
func detect(head []byte, ending string) string {
	for _, kind := range [][2]string{{text.NumPyMagic, "npy"}, {text.PackedMagic, "packed"}, {text.ParquetMagic, "parquet"}, {text.ZipMagic, "zip"}} {
		if bytes.HasPrefix(head, []byte(kind[0])) {
			return kind[1]
		}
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
	case isJSON(body):
		return "json"
	case hasPrefixFold(line, "*vertices"), hasPrefixFold(line, "*network"), hasPajekSection(body):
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
	// The endings of other formats are also given to tables, so content alone decides.
	if format := canonicalFormat(ending); ending != "net" && table.OneOf(format, "fanmod gml graphml gexf json pajek leda graph6") {
		return format
	}
	return ""
}

// hasPajekSection reports whether one of the first lines, below a title, is "*Vertices n".
func hasPajekSection(body []byte) bool {
	for range 50 {
		line := firstLine(body)
		if hasPrefixFold(line, "*vertices") {
			words := bytes.Fields(line)
			return len(words) > 1 && text.IsInteger(string(words[1]))
		}
		body = bytes.TrimSpace(body[len(line):])
	}
	return false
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
	return formats.IsGraph6(bytes.TrimSpace(line)) && !bytes.ContainsAny(bytes.TrimPrefix(next, []byte{';'}), " \t,;")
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
