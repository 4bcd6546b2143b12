package edgelist

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/bulk"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// A chunk is the edges of one block. An end is the value of a name that is a
// plain decimal, or else the complement of the name's number in its worker.
type chunk struct {
	worker *worker
	edges  []draft.Edge
	twoWay []int
	lines  int
	err    error // its line counts from the start of the block

	hidden, hiddenLine int // comments shaped like rows, and the line of the first
}

// A worker parses blocks. It numbers names and labels for itself alone, so that
// workers share nothing.
type worker struct {
	*layout
	stream   *text.Stream
	splitter table.Splitter
	fast     bool   // numberLines understands the layout
	columns  int    // the most that a row has had, or may have
	top      uint32 // the largest decimal name
	spare    []draft.Edge
	names    draft.Interner
	keys     draft.Interner // of dictionaries
	labels   draft.Labeller
	recent   [256]struct {
		key   uint64
		label uint16
	}
}

func newWorker(l *layout, s *text.Stream) *worker {
	return &worker{
		layout: l, stream: s, splitter: table.Splitter{Dialect: l.Dialect}, columns: l.width,
		labels: draft.Labeller{Sign: l.sign},
		fast:   l.source == 0 && l.target == 1 && (l.label == none || l.label > 1) && l.kind == none && l.dictionary == none,
	}
}

// parse reads a raw block into c. It returns the end of the block if that is a
// row whose quoted field goes on in the next.
func (w *worker) parse(data []byte, last bool, c *chunk) (unread []byte) {
	c.worker = w
	if lines := bytes.Count(data, []byte{'\n'}) + 1; lines > cap(w.spare) {
		w.spare = bulk.Make[draft.Edge](lines)[:0]
	}
	c.edges, w.spare = w.spare, nil
	defer func() {
		if len(c.edges) < cap(c.edges)/2 { // empty lines and comments must not hold memory
			c.edges, w.spare = append([]draft.Edge(nil), c.edges...), c.edges[:0]
		}
	}()
	for clean := false; len(data) > 0; {
		if w.fast && data[0]-'0' <= 9 {
			if data = w.numberLines(data, c); len(data) == 0 {
				break
			}
		}
		if !clean { // what the fast path takes needs no cleaning
			if data, c.err = w.stream.Clean(data, c.lines+1); c.err != nil {
				return nil
			}
			clean = true
		}
		rest, lines, err := w.splitter.Split(data)
		if err == nil {
			err = w.row(c)
		} else if w.splitter.MayClose(err, data, last) {
			return data
		}
		if err != nil {
			c.err = text.Errorf(c.lines+1, "%w", err)
			return nil
		}
		data = rest
		c.lines += lines
	}
	return nil
}

// row adds the row that was just split.
func (w *worker) row(c *chunk) error {
	fields := w.splitter.Fields
	if len(fields) == 0 {
		w.noteComment(c)
		return nil
	}
	cell := func(i int) []byte {
		if uint(i) < uint(len(fields)) {
			return fields[i]
		}
		return nil
	}
	from, to := cell(w.source), cell(w.target)
	if w.header != nil && string(from) == w.header[w.source] &&
		slices.EqualFunc(fields, w.header, func(f []byte, h string) bool { return string(f) == h }) {
		return nil // files that were joined repeat their header
	}
	if w.joined {
		var ok bool
		if from, to, ok = cutJoined(from); !ok {
			return fmt.Errorf("%s is not of the form \"source (type) target\"", text.Quote(cell(w.source)))
		}
	}
	if len(from) == 0 || len(to) == 0 || len(fields) > w.columns {
		if err := w.checkShape(fields, from, to); err != nil {
			return err
		}
	}
	e := draft.Edge{From: w.end(from), To: w.end(to)}
	value := cell(w.label)
	var err error
	if w.dictionary != none {
		if value, err = w.lookUp(cell(w.dictionary), value); err != nil {
			return err
		}
	}
	if w.label != none || w.key != "" {
		if e.Colour, err = w.labelOf(value); err != nil {
			return err
		}
	}
	if w.kind != none {
		switch kind := cell(w.kind); {
		case bytes.EqualFold(kind, []byte("undirected")), bytes.EqualFold(kind, []byte("mutual")):
			c.twoWay = append(c.twoWay, len(c.edges))
		case !bytes.EqualFold(kind, []byte("directed")):
			return fmt.Errorf("the type %s is neither Directed nor Undirected", text.Quote(kind))
		}
	}
	c.edges = append(c.edges, e)
	return nil
}

