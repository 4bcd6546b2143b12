package write

import (
	"bufio"
	"context"
	"encoding/binary"
	"encoding/json"
	"io"
	"maps"
	"math"
	"slices"

	"orbitcat/query/internal/stream"
)

// The packed formats give the Python package a sparse matrix and all that
// describes it, in one stream and without a temporary file. They are private
// to that package, which carries its own copy of the programs. The second also
// names the vertices, which a caller with graphs of its own does not need.
const (
	packed      Format = "packed"
	packedNamed Format = "packed-named"
)

// A packed stream is a series of pieces: a tag, a 64-bit length and that many
// bytes. The pieces with one tag make an array of little-endian numbers.
const (
	tagEnds    = 'e' // uint64, by row: where its cells end
	tagColumns = 'c' // by cell: its column, an int32 if the number of columns is one, else an int64
	tagCounts  = 'n' // uint64, by cell: the low half of its count
	tagHigh    = 'x' // uint64 pairs: a cell and the high half of its count, where that is not 0
	tagSampled = 's' // float64, in place of those two if the run estimates: by cell, its estimate, low, high and hits
	tagPlaces  = 'p' // int32, if numbered by form: the true column for each value of tagColumns
	tagRoots   = 'r' // int32 triples, by row: the graph and the root's two vertices
	tagListed  = 'l' // uint64: the columns whose forms follow
	tagForms   = 'f' // uint16: for each such column, its form's length and entries
	tagHead    = 'h' // a packedHead, as JSON
)

type packedHead struct {
	Columns      uint64
	ByForm       bool
	Starts       []uint64 // the first column of each order from 0, unless by form
	Directed     bool
	VertexLabels []string
	EdgeLabels   []string
	Graphs       []string   // the names of a collection's graphs
	Vertices     [][]string // by graph, if named
	Words        []string   // for each listed column, if they are to be explained
}

func isPacked(f Format) bool { return f == packed || f == packedNamed }

// A packer writes pieces. Its writer keeps the first error.
type packer struct{ *bufio.Writer }

func (p packer) piece(tag byte, content []byte) error {
	_, _ = p.Write(binary.LittleEndian.AppendUint64(append(p.AvailableBuffer(), tag), uint64(len(content))))
	_, err := p.Write(content)
	return err
}

func (m *matrix) writePacked(ctx context.Context, w io.Writer) error {
	if !m.source.Numbering().ByForm() && m.columns > maxListedColumns {
		m.occupied = make(map[uint64]struct{})
	}
	p := packer{bufio.NewWriter(w)}
	if err := m.packCells(ctx, p); err != nil {
		return err
	}
	m.packRoots(p)
	return m.packDescription(p)
}

// packDescription writes what the columns mean, and the head.
func (m *matrix) packDescription(p packer) error {
	if m.met != nil {
		m.packPlaces(p)
	}
	head := m.packedHead()
	if err := m.packForms(p, &head); err != nil {
		return err
	}
	text, err := json.Marshal(head)
	if err != nil {
		return err
	}
	_ = p.piece(tagHead, text)
	return p.Flush()
}

// packPlaces sorts the forms that were met into the matrix's columns.
func (m *matrix) packPlaces(p packer) {
	sorted := make([]int32, m.met.Len())
	for i := range sorted {
		sorted[i] = int32(i)
	}
	slices.SortFunc(sorted, func(a, b int32) int { return stream.CompareForms(m.met.Form(a), m.met.Form(b)) })
	places := make([]byte, 4*len(sorted))
	for column, pattern := range sorted {
		binary.LittleEndian.PutUint32(places[4*int(pattern):], uint32(column))
		m.forms = append(m.forms, m.met.Form(pattern))
	}
	m.columns = uint64(len(m.forms))
	_ = p.piece(tagPlaces, places)
}

// indexSize returns the bytes of a value of tagColumns.
func (m *matrix) indexSize() int {
	if m.columns >= 1<<31 {
		return 8
	}
	return 4
}

