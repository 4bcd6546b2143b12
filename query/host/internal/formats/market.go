package formats

import (
	"bytes"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// MatrixMarket reads a matrix in the Matrix Market format, sparse or
// dense. A symmetric one is undirected, and an entry of 0 is no edge. If twoMode
// is set, its rows and columns are different vertices.
func MatrixMarket(s *text.Stream, req draft.Request, twoMode bool) (*draft.File, error) {
	m := market{twoMode: twoMode, lines: lines{Stream: s}, g: &draft.Graph{Direction: draft.Directed}, req: req}
	if err := m.banner(); err != nil {
		return nil, err
	}
	pending, err := m.sizes()
	if err != nil {
		return nil, err
	}
	sizeLine, read := m.Lines(), int64(0)
	for ; pending || m.next(); pending = false {
		if read++; read > m.entries {
			return nil, m.Errorf("there are more than the %d entries declared", m.entries)
		}
		if err := m.entry(); err != nil {
			return nil, err
		}
	}
	if read < m.entries || m.Err() != nil {
		return nil, m.Errorf("the file ends after %d of the %d entries declared", read, m.entries)
	}
	f := draft.One(m.g)
	if m.zeros > 0 && !m.dense {
		f.Noticef("left out %s of 0, which is no edge", text.Count(m.zeros, "entry", "entries"))
	}
	if !twoMode {
		return f, declare(m.g, m.order, int(read), sizeLine)
	}
	if err := declare(m.g, m.order+m.columns, int(read), sizeLine); err != nil {
		return nil, err
	}
	m.g.Direction, m.g.IDs.Text = draft.Undirected, sideNames([2]int{int(m.order), int(m.columns)}, [2][]string{})
	m.g.SetSides(int(m.order))
	return f, nil
}

type market struct {
	lines
	g                       *draft.Graph
	req                     draft.Request
	weight                  *draft.Attr // nil in a pattern
	dense, skew, twoMode    bool
	order, columns, entries int64
	row, column             int32 // of the next entry of a dense matrix
	zeros                   int
}

func (m *market) banner() error {
	var words []string
	if m.next() {
		words = strings.Fields(strings.ToLower(strings.TrimLeft(string(m.line), "%")))
	}
	if len(words) < 3 || words[0] != "matrixmarket" || words[1] != "matrix" || words[2] != "coordinate" && words[2] != "array" {
		return m.Errorf("a Matrix Market file starts with %q, and then coordinate or array", "%%MatrixMarket matrix")
	}
	m.comments, m.dense, m.g.IDs.First = "%", words[2] == "array", 1
	for _, word := range words[3:] {
		switch word {
		case "symmetric":
			m.g.Direction, m.g.Symmetric = draft.Undirected, true
		case "skew-symmetric":
			m.skew, m.row = true, 1
		case "general", "pattern", "real", "double", "integer", "unsigned-integer":
		default:
			return m.Errorf("a matrix that is %s is not read as a graph", text.Quote(word))
		}
	}
	if m.twoMode && (m.skew || m.g.Symmetric) {
		return m.Errorf("a symmetric matrix has the same vertices on both sides, so it is no biadjacency matrix")
	}
	if !slices.Contains(words, "pattern") || m.dense {
		m.weight = m.g.EdgeAttrs.Named(draft.Weight, "value", "3").Declare(draft.Number)
	}
	return nil
}

// sizes reads the size line. Some archives have turned it into a comment, and
// then the current line is already an entry, which it reports.
func (m *market) sizes() (pending bool, err error) {
	more := m.next()
	words, want := m.words, 3
	if m.dense {
		want = 2
	}
	if !more || len(words) != want || !bytes.Equal(words[0], words[1]) && !m.twoMode {
		hidden := text.Fields(nil, bytes.TrimLeft(m.comment, "%"))
		if len(hidden) == want && bytes.Equal(hidden[0], hidden[1]) {
			words, pending = hidden, more
		} else if !more || len(words) != want {
			return false, m.Errorf("expected the numbers of rows, columns and entries")
		}
	}
	if m.order, err = m.size(words[0], "vertices"); err != nil {
		return false, err
	}
	if m.columns, err = m.size(words[1], "vertices"); err != nil {
		return false, err
	}
	if m.order != m.columns && !m.twoMode {
		return false, m.Errorf("the matrix has %d rows and %d columns; %s", m.order, m.columns, notSquare)
	}
	switch n := m.order; {
	case !m.dense:
		m.entries, err = m.size(words[2], "entries")
	case m.skew:
		m.entries = n * (n - 1) / 2
	case m.g.Symmetric:
		m.entries = n * (n + 1) / 2
	default:
		m.entries = n * m.columns
	}
	return pending, err
}

func (m *market) entry() (err error) {
	from, to, values := m.row, m.column, m.words
	if m.dense {
		// Entries come by column, and only those of the lower triangle if that is enough.
		if m.row++; int64(m.row) == m.order {
			m.column, m.row = m.column+1, 0
			if m.skew {
				m.row = m.column + 1
			} else if m.g.Symmetric {
				m.row = m.column
			}
		}
	} else if from, to, err = m.place(); err != nil {
		return err
	} else if values = values[2:]; m.weight == nil && len(values) > 0 {
		m.weight = m.g.EdgeAttrs.Named(draft.Weight, "value", "3").Declare(draft.Number) // Network Repository's "patterns" have them
	}
	if len(values) > 1 {
		return m.Errorf("the entry %s has more than one value", text.Quote(m.line))
	}
	value := ""
	if len(values) == 1 {
		value = string(values[0])
		if number, ok := text.Number(value); !ok {
			return m.Errorf("the value %s is not a number", text.Quote(value))
		} else if number == 0 {
			m.zeros++
			return nil
		}
	}
	m.add(from, to, value)
	if m.skew {
		if negated, ok := strings.CutPrefix(value, "-"); ok || value == "" {
			m.add(to, from, negated)
		} else {
			m.add(to, from, "-"+strings.TrimPrefix(value, "+"))
		}
	}
	return nil
}

// place parses the row and the column of a sparse entry.
func (m *market) place() (row, column int32, err error) {
	if row, column, err = m.ends(1, max(m.order, m.columns)); err == nil && (int64(row) >= m.order || int64(column) >= m.columns) {
		err = m.Errorf("the entry %s is outside the %d rows and %d columns", text.Quote(m.line), m.order, m.columns)
	}
	return row, column, err
}

func (m *market) add(from, to int32, value string) {
	if m.twoMode {
		to += int32(m.order)
	}
	if position := m.g.Add(from, to); value != "" && m.req.WantsEdgeValues() {
		m.weight.Set(position, strings.Clone(value))
	}
}
