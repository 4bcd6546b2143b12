package write

import (
	"strconv"
	"strings"

	"orbitcat/catalogue/escape"
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// AppendName appends a name as one field of a CSV table or, for any other
// format, of a tab-separated one. Different names give different fields, which
// cannot command a terminal, and which readers of CSV take whole.
//
// Each byte of a control character, or that is not UTF-8, becomes \xNN. But a
// tab, a line feed and a carriage return become \t, \n and \r between tabs, and
// stay in CSV. Backslashes are doubled where they come before such an escape, or
// would start one. Between tabs, a name that starts with a quotation mark is
// quoted. In CSV a name is quoted where needed, and gets a leading apostrophe if,
// but for any that it has, a spreadsheet would take it for a formula.
func AppendName(dst []byte, name string, format Format) []byte {
	if isOrdinary(name) {
		return append(dst, name...)
	}
	name = escape.Text(name, format != CSV)
	quoted := name[0] == '"'
	if format == CSV {
		if isFormula(strings.TrimLeft(name, "'")) {
			name = "'" + name
		}
		quoted = strings.ContainsAny(name, ",;\"\t\r\n") || strings.TrimSpace(name) != name
	}
	if !quoted {
		return append(dst, name...)
	}
	dst = append(dst, '"')
	dst = append(dst, strings.ReplaceAll(name, `"`, `""`)...)
	return append(dst, '"')
}

// isOrdinary is a quick test for most of the names that stay as they are.
func isOrdinary(name string) bool {
	for i := range len(name) {
		if c := name[i]; c < '.' || c > '~' || c == ';' || c == '=' || c == '@' || c == '\\' {
			return false
		}
	}
	return true
}

// isFormula reports whether a spreadsheet might evaluate text. A signed number
// is only a number.
func isFormula(text string) bool {
	text = strings.TrimLeft(text, " \t\r\n")
	if text == "" || strings.IndexByte("=+-@", text[0]) < 0 {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err != nil || strings.Trim(text, "+-.0123456789eE") != ""
}

// A nameStyle says how the fields that name a root are written.
type nameStyle struct {
	format    Format // TSV or CSV
	separator byte
	kind      graphlet.Kind
	graphs    []string
}

func newLayout(commas bool, kind graphlet.Kind, graphs []string) nameStyle {
	if commas {
		return nameStyle{CSV, ',', kind, graphs}
	}
	return nameStyle{TSV, '\t', kind, graphs}
}

// appendFields appends each field and a separator.
func (l nameStyle) appendFields(dst []byte, fields ...string) []byte {
	for _, field := range fields {
		dst = append(AppendName(dst, field, l.format), l.separator)
	}
	return dst
}

// appendHeader appends the headings of the fields that appendRoot writes.
func (l nameStyle) appendHeader(dst []byte) []byte {
	if l.graphs != nil {
		dst = l.appendFields(dst, "graph")
	}
	switch l.kind {
	case graphlet.VertexOrbit:
		return l.appendFields(dst, "vertex")
	case graphlet.EdgeOrbit:
		return l.appendFields(dst, "source", "target")
	default:
		return dst
	}
}

// appendRoot appends the fields that name a root, each with its separator.
func (l nameStyle) appendRoot(dst []byte, graph int, g *host.Graph, root tally.Root) []byte {
	if l.graphs != nil {
		dst = l.appendFields(dst, l.graphs[graph])
	}
	if l.kind != graphlet.Graphlet {
		dst = l.appendFields(dst, g.Name(root.U))
	}
	if l.kind == graphlet.EdgeOrbit {
		dst = l.appendFields(dst, g.Name(root.V))
	}
	return dst
}

// numberHeading returns the heading of a column of numbers.
func (l nameStyle) numberHeading() string {
	if l.kind == graphlet.Graphlet {
		return "graphlet"
	}
	return "orbit"
}

// appendForm appends a form as one field, without a separator.
func (l nameStyle) appendForm(dst []byte, f graphlet.Form) []byte {
	if l.format == CSV {
		return append(f.Append(append(dst, '"')), '"')
	}
	return f.Append(dst)
}

// endLine turns the last separator of a line that starts at start into a line end.
func endLine(b []byte, start int) []byte {
	if len(b) == start {
		return append(b, '\n')
	}
	b[len(b)-1] = '\n'
	return b
}