func (m *matrix) packCells(ctx context.Context, p packer) error {
	order, indexSize := binary.LittleEndian, m.indexSize()
	// A row travels from its thread as its length, and for each cell its column and a count or an estimate.
	estimated, size := m.estimates != nil, uint64(3)
	if estimated {
		size = 5
	}
	encode := func(dst []uint64, b *stream.Batch, cells []cell) []uint64 {
		dst = append(dst, uint64(len(cells)))
		for i, c := range cells {
			if estimated {
				e := b.Estimate(b.Items[i])
				dst = append(dst, c.column, c.count.Lo, math.Float64bits(e.Low), math.Float64bits(e.High), math.Float64bits(float64(e.Hits)))
			} else {
				dst = append(dst, c.column, c.count.Lo, c.count.Hi)
			}
		}
		return dst
	}
	newEncoder := func() stream.Encoder[uint64] {
		var words []uint64
		row := m.encoder(func(_ []byte, b *stream.Batch, cells []cell) []byte {
			words = encode(words, b, cells)
			return nil
		})
		return func(dst []uint64, b *stream.Batch) ([]uint64, error) {
			words = dst
			_, err := row(nil, b)
			return words, err
		}
	}
	var ends, columns, counts, high []byte
	var cells uint64
	err := stream.Stream(ctx, m.source, newEncoder, func(words []uint64) error {
		ends, columns, counts = ends[:0], columns[:0], counts[:0]
		for len(words) > 0 {
			end := 1 + size*words[0]
			for c := words[1:end]; len(c) >= 3; c, cells = c[size:], cells+1 {
				columns = order.AppendUint64(columns, c[0])[:len(columns)+indexSize]
				counts = order.AppendUint64(counts, c[1])
				if estimated {
					counts = order.AppendUint64(order.AppendUint64(order.AppendUint64(counts, c[2]), c[3]), c[4])
				} else if c[2] != 0 {
					high = order.AppendUint64(order.AppendUint64(high, cells), c[2])
				}
			}
			ends, words = order.AppendUint64(ends, cells), words[end:]
		}
		_, _ = p.piece(tagEnds, ends), p.piece(tagColumns, columns)
		if estimated {
			return p.piece(tagSampled, counts)
		}
		return p.piece(tagCounts, counts)
	})
	if err != nil || estimated {
		return err
	}
	return p.piece(tagHigh, high)
}

func (m *matrix) packRoots(p packer) {
	kind, graphs := m.source.Spec().Kind, m.source.Graphs()
	var roots []byte
	for graph, root := range m.source.Roots().All() {
		root = alongArc(graphs[graph], kind, root)
		for _, x := range [...]int32{int32(graph), root.U, root.V} {
			roots = binary.LittleEndian.AppendUint32(roots, uint32(x))
		}
		if len(roots) >= 1<<16 {
			_, roots = p.piece(tagRoots, roots), roots[:0]
		}
	}
	_ = p.piece(tagRoots, roots)
}

func (m *matrix) packForms(p packer, head *packedHead) error {
	columns := slices.Sorted(maps.Keys(m.occupied))
	for column := uint64(0); m.occupied == nil && column < m.columns; column++ {
		columns = append(columns, column)
	}
	var listed, forms []byte
	for _, column := range columns {
		form, err := m.form(column)
		if err != nil {
			return err
		}
		if graphs := m.source.Graphs(); m.opts.Explain && len(graphs) > 0 {
			head.Words = append(head.Words, explain(form, graphs[0], m.source.Spec().HideRoot))
		}
		listed = binary.LittleEndian.AppendUint64(listed, column)
		forms = binary.LittleEndian.AppendUint16(forms, uint16(len(form)))
		for _, entry := range form {
			forms = binary.LittleEndian.AppendUint16(forms, entry)
		}
	}
	_ = p.piece(tagListed, listed)
	return p.piece(tagForms, forms)
}

func (m *matrix) packedHead() packedHead {
	spec, numbers, graphs := m.source.Spec(), m.source.Numbering(), m.source.Graphs()
	head := packedHead{Columns: m.columns, ByForm: numbers.ByForm(), Directed: spec.Type.Directed, Graphs: m.opts.Graphs}
	for order := 0; !head.ByForm && order <= spec.Type.Order; order++ {
		head.Starts = append(head.Starts, numbers.Start(order))
	}
	if len(graphs) > 0 {
		head.VertexLabels, head.EdgeLabels = graphs[0].VertexLabels(), graphs[0].EdgeLabels()
	}
	for i := 0; i < len(graphs) && m.opts.Format == packedNamed; i++ {
		names := make([]string, graphs[i].Len())
		for v := range names {
			names[v] = graphs[i].Name(int32(v))
		}
		head.Vertices = append(head.Vertices, names)
	}
	return head
}
