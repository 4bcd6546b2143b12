package layout

import (
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// smallOrder is the most columns that edge lists commonly have. Up to this
// order a square of numbers may be either those or a matrix.
const smallOrder = 5

// hasColumns reports whether a flag numbers a column, which only a list has.
func (t *survey) hasColumns() bool { return slices.ContainsFunc(t.opts.Attributes, text.IsInteger) }

// adjacency: the rows are named as the columns are; or there are as many of each,
// and the entries are symmetric, or zero on the diagonal, or zeros and ones.
func (t *survey) adjacency() fit {
	f, whole := t.Frame, t.Sample.Whole
	if whole && len(t.Sample.Rows) == 1 && slices.Equal(t.first.Fields, []string{"0"}) {
		return better
	}
	if len(f.Rows) > f.Order && f.Order <= 3 || f.Order == 0 || t.hasColumns() {
		return unfit
	}
	cells, labelled := f.cells(), f.Header != nil && f.RowNames
	square := len(cells) == f.Order && whole || len(cells) <= f.Order && !whole
	switch {
	case labelled && f.namesRows() && (cells != nil || len(f.Rows) >= f.Order && table.IsIndex(f.Header.Fields[0]) || f.Order > 3):
		return better
	case labelled && t.twoKinds() && !t.numbersRows():
		return unfit
	case cells == nil || !square:
		// A matrix with a fault deserves the matrix reader's message.
		return when(f.Order > 3 && len(f.Rows) > 2 && (cells == nil || !labelled) && !slices.ContainsFunc(f.Rows, func(r table.Row) bool {
			return !isBit(r.Cell(1)) || !isBit(r.Cell(2)) || !f.RowNames && !isBit(r.Cell(0)) || cells != nil && slices.ContainsFunc(r.Fields[1:], isNoBit)
		}), better)
	case f.Order <= 2:
		return unfit
	}
	symmetric, hollow, bits := patterns(cells)
	matrix, list := symmetric || hollow || bits, isSimple(f.Rows, 0, 1)
	switch {
	case labelled && bits && !symmetric && !hollow:
		return plain
	case labelled:
		return when(matrix, better)
	case matrix && (!list || f.Order > smallOrder || f.RowNames), !list && f.Order > smallOrder:
		return better
	}
	return when((!list || matrix || f.Order > smallOrder && f.Header == nil) && !t.opts.Header && !t.opts.NoHeader, plain)
}

// twoKinds reports whether a frame's rows have distinct names that no column has.
func (t *survey) twoKinds() bool {
	f := t.Frame
	names := column(f.Rows, 0)
	return len(names) == len(f.Rows) && !names[""] && !slices.ContainsFunc(f.Names(), func(name string) bool {
		return !isNatural(name) && (names[name] || names[strings.ToLower(name)])
	})
}

// numbersRows reports whether a frame's rows are just numbered, from 0 or 1.
func (t *survey) numbersRows() bool {
	rows := t.Frame.Rows
	return isBit(rows[0].Fields[0]) && steps(rows, 0, func(step int64) bool { return step == 1 })
}

// biadjacency: rows and columns have names of two kinds, and all else is numbers.
// Either many of those are zeros, or the corner is empty and the rows' names are words.
func (t *survey) biadjacency() fit {
	f := t.Frame
	if f.Header == nil || !f.RowNames || f.Order < 2 || len(f.Rows) < 2 || t.hasColumns() || !t.twoKinds() {
		return unfit
	}
	cells := f.cells()
	square := len(cells) == f.Order && t.Sample.Whole || len(cells) <= f.Order && !t.Sample.Whole
	if cells == nil || square && f.namesRows() {
		return unfit
	}
	zeros := len(cells) * f.Order
	for _, row := range cells {
		zeros -= len(slices.DeleteFunc(slices.Clone(row), func(x float64) bool { return x == 0 }))
	}
	_, _, bits := patterns(cells)
	sparse := bits || 3*zeros >= len(cells)*f.Order
	words := !slices.ContainsFunc(f.Rows, func(r table.Row) bool { return text.IsNumber(r.Fields[0]) })
	switch cornered := len(f.Header.Fields) == f.Order || f.Header.Fields[0] == ""; {
	case square && t.numbersRows():
		return when(sparse && f.Order > 2, possible) // as R writes an adjacency matrix without names for its rows
	case cornered && words && !t.named, sparse && f.Order > 2 && len(cells) > 2 && !isSimple(t.Rows, t.Source, t.Target) && len(t.set(t.Target)) <= max(len(cells)/2, 2):
		return better
	}
	return when(words && f.Order > 2 && !t.named && !slices.ContainsFunc(f.Names(), table.IsAttributeWord), possible)
}

// patterns reports whether cells are symmetric, zero on the diagonal, and only zeros and ones.
func patterns(cells [][]float64) (symmetric, hollow, bits bool) {
	symmetric, hollow, bits = true, true, true
	for i, row := range cells {
		for j, x := range row {
			if i == j {
				hollow = hollow && x == 0
			} else if j < len(cells) && i < len(cells[j]) {
				symmetric = symmetric && Mirrors(x, cells[j][i])
			}
			bits = bits && (x == 0 || x == 1)
		}
	}
	return symmetric, hollow, bits
}

// shapes returns the number of different lengths of the rows, other than 1.
func (t *survey) shapes() int {
	lengths := make(map[int]bool)
	for _, r := range t.Rows {
		lengths[len(r.Fields)] = true
	}
	delete(lengths, 1)
	return len(lengths)
}

// adjlist: no row repeats a name or has a fraction, and the later fields are vertices too. Either the rows
// have many lengths, or the header numbers the neighbours. If two rows start alike, only
// many lengths speak for it.
func (t *survey) adjlist() fit {
	if t.Width < 3 || t.named || t.hasColumns() || len(t.Rows) < 2 {
		return unfit
	}
	later, known, lone := make(map[string]bool), 0, false
	for _, r := range t.Rows {
		names := slices.DeleteFunc(slices.Clone(r.Fields[1:]), func(name string) bool { return name == "" || name == draft.Missing })
		lone = lone || len(names) == 0
		if !draft.Distinct(names) || slices.ContainsFunc(names, isFraction) {
			return unfit
		}
		for _, name := range names[min(1, len(names)):] {
			if !later[name] && (t.set(0)[name] || t.set(1)[name]) {
				known++
			}
			later[name] = true
		}
	}
	vertices := 2*known > len(later)
	switch {
	case len(t.set(0)) < len(t.Rows):
		return when(t.Header == nil && t.shapes() > 2 && t.Delimiter == table.Blanks && vertices, possible)
	case t.Header != nil:
		return when(isSeries(t.Header[1:]) && (t.Width > 3 && (vertices || !t.Sample.Whole) || t.kinship(0, 1) >= akin), better)
	case (t.shapes() > 2 || lone) && (vertices || !t.Sample.Whole && t.every(func(r table.Row) bool { return naturals(r.Fields) })):
		return better
	case t.shapes() > 2:
		return when(t.Delimiter == table.Blanks && (known > 0 || t.kinship(0, 1) > 0), possible)
	}
	return when(known == len(later) && 2*len(later) > len(t.Rows) && len(t.Rows) > 3 && loops(t.Rows, 0, 2) == 0, possible)
}

// nominations: the header numbers three neighbours or more, and then has other columns.
func (t *survey) nominations() fit {
	return when(len(t.Header) > 4 && !t.named && isSeries(t.Header[1:4]) && !isSeries(t.Header[1:]) && t.kinship(0, 2) > 0, possible)
}

// edgeIndex: just two rows of as many whole numbers, more than two edges would have attributes.
func (t *survey) edgeIndex() fit {
	rows := t.Sample.Rows
	if t.titled && !t.headed {
		rows = t.Rows
	}
	if !t.Sample.Whole || len(rows) != 2 || t.hasColumns() {
		return unfit
	}
	width := len(rows[0].Fields)
	if width < 4 || slices.ContainsFunc(rows, func(r table.Row) bool {
		return len(r.Fields) != width || slices.ContainsFunc(r.Fields, func(s string) bool { _, ok := text.Whole(s); return !ok })
	}) {
		return unfit
	}
	sources, targets := rows[0].Fields, rows[1].Fields
	if width > smallOrder || width == smallOrder && slices.ContainsFunc(sources[2:], func(s string) bool { return slices.Contains(targets[:2], s) }) {
		return better
	}
	return possible
}

// vertexTable: each row has an id of its own, which is no other column's, and the
// header calls it so or it counts the rows beside words.
func (t *survey) vertexTable() fit {
	ids := len(t.Rows) > 3 && !t.named && len(t.set(t.Source)) == len(t.Rows) && (t.kinship(t.Source, t.Target) == 0 || 2*loops(t.Rows, t.Source, t.Target) > len(t.Rows))
	if t.Header != nil {
		return when(t.Source == 0 && len(t.Rows) > 3 && !t.named && len(t.set(0)) == len(t.Rows) && table.OneOf(table.Word(t.Header[0]), "id name nodeid vertexid") &&
			(ids || table.IsKeyWord(t.Header[1]) || table.IsAttributeWord(t.Header[1])), possible)
	}
	return when(ids && steps(t.Rows, t.Source, func(step int64) bool { return step == 1 }) && !all(t.Rows, t.Target, text.IsNumber), possible)
}
