package formats

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/layout"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Matrix reads a table of numbers, with or without names for its rows and columns:
// an adjacency matrix, the paper's matrix of colours, or a biadjacency matrix.
func Matrix(s *text.Stream, l *layout.TableLayout, req draft.Request) (*draft.File, error) {
	m := matrix{dense: dense{literal: l.Format == "matrix", twoMode: l.Format == "biadjacency"}, Frame: l.Frame}
	if len(l.Sample.Rows) == 0 {
		return draft.One(m.graph(0, req)), nil
	}
	m.ragged = l.Delimiter != table.Blanks && m.Header != nil
	if names := m.Names(); names != nil {
		if !draft.Distinct(names) {
			return nil, text.Errorf(m.Header.Line, "the columns' names are not all different, or one is empty; a matrix has at most one row and one column of names, so remove any other headings")
		}
		m.names = slices.Clone(names)
		// Letter case is ignored where it is not needed to tell names apart.
		lower := strings.Split(strings.ToLower(strings.Join(names, "\x00")), "\x00")
		m.find = (&adjacency.Names{Text: names}).Finder(len(names))
		if draft.Distinct(lower) {
			find := (&adjacency.Names{Text: lower}).Finder(len(names))
			m.find = func(name string) (int32, bool) { return find(strings.ToLower(name)) }
		}
	}
	lastLine := 0
	err := table.Each(s, l.Dialect, m.Rows[0].Line-1, func(line int, fields [][]byte) error {
		lastLine, m.zeroBytes = line, 0
		err := m.row(fields)
		s.Excuse(m.zeroBytes)
		return err
	})
	if err != nil {
		return nil, err
	}
	if m.twoMode {
		names := [2][]string{nil, m.names}
		if m.RowNames {
			names[0] = m.seen.Strings()
		}
		return draft.One(m.sides([2]int{m.read, m.Order}, names, req), append(m.notices(), margins(names[:]...)...)...), nil
	}
	if m.read < m.Order {
		return nil, text.Errorf(lastLine, "the matrix has %d columns but only %d rows; %s", m.Order, m.read, notSquare)
	}
	g := m.graph(m.Order, req)
	g.IDs.Text = m.names
	if m.Header == nil && m.RowNames {
		g.IDs.Text = m.seen.Strings()
	}
	return draft.One(g, append(m.notices(), margins(g.IDs.Text)...)...), nil
}

// margins warns of a last row or column that is named as sums are.
func margins(lists ...[]string) []string {
	for _, names := range lists {
		if n := len(names); n > 0 && table.OneOf(table.Word(names[n-1]), "total totals sum grandtotal") {
			return []string{draft.Warning + text.Quote(names[n-1]) + " is read as a vertex; if it holds sums, remove it"}
		}
	}
	return nil
}

type matrix struct {
	dense
	layout.Frame
	names  []string // of the vertices, if there is a header
	filled []bool   // the rows that were matched by name
	ragged bool     // a row may end in empty cells
	find   func(name string) (int32, bool)
	seen   draft.Interner // the rows' names
	byName *bool          // whether rows are matched to columns by name, not numbered
	read   int

	zero      string // as this file writes it
	zeroBytes int    // in the last row
}

func (m *matrix) row(fields [][]byte) error {
	row := m.read
	if m.read++; m.read > m.Order && !m.twoMode {
		return fmt.Errorf("the matrix has more rows than its %d columns; %s", m.Order, notSquare)
	}
	if m.RowNames {
		name := fields[0]
		fields = fields[1:]
		if int(m.seen.Number(name)) != row || len(name) == 0 {
			return fmt.Errorf("the row's name %s is empty or repeated", text.Quote(name))
		}
		if m.find != nil && !m.twoMode {
			v, ok := m.find(string(name))
			if ok {
				if m.filled == nil {
					m.filled = make([]bool, m.Order)
				}
				if row = int(v); m.filled[row] {
					return fmt.Errorf("the row's name %s is repeated", text.Quote(name))
				}
				m.names[row], m.filled[row] = string(name), true
			} else if first := m.Rows[0].Fields[0]; first != "0" && first != "1" || string(name) != strconv.Itoa(row+int(first[0]-'0')) {
				return fmt.Errorf("the row %s is not among the columns; %s", text.Quote(name), notSquare)
			}
			if m.byName == nil {
				m.byName = &ok
			} else if *m.byName != ok {
				return fmt.Errorf("the rows up to %s are partly named like the columns and partly numbered", text.Quote(name))
			}
		}
	}
	if len(fields) > m.Order || len(fields) < m.Order && !m.ragged {
		return fmt.Errorf("the row has %d entries, but the matrix has %d columns", len(fields), m.Order)
	}
	for column, cell := range fields {
		if len(cell) == 0 || string(cell) == m.zero {
			m.zeroBytes += len(cell) + 1
			continue
		}
		value, ok := layout.Entry(string(cell))
		if !ok {
			return fmt.Errorf("the entry %s is not a number; a matrix has at most one row and one column of names, so remove any other headings or notes", text.Quote(cell))
		}
		if value == 0 {
			m.zero = string(cell)
		}
		if err := m.set(row, column, value); err != nil {
			return err
		}
	}
	return nil
}
