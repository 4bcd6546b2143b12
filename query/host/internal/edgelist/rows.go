package edgelist

import (
	"bytes"
	"fmt"
	"slices"

	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
	"orbitcat/query/internal/bulk"
)

// A chunk is the edges of one block. An end is the value of a name that is a
// plain decimal, or else the complement of the name's number in its worker.
type chunk struct {
	worker *worker
	edges  []draft.Edge
	twoWay []int
	mutual bool
	events []event      // beside edges, in a dynamic list
	split  draft.Column // beside edges
	lines  int
	err    error // its line counts from the start of the block

	hidden, hiddenLine int // comments shaped like rows, and the line of the first
}

// A worker parses blocks. It numbers names and labels for itself alone, so that
// workers share nothing.
type worker struct {
	*list
	stream   *text.Stream
	splitter table.Splitter
	fast     bool   // numberLines understands the layout
	widest   int    // the most columns that a row has had, or may have
	top      uint32 // the largest decimal name
	spare    []draft.Edge
	names    draft.Interner
	keys     draft.Interner // of dictionaries
	labels   draft.Labeller
	entries  [][2][]byte // of the row's dictionary
	values   [][]byte    // that colour the row
	bits     uint8       // what the column of ties has held
	recent   [256]struct {
		key   uint64
		label uint16
	}
}

func newWorker(l *list, s *text.Stream) *worker {
	return &worker{
		list: l, stream: s, splitter: table.Splitter{Dialect: l.Dialect}, widest: l.Width,
		labels: draft.Labeller{Colouring: l.Colouring},
		fast: l.Source == 0 && l.Target == 1 && (len(l.colours) == 0 || l.label > 1) && l.Kind == none && l.Dictionary == none &&
			len(l.tests) == 0 && !l.dynamic && !l.Inspect && l.split == nil,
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
	from, to := w.cell(w.Source), w.cell(w.Target)
	if w.Header != nil && string(from) == w.Header[w.Source] &&
		slices.EqualFunc(fields, w.Header, func(f []byte, h string) bool { return string(f) == h }) {
		return nil // files that were joined repeat their header
	}
	if w.Joined {
		var ok bool
		if from, to, ok = layout.CutJoined(from); !ok {
			return fmt.Errorf("%s is not of the form \"source (type) target\"", text.Quote(w.cell(w.Source)))
		}
	}
	if len(from) == 0 || len(to) == 0 || len(fields) > w.widest {
		if err := w.checkShape(fields, from, to); err != nil {
			return err
		}
	}
	colour, err := w.rowColour()
	if err != nil {
		return err
	}
	if w.split != nil {
		c.split.Append(w.value(*w.split))
	}
	if w.dynamic {
		if err := c.addEvent(w.cell(2), w.cell(3)); err != nil {
			return err
		}
	}
	if w.Kind != none {
		switch kind := w.cell(w.Kind); {
		case bytes.EqualFold(kind, []byte("undirected")), bytes.EqualFold(kind, []byte("mutual")):
			c.twoWay, c.mutual = append(c.twoWay, len(c.edges)), c.mutual || len(kind) == len("mutual")
		case !bytes.EqualFold(kind, []byte("directed")):
			return fmt.Errorf("the type %s is neither Directed nor Undirected", text.Quote(kind))
		}
	}
	c.edges = append(c.edges, draft.Edge{From: w.end(from), To: w.end(to), Colour: colour})
	return nil
}

// rowColour returns the number of the row's label, or Excluded if it fails a condition.
func (w *worker) rowColour() (colour uint16, err error) {
	if w.label != none && w.tests == nil && w.Dictionary == none && !w.Inspect {
		if colour, err = w.labelOf(w.cell(w.label)); err != nil {
			return 0, w.Explain(err, "edge", w.word(w.colours[0]))
		}
	} else if w.colours != nil || w.tests != nil || w.Dictionary != none || w.Inspect {
		colour, err = w.attributes()
	}
	if w.ties != none && colour != draft.Excluded {
		w.bits |= bit(w.cell(w.ties))
	}
	return colour, err
}

func (w *worker) cell(i int) []byte {
	if fields := w.splitter.Fields; uint(i) < uint(len(fields)) {
		return fields[i]
	}
	return nil
}

// checkShape judges a row that lacks an end or is wider than any before.
func (w *worker) checkShape(fields [][]byte, from, to []byte) error {
	switch {
	case len(fields) == 1:
		return fmt.Errorf("an edge needs a source and a target, but there is only one field, %s (--nodes adds isolated vertices, --delimiter sets the delimiter)", text.Quote(fields[0]))
	case len(from) == 0:
		return fmt.Errorf("the source, in column %d, is missing", w.Source+1)
	case len(to) == 0:
		return fmt.Errorf("the target, in column %d, is missing", w.Target+1)
	case len(fields) > table.MaxColumns:
		return table.ErrTooWide
	case w.Closed:
		return fmt.Errorf("there are %d fields where the table has %d columns; a name that holds the delimiter needs quotes", len(fields), w.Width)
	}
	w.widest = len(fields)
	return nil
}

// noteComment counts a comment that could be an edge from a name such as #tag.
func (w *worker) noteComment(c *chunk) {
	comment := w.splitter.Comment
	if len(comment) < 2 || comment[1] <= ' ' {
		return
	}
	trial := table.Splitter{Dialect: w.Dialect}
	if _, _, err := trial.Split(comment[1:]); err == nil && len(trial.Fields) == w.Width {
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

func hasQuote(block []byte) bool { return bytes.IndexByte(block, '"') >= 0 }
