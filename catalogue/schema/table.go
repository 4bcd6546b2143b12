package schema

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"orbitcat/catalogue/escape"
	"orbitcat/catalogue/graphlet"
)

const (
	// noTarget in place of a target makes a row name a label that has no edges.
	noTarget = "(none)"
	// missing is the label that a host's reader gives to an empty value.
	missing = "NA"

	maxTableBytes = 256 << 20
	headings      = `"source target" or "source edge target"`
)

// A row holds the labels of a kind of edge, indexed by role.
type row [3]string

const (
	source = iota
	target
	edge
)

// Read reads a table with the header "source target" or "source edge target",
// and a row of labels for each kind of edge. The header shows whether tabs,
// commas, semicolons or spaces part the fields; comments that start with # may
// come before it. Labels become colours in the order that a host's labels do.
// An error gives the line.
func Read(r io.Reader, directed bool) (*Schema, error) {
	return ReadNoting(r, directed, func(string) {})
}

// ReadNoting is Read, and calls unused with the heading of each further column.
func ReadNoting(r io.Reader, directed bool, unused func(heading string)) (*Schema, error) {
	text, err := io.ReadAll(io.LimitReader(transform.NewReader(r, unicode.BOMOverride(encoding.Nop.NewDecoder())), maxTableBytes+1))
	if err != nil {
		return nil, err
	}
	if len(text) > maxTableBytes {
		return nil, fmt.Errorf("it has over %d MB, which is too much for a schema", maxTableBytes>>20)
	}
	if !bytes.ContainsRune(text, '\n') {
		text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	}
	t := table{lines: strings.SplitAfter(string(text), "\n")}
	if err := t.read(); err != nil {
		return nil, fmt.Errorf("line %d: %w", t.line, err)
	}
	for _, heading := range t.unused {
		unused(heading)
	}
	vertexLabels, vertexColours := colours(t.labels[0], 0)
	edgeLabels, edgeColours := colours(t.labels[1], 1)
	edges := make([]Edge, len(t.rows))
	for i, r := range t.rows {
		edges[i] = Edge{vertexColours[r[source]], vertexColours[r[target]], max(edgeColours[r[edge]], 1)}
	}
	return New(vertexLabels, edgeLabels, directed, edges)
}

// A table is a schema's text, as far as it has been read.
type table struct {
	lines  []string
	line   int      // the one being read, from 1
	roles  []int    // of the columns; -1 for one that is not used
	unused []string // the headings of those
	rows   []row
	labels [2]map[string]bool // of vertices, and of edges
}

func (t *table) read() error {
	for i, line := range t.lines {
		t.line = i + 1
		if !utf8.ValidString(line) || strings.ContainsRune(line, 0) {
			return errors.New("this is not UTF-8 text; save the schema as that")
		}
	}
	first := slices.IndexFunc(t.lines, func(line string) bool {
		line = strings.Trim(line, " \t\r\n,;")
		return line != "" && line[0] != '#'
	})
	if first < 0 {
		t.line = 1
		return errors.New("the schema is empty: it needs the header " + headings + ", and a row for each kind of edge")
	}
	t.labels = [2]map[string]bool{{}, {}}
	r := csv.NewReader(strings.NewReader(strings.Join(t.lines[first:], "")))
	r.FieldsPerRecord, r.Comma = -1, ' '
	if at := strings.IndexAny(strings.TrimSpace(t.lines[first]), "\t,;"); at >= 0 {
		r.Comma = rune(strings.TrimSpace(t.lines[first])[at])
	}
	r.TrimLeadingSpace = r.Comma != '\t'
	for {
		fields, err := r.Read()
		if parse := (*csv.ParseError)(nil); errors.As(err, &parse) {
			t.line = first + parse.StartLine
			return fmt.Errorf("%w; put a label that has a quote in quotes, and double its own", parse.Err)
		} else if err != nil {
			break
		}
		for i := len(fields) - 1; i >= 0; i-- {
			line, column := r.FieldPos(i)
			if t.line = first + line; !strings.HasPrefix(t.lines[t.line-1][column-1:], `"`) {
				fields[i] = strings.TrimSpace(fields[i])
			}
		}
		if err := t.add(fields); err != nil {
			return err
		}
	}
	if len(t.labels[0]) == 0 {
		return errors.New("no row follows the header")
	}
	return nil
}

