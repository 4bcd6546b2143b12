package layout

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

func (t *survey) every(test func(table.Row) bool) bool {
	return !slices.ContainsFunc(t.Sample.Rows, func(r table.Row) bool { return !test(r) })
}

func last(r table.Row) string { return r.Fields[len(r.Fields)-1] }

func isNatural(s string) bool {
	_, ok := text.Natural(s)
	return ok
}

func naturals(fields []string) bool {
	return !slices.ContainsFunc(fields, func(s string) bool { return !isNatural(s) })
}

// tve: each line starts a graph, or declares a numbered vertex or an edge between two.
func (t *survey) tve() fit {
	seen := make(map[string]bool)
	return when(t.every(func(r table.Row) bool {
		switch key := r.Fields[0]; key {
		case "t":
			seen[key] = true
			return len(seen) == 1 || seen["v"]
		case "v":
			seen[key] = true
			return isNatural(r.Cell(1))
		case "x":
			return seen["t"]
		case "e":
			seen[key] = true
			return seen["v"] && isNatural(r.Cell(1)) && isNatural(r.Cell(2))
		}
		return false
	}) && seen["v"] && (seen["t"] || seen["e"] || !t.Sample.Whole && len(t.first.Fields) > 2), marked)
}

// gin: the number of graphs; for each, "vertices class"; for each vertex, its tag,
// its degree and so many neighbours.
func (t *survey) gin() fit {
	graphs, ok := text.Natural(t.first.Fields[0])
	if !ok || len(t.first.Fields) != 1 || len(t.Sample.Rows) < 3 {
		return unfit
	}
	var order, left int64
	for _, r := range t.Sample.Rows[1:] {
		if left == 0 {
			if order, ok = text.Natural(r.Fields[0]); !ok || len(r.Fields) != 2 || graphs == 0 {
				return unfit
			}
			graphs, left = graphs-1, order
			continue
		}
		degree, ok := text.Natural(r.Cell(1))
		left--
		if !ok || degree > int64(len(r.Fields)-2) || slices.ContainsFunc(r.Fields[2:2+degree], func(s string) bool {
			v, ok := text.Natural(s)
			return !ok || v >= order
		}) {
			return unfit
		}
	}
	// A file that is cut short deserves that reader's message, unless it could be pairs.
	ragged := !t.every(func(r table.Row) bool { return len(r.Fields) <= 2 })
	return when(graphs == 0 && left == 0 || ragged && len(t.Sample.Rows) > 4, marked)
}

// orca: ORCA's usual endings, and a first number above all the vertices. Under other
// names, its size line is found by package edgelist.
func (t *survey) orca() fit {
	return when(table.OneOf(t.opts.Ending, "in orca") && !t.opts.Header && !t.opts.NoHeader && t.opts.Delimiter == 0 &&
		len(t.opts.Attributes) == 0 && startsWithSizes(t.Sample.Rows), marked)
}

// startsWithSizes reports whether the first of two numbers exceeds all in the other rows.
func startsWithSizes(rows []table.Row) bool {
	n, ok := text.Natural(rows[0].Fields[0])
	return ok && len(rows[0].Fields) == 2 && !slices.ContainsFunc(rows[1:], func(r table.Row) bool {
		u, okU := text.Natural(r.Cell(0))
		v, okV := text.Natural(r.Cell(1))
		return !okU || !okV || max(u, v) >= n
	})
}

func (t *survey) tgf() fit { return when(t.opts.Ending == "tgf", marked) }

func (t *survey) gdf() fit {
	return when(strings.HasPrefix(strings.ToLower(t.first.Fields[0]), "nodedef>"), marked)
}