// checkShape judges a row that lacks an end or is wider than any before.
func (w *worker) checkShape(fields [][]byte, from, to []byte) error {
	switch {
	case len(fields) == 1:
		return fmt.Errorf("an edge needs a source and a target, but there is only one field, %s (--nodes adds isolated vertices, --delimiter sets the delimiter)", text.Quote(fields[0]))
	case len(from) == 0:
		return fmt.Errorf("the source, in column %d, is missing", w.source+1)
	case len(to) == 0:
		return fmt.Errorf("the target, in column %d, is missing", w.target+1)
	case len(fields) > table.MaxColumns:
		return table.ErrTooWide
	case w.closed:
		return fmt.Errorf("there are %d fields where the table has %d columns; a name that holds the delimiter needs quotes", len(fields), w.width)
	}
	w.columns = len(fields)
	return nil
}

// noteComment counts a comment that could be an edge from a name such as #tag.
func (w *worker) noteComment(c *chunk) {
	comment := w.splitter.Comment
	if len(comment) < 2 || comment[1] <= ' ' {
		return
	}
	trial := table.Splitter{Dialect: w.Dialect}
	if _, _, err := trial.Split(comment[1:]); err == nil && len(trial.Fields) == w.width {
		if c.hidden++; c.hidden == 1 {
			c.hiddenLine = c.lines + 1
		}
	}
}

func (w *worker) end(name []byte) int32 {
	if value, ok := adjacency.Decimal(name); ok {
		w.top = max(w.top, value)
		return int32(value)
	}
	return ^w.names.Number(name)
}

// cutJoined splits Cytoscape's "source (type) target".
func cutJoined(name []byte) (from, to []byte, ok bool) {
	from, rest, opens := bytes.Cut(name, []byte(" ("))
	_, to, closes := bytes.Cut(rest, []byte(") "))
	return from, to, opens && closes && !bytes.Contains(to, []byte(") "))
}

// lookUp notes the keys of a Python dictionary, and returns the value of the
// one that colours the edges, or otherwise if there is no such key.
func (w *worker) lookUp(dictionary, otherwise []byte) ([]byte, error) {
	if len(dictionary) == 0 {
		return otherwise, nil
	}
	if len(dictionary) < 2 || dictionary[0] != '{' || dictionary[len(dictionary)-1] != '}' {
		return nil, fmt.Errorf("expected attributes in braces, but found %s", text.Quote(dictionary))
	}
	for rest := bytes.TrimSpace(dictionary[1 : len(dictionary)-1]); len(rest) > 0; {
		key, after, found := cutLiteral(rest, ':')
		if !found {
			return nil, errors.New("the attributes in braces are not pairs of the form 'key': value")
		}
		var value []byte
		value, rest, _ = cutLiteral(after, ',')
		if w.keys.Number(key); string(key) == w.key {
			otherwise = value
		}
	}
	return otherwise, nil
}

// cutLiteral cuts Python source at the first sep outside quotes and brackets,
// and returns the literal before it as plain text.
func cutLiteral(source []byte, sep byte) (literal, rest []byte, found bool) {
	depth, quote := 0, byte(0)
	literal = source
	for i := 0; i < len(source) && !found; i++ {
		switch c := source[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == sep && depth == 0:
			literal, rest, found = source[:i], bytes.TrimSpace(source[i+1:]), true
		}
	}
	literal = bytes.TrimSpace(literal)
	if open := bytes.IndexByte(literal, '('); open > 0 && bytes.HasPrefix(literal, []byte("np.")) {
		literal = bytes.TrimSuffix(literal[open+1:], []byte{')'}) // np.float64(0.5)
	}
	switch n := len(literal); {
	case string(literal) == "None", string(literal) == "nan":
		literal = nil
	case n >= 2 && (literal[0] == '\'' || literal[0] == '"') && literal[n-1] == literal[0]:
		literal = literal[1 : n-1]
	}
	return literal, rest, found
}

func hasQuote(block []byte) bool { return bytes.IndexByte(block, '"') >= 0 }