// add takes the header or a row.
func (t *table) add(fields []string) error {
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	switch {
	case len(fields) == 0:
		return nil
	case t.roles == nil:
		for _, name := range fields {
			t.roles = append(t.roles, slices.Index([]string{source: "source", target: "target", edge: "edge"}, strings.ToLower(name)))
			if t.roles[len(t.roles)-1] < 0 {
				t.unused = append(t.unused, name)
			}
		}
		sorted := slices.Sorted(slices.Values(t.roles))[len(t.unused):]
		if !slices.Equal(sorted, []int{source, target}) && !slices.Equal(sorted, []int{source, target, edge}) {
			return fmt.Errorf("the header is %.60q, but must be %s", strings.Join(fields, " "), headings)
		}
		return nil
	case len(fields) > len(t.roles) || slices.ContainsFunc(t.roles[len(fields):], func(role int) bool { return role >= 0 }):
		return fmt.Errorf("the header has %d fields, but this row has %d", len(t.roles), len(fields))
	}
	var r row
	for i, field := range fields {
		if role := t.roles[i]; role >= 0 && field == "" {
			return fmt.Errorf("field %d is empty; the label of a missing value is %s", i+1, missing)
		} else if role >= 0 {
			r[role] = unescaped(field)
		}
	}
	if r[source] == noTarget {
		return fmt.Errorf("%s can stand only for the target of a label without edges", noTarget)
	}
	t.labels[0][r[source]] = true
	if r[target] != noTarget {
		t.rows, t.labels[0][r[target]] = append(t.rows, r), true
		if r[edge] != "" {
			t.labels[1][r[edge]] = true
		}
	}
	if max(len(t.labels[0]), len(t.labels[1])) > graphlet.MaxColours {
		return fmt.Errorf("there may be at most %d vertex labels, and as many edge labels", graphlet.MaxColours)
	}
	return nil
}

// unescaped returns the label that Write would give as a field, or else the field itself.
func unescaped(field string) string {
	if !strings.Contains(field, `\`) {
		return field
	}
	if label := string(escape.Undo([]byte(field), false)); escape.Text(label, false) == field {
		return label
	}
	return field
}

// colours sorts labels, by value if all are numbers and with the missing one
// last, and numbers them from first.
func colours(set map[string]bool, first int) (labels []string, colour map[string]uint16) {
	values, numbers := make(map[string]float64), true
	for label := range set {
		if label != missing {
			value, err := strconv.ParseFloat(label, 64)
			labels, values[label], numbers = append(labels, label), value, numbers && err == nil && !math.IsNaN(value)
		}
	}
	if !numbers {
		clear(values)
	}
	slices.SortFunc(labels, func(a, b string) int { return cmp.Or(cmp.Compare(values[a], values[b]), cmp.Compare(a, b)) })
	if set[missing] {
		labels = append(labels, missing)
	}
	colour = make(map[string]uint16)
	for i, label := range labels {
		colour[label] = uint16(first + i)
	}
	return labels, colour
}

// Write writes the tab-separated table that Read reads. A vertex label without
// edges gets a row whose target is "(none)". A control character becomes \xNN.
func (s *Schema) Write(w io.Writer) error {
	if slices.Contains(s.vertexLabels, noTarget) {
		return fmt.Errorf("a vertex has the label %s, which a schema keeps for the target of a label without edges", noTarget)
	}
	var text []byte
	add := func(labels ...string) {
		if len(s.edgeLabels) == 0 {
			labels = slices.Delete(labels, 1, 2)
		}
		for _, label := range labels {
			label = escape.Text(label, false)
			if strings.ContainsAny(label, "\"\t\r\n") || strings.TrimSpace(label) != label {
				label = `"` + strings.ReplaceAll(label, `"`, `""`) + `"`
			}
			text = append(append(text, label...), '\t')
		}
		text[len(text)-1] = '\n'
	}
	add("source", "edge", "target")
	joined := make([]bool, len(s.vertexLabels))
	for _, e := range s.edges {
		label := ""
		if len(s.edgeLabels) > 0 {
			label = s.edgeLabels[e.Colour-1]
		}
		add(s.vertexLabels[e.Source], label, s.vertexLabels[e.Target])
		joined[e.Source], joined[e.Target] = true, true
	}
	for colour, label := range s.vertexLabels {
		if !joined[colour] {
			add(label, noTarget, noTarget)
		}
	}
	_, err := w.Write(text)
	return err
}