// dot: after any comments, a keyword and then an opening brace.
func (t *survey) dot() fit {
	if lead := t.first.Fields[0]; !strings.HasPrefix(lead, "/") && !strings.Contains(strings.ToLower(lead), "graph") && !strings.EqualFold(lead, "strict") {
		return unfit
	}
	var lines []string
	for _, r := range t.Sample.Rows {
		if line := strings.Join(r.Fields, " "); !strings.HasPrefix(line, "//") {
			lines = append(lines, line)
		}
	}
	body := strings.ToLower(strings.Join(lines, " "))
	for strings.HasPrefix(body, "/*") {
		_, body, _ = strings.Cut(body, "*/")
		body = strings.TrimSpace(body)
	}
	head, _, opens := strings.Cut(body, "{")
	words := strings.Fields(head)
	return when(opens && len(words) > 0 && len(words) < 10 && table.OneOf(words[0], "graph digraph strict"), marked)
}

// dl: the word DL, and then the number of vertices as n=5.
func (t *survey) dl() fit {
	var start string
	for _, r := range t.Sample.Rows[:min(2, len(t.Sample.Rows))] {
		start += strings.ToLower(strings.Join(r.Fields[:min(4, len(r.Fields))], ""))
	}
	return when(strings.HasPrefix(start, "dl") && (strings.Contains(start, "n=") || strings.Contains(start, "nr=")), marked)
}

// dimacs: after any comments, a problem line above lines that start with a letter for their kind.
func (t *survey) dimacs() fit {
	rows := t.Sample.Rows
	for len(rows) > 0 && rows[0].Fields[0] == "c" {
		rows = rows[1:]
	}
	return when(len(rows) > 1 && len(rows[0].Fields) == 4 && rows[0].Fields[0] == "p" && !text.IsNumber(rows[0].Fields[1]) &&
		naturals(rows[0].Fields[2:]) && table.OneOf(rows[1].Cell(0), "a c e n"), marked)
}

// metis: "vertices edges", and then for each vertex a line of just its neighbours,
// from 1. So whoever is listed on line v lists v in turn.
func (t *survey) metis() fit {
	rows := t.Sample.Rows[1:]
	order, _ := text.Natural(t.first.Fields[0])
	if len(t.first.Fields) < 2 || len(t.first.Fields) > 4 || len(rows) < 4 || int64(len(rows)) > order || !t.every(func(r table.Row) bool { return naturals(r.Fields) }) {
		return unfit
	}
	// A third number says in its last digits whether vertices and edges have weights.
	weights, _ := text.Natural(t.first.Cell(2))
	each, _ := text.Natural(cmp.Or(t.first.Cell(3), "1"))
	mutual, entries, lead, step := 0, 0, weights/10%10*min(each, 100), 1+int(weights%10)
	lists := make(map[int64][]string) // by vertex, as an empty line is an isolated one
	for _, r := range rows {
		v := int64(r.Line - t.first.Line)
		for i := int(lead); i < len(r.Fields); i += step {
			lists[v] = append(lists[v], r.Fields[i])
		}
	}
	for v, list := range lists {
		for _, name := range list {
			u, _ := text.Natural(name)
			entries++
			if u < 1 || u > order || u == v || lists[u] != nil && !slices.Contains(lists[u], strconv.FormatInt(v, 10)) {
				return unfit
			} else if lists[u] != nil {
				mutual++
			}
		}
	}
	if t.Sample.Whole {
		return when(entries > 0 && t.first.Fields[1] == strconv.Itoa(entries/2) && mutual == entries, marked)
	}
	return when(mutual > 10 && 2*mutual > entries || t.shapes() > 2, marked)
}

