package edgelist

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// none is the number of a column that is absent.
const none = layout.None

// A pick is where an attribute's value stands: in a column, or under a key of
// networkx's dictionary.
type pick struct {
	column int
	key    string
}

// A list is a layout, and what is taken from each of its rows.
type list struct {
	*layout.TableLayout
	draft.Request
	firstLine int // of the first edge

	attrs   draft.Attrs
	columns []*draft.Attr // by column; nil for one that is no attribute
	colours []pick
	tests   []pick // beside Where
	split   *pick  // nil unless SplitBy is set
	label   int    // the column that alone colours the edges, or none
	ties    int    // a column that may say whether there is an edge at all, or none
	dynamic bool   // the rows are KONECT's additions and removals
}

func (l *list) noticef(format string, args ...any) {
	l.Notices = append(l.Notices, fmt.Sprintf(format, args...))
}

// newList names the attributes, and finds those that were asked for.
func newList(shape *layout.TableLayout, req draft.Request) (*list, error) {
	l := &list{TableLayout: shape, Request: req, label: none, ties: none, columns: make([]*draft.Attr, shape.Width)}
	if len(l.Rows) > 0 {
		l.firstLine = l.Rows[0].Line
	}
	l.dynamic = slices.Contains(l.KONECT(), "dynamic") && l.Width > 2
	for i := range l.columns {
		if i == l.Layers[0] && l.Header == nil {
			l.columns[i] = l.attrs.Named("layer")
		} else if l.IsAttribute(i) {
			l.columns[i] = l.attrs.Named(l.Name(i))
			l.columns[i].Obeyed = l.dynamic && (i == 2 || i == 3)
			if !slices.ContainsFunc(l.Rows, func(r table.Row) bool { return !text.IsNumber(r.Cell(i)) && bit([]byte(r.Cell(i))) == notBit }) {
				l.columns[i].Declare(draft.Number)
			}
		}
	}
	if err := l.pickColours(); err != nil {
		return nil, err
	}
	if err := l.pickSplit(); err != nil {
		return nil, err
	}
	for _, c := range l.Where {
		p, err := l.pick("--where", c.Attr)
		if err != nil {
			return nil, err
		}
		l.tests = append(l.tests, p)
	}
	if len(l.colours) == 1 && l.colours[0].key == "" && l.Layers[1] == none {
		l.label = l.colours[0].column
	}
	l.findTies()
	return l, nil
}

func (l *list) pickColours() error {
	switch {
	case len(l.Attrs) > 0:
		for _, name := range l.Attrs {
			p, err := l.pick("--edge-attr", name)
			if err != nil {
				return err
			}
			l.colours = append(l.colours, p)
		}
	case l.Asked() && (l.Dictionary != none || l.weight() != none):
		p, err := l.pick("--edge-attr", draft.Weight)
		l.colours = []pick{p}
		return err
	case l.Asked():
		attr, err := l.attrs.Numeric(l.Colouring)
		l.colours = []pick{{column: slices.Index(l.columns, attr)}}
		return err
	case l.Layers[0] != none && !l.Plain:
		l.colours = []pick{{column: l.Layers[0]}}
	}
	return nil
}

// weight returns the column that follows the ends in a list that does not name it.
func (l *list) weight() int {
	next := max(l.Target, l.Layers[1]) + 1
	if (l.Header == nil || l.Commented && l.attrs.Find(draft.Weight) == nil && l.attrs.Find("sign") == nil) && next < l.Width && (l.Target == 1 || l.Layers[0] != none) {
		return next
	}
	return none
}

// pick finds the attribute that a flag names.
func (l *list) pick(flag, name string) (pick, error) {
	_, numbered := text.Natural(name)
	switch word := strings.ToLower(name); {
	case l.Dictionary != none && !numbered:
		return pick{none, name}, nil
	case word == draft.Weight && l.weight() != none:
		return pick{column: l.weight()}, nil
	case word == "layer" && l.Layers[0] != none:
		return pick{column: l.Layers[0]}, nil
	case (l.Header == nil || l.Commented) && l.Source == 0 && l.Target == 2 && table.OneOf(word, "relation interaction type") && l.attrs.Find(name) == nil:
		return pick{column: 1}, nil
	}
	column, err := l.Column(flag, name)
	return pick{column: column}, err
}

// word returns what a flag would call an attribute.
func (l *list) word(p pick) string {
	if p.key != "" {
		return p.key
	} else if name := l.Name(p.column); name != layout.ColumnName(p.column) {
		return name
	}
	return strconv.Itoa(p.column + 1)
}

// findTies looks for a column of zeros and ones that may say whether there is a tie:
// one that is named so, or that is the only attribute and no colour, or in which
// vertices are listed against themselves with a 0, as in a table of all pairs.
func (l *list) findTies() {
	for i, attr := range l.columns {
		if attr == nil || l.dynamic || l.split != nil && i == l.split.column || i == l.Layers[0] || slices.Contains(l.tests, pick{column: i}) ||
			slices.ContainsFunc(l.Rows, func(r table.Row) bool { return bit([]byte(r.Cell(i))) == notBit }) {
			continue
		}
		named := table.OneOf(table.Word(attr.Name), `tie ties tied edge link linked connected connection adjacent exists present
			friend friends friendship weight value interacts isedge hasedge islink`)
		if named || len(l.attrs.List) == 1 && len(l.colours) == 0 || slices.ContainsFunc(l.Rows, func(r table.Row) bool {
			return r.Cell(l.Source) == r.Cell(l.Target) && bit([]byte(r.Cell(i))) == zeroBit && (len(l.colours) == 0 || l.Header != nil)
		}) {
			l.ties = i
			return
		}
	}
}

// What a column of ties may hold.
const (
	zeroBit = 1 << iota
	oneBit
	notBit
)

// bit returns which of those a value is, or 0 if it is missing.
func bit(value []byte) uint8 {
	switch string(value) {
	case "0", "0.0", "false", "False", "FALSE":
		return zeroBit
	case "1", "1.0", "true", "True", "TRUE":
		return oneBit
	case "", draft.Missing:
		return 0
	}
	return notBit
}

// warnOfTies warns if the whole of that column had only zeros and ones, and some zeros.
func (l *list) warnOfTies(workers []*worker) {
	var bits uint8
	for _, w := range workers {
		bits |= w.bits
	}
	if l.ties != none && bits&^oneBit == zeroBit {
		name := l.word(pick{column: l.ties})
		l.noticef(draft.Warning+"column %s holds only zeros and ones, and its rows with 0 are read as edges too; if 0 means no tie, pass --where %s",
			text.Plain(name), text.Argument(name+"=1"))
	}
}

// roles returns the name and the role of each column.
func (l *list) roles() (roles [][2]string) {
	for i, attr := range l.columns {
		role := "unused"
		switch {
		case i == l.Source && l.Joined:
			role = "source and target"
		case i == l.Source:
			role = "source"
		case i == l.Target:
			role = "target"
		case i == l.Kind:
			role = "direction"
		case i == l.Dictionary:
			role = "attributes"
		case l.dynamic && (i == 2 || i == 3):
			role = []string{"addition or removal", "time"}[i-2]
		case i == l.Layers[0] || i == l.Layers[1]:
			role = "layer"
		case attr != nil:
			role = "attribute"
		case i == 0:
			role = "row name"
		}
		if slices.Contains(l.colours, pick{column: i}) {
			role += ", colour"
		}
		if slices.Contains(l.tests, pick{column: i}) {
			role += ", condition"
		}
		roles = append(roles, [2]string{l.Name(i), role})
	}
	return roles
}