// lgl: "# vertex" above its neighbours, one a line, with or without a weight.
func (t *survey) lgl() fit {
	heads := slices.Concat(t.Sample.Comments, t.Sample.Remarks)
	if len(t.Sample.Comments) == 0 || !t.every(func(r table.Row) bool { return len(r.Fields) == 1 || len(r.Fields) == 2 && text.IsNumber(last(r)) }) ||
		slices.ContainsFunc(heads, func(c string) bool { return c[0] != '#' || len(strings.Fields(c[1:])) != 1 }) {
		return unfit
	}
	if t.opts.Ending == "lgl" || len(heads) > 1 && len(t.Sample.Remarks) > 0 && t.opts.Ending != "adjlist" &&
		!t.every(func(r table.Row) bool { return text.IsInteger(r.Cell(1)) }) {
		return marked
	}
	return when(slices.ContainsFunc(t.Sample.Remarks, func(c string) bool { return t.set(0)[strings.TrimSpace(c[1:])] }), possible)
}

// multiline: "vertex degree" above so many lines of "neighbour {attributes}".
func (t *survey) multiline() fit {
	var left, neighbours int64
	return when(t.every(func(r table.Row) (ok bool) {
		if left > 0 {
			left, neighbours = left-1, neighbours+1
			return strings.HasPrefix(r.Cell(1), "{")
		}
		left, ok = text.Natural(last(r))
		return ok && len(r.Fields) == 2
	}) && neighbours > 0, marked)
}

func (t *survey) nTriples() fit {
	return when(t.every(func(r table.Row) bool {
		return len(r.Fields) >= 4 && last(r) == "." && strings.HasPrefix(r.Fields[1], "<")
	}), marked)
}

func (t *survey) tntp() fit {
	return when(strings.HasPrefix(strings.Join(t.first.Fields, " "), "<NUMBER OF "), marked)
}

// turtle: a declaration of a prefix or a base, with its address in angle brackets.
func (t *survey) turtle() fit {
	words := strings.Fields(strings.Join(t.first.Fields, " "))
	return when(len(words) > 1 && table.OneOf(strings.ToLower(words[0]), "@prefix @base prefix base") && strings.Contains(strings.Join(words, " "), "<"), marked)
}

// molecules: the version at the end of a molfile's line of counts, a record of MOL2, or the atoms of PDB.
func (t *survey) molecules() fit {
	return when(t.opts.Ending == "pdb" && table.OneOf(t.first.Cell(0), "HEADER ATOM HETATM REMARK COMPND CRYST1 MODEL TITLE") ||
		slices.ContainsFunc(t.Sample.Rows[:min(4, len(t.Sample.Rows))], func(r table.Row) bool {
			words := strings.Fields(strings.Join(r.Fields, " "))
			return len(words) > 3 && table.OneOf(words[len(words)-1], "V2000 V3000") || strings.HasPrefix(r.Fields[0], "@<TRIPOS>")
		}), marked)
}

// sections: multinet's type, or comments that start a list of vertices or layers and then one of edges.
func (t *survey) sections() fit {
	has := func(comments []string, words string) bool {
		return slices.ContainsFunc(comments, func(c string) bool { return table.OneOf(table.Word(c), words) })
	}
	comments := slices.Concat(t.Sample.Comments, t.Sample.Remarks)
	return when(has(comments, "typemultiplex typemultilayer actorattributes") || t.opts.Ending == "mpx" && has(comments, "layers actors") ||
		has(comments, "layers actors vertices nodes") && has(t.Sample.Remarks, "edges"), marked)
}

// brackets: a bracket opens in the first field of each row, and closes in the last.
func (t *survey) brackets() fit {
	return when(t.every(func(r table.Row) bool {
		name := strings.TrimPrefix(r.Cell(0), "[")
		return (strings.HasPrefix(name, "(") && !strings.Contains(name, ")") || strings.HasPrefix(r.Cell(0), "[") && !strings.Contains(name, "]")) &&
			strings.ContainsAny(last(r), ")]")
	}), marked)
}

// colons: the first field of each row ends in a colon, and the second does not.
func (t *survey) colons() fit {
	return when(len(t.Sample.Rows) > 1 && t.every(func(r table.Row) bool {
		return strings.HasSuffix(r.Cell(0), ":") && !strings.HasSuffix(r.Cell(1), ":")
	}), marked)
}
