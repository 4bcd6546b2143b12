package formats

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// NumPy reads a .npy file that holds a square matrix, or a stack of them. If
// literal is set they are the paper's matrices of colours.
func NumPy(s *text.Stream, req draft.Request, literal bool) (*draft.File, error) {
	r := bufio.NewReaderSize(s.Reader(), 64<<10)
	h, err := readNumPyHeader(r)
	if err != nil {
		return nil, err
	}
	// Matrices are added as their entries come, so the shape alone claims nothing.
	var stack []dense
	for i := range h.count * h.order * h.order {
		raw, err := r.Peek(h.size)
		if errors.Is(err, io.EOF) {
			return nil, fmt.Errorf("the array is truncated: it has %d of its %d entries", i, h.count*h.order*h.order)
		} else if err != nil {
			return nil, err
		}
		value := h.value(raw)
		_, _ = r.Discard(h.size) // cannot fail after Peek
		if value == 0 && int64(len(stack)) == h.count {
			s.Excuse(h.size)
			continue
		}
		which, row, column := i/(h.order*h.order), i/h.order%h.order, i%h.order
		if h.fortran {
			which, row, column = i%h.count, i/h.count%h.order, i/h.count/h.order
		}
		if which == int64(len(stack)) {
			stack = append(stack, dense{literal: literal})
		}
		if err := stack[which].set(int(row), int(column), value); err != nil {
			return nil, err
		}
	}
	if _, err := r.ReadByte(); err == nil {
		return nil, errors.New("there is more in the file than one array")
	} else if !errors.Is(err, io.EOF) {
		return nil, err
	}
	f := &draft.File{Collection: h.stacked}
	if h.order == 0 && !h.stacked {
		stack = []dense{{literal: literal}}
	}
	for i := range stack {
		if f.Graphs = append(f.Graphs, stack[i].graph(int(h.order), req)); f.Notices == nil && stack[i].mayBeColours() {
			f.Noticef(coloursNotice)
		}
	}
	return f, nil
}

type numPyHeader struct {
	kind             byte // b, i, u or f
	size             int
	bigEndian        bool
	fortran, stacked bool
	count, order     int64
}

// maxNumPyHeader is NumPy's own limit.
const maxNumPyHeader = 10000

func readNumPyHeader(r io.Reader) (h numPyHeader, err error) {
	var start [12]byte
	if _, err := io.ReadFull(r, start[:10]); err != nil || string(start[:6]) != text.NumPyMagic {
		return h, errors.New("this is not a .npy file")
	}
	switch start[6] {
	case 1:
	case 2, 3:
		_, err = io.ReadFull(r, start[10:])
	default:
		return h, fmt.Errorf("version %d of the .npy format is not read", start[6])
	}
	length := binary.LittleEndian.Uint32(start[8:])
	if length > maxNumPyHeader {
		return h, fmt.Errorf("the .npy header is longer than the limit of %d bytes", maxNumPyHeader)
	}
	header := make([]byte, length)
	if err == nil {
		_, err = io.ReadFull(r, header)
	}
	if err != nil {
		return h, fmt.Errorf("the .npy header is truncated: %w", err)
	}
	dictionary := strings.NewReplacer(" ", "", `"`, "'").Replace(string(header))
	field := func(opening, closing string) string {
		_, after, _ := strings.Cut(dictionary, opening)
		value, _, _ := strings.Cut(after, closing)
		return value
	}
	descr := field("'descr':'", "'")
	if len(descr) != 3 || !strings.Contains(" b1 i1 i2 i4 i8 u1 u2 u4 u8 f4 f8 ", " "+descr[1:]+" ") {
		return h, fmt.Errorf("the array's type %s is not read: save it as bool, integers, float32 or float64", text.Quote(descr))
	}
	h.bigEndian, h.kind, h.size = descr[0] == '>', descr[1], int(descr[2]-'0')
	h.fortran = strings.Contains(dictionary, "'fortran_order':True")
	return h, h.setShape(field("'shape':(", ")"))
}

func (h *numPyHeader) setShape(shape string) error {
	var sizes []int64
	entries := 1.0
	for word := range strings.SplitSeq(strings.TrimSuffix(shape, ","), ",") {
		size, ok := text.Natural(strings.TrimSuffix(word, "L"))
		if !ok {
			sizes = nil
			break
		}
		sizes, entries = append(sizes, size), entries*float64(size)
	}
	if h.count, h.stacked = 1, len(sizes) == 3; h.stacked {
		h.count, sizes = sizes[0], sizes[1:]
	}
	switch {
	case len(sizes) != 2 || sizes[0] != sizes[1] || h.stacked && sizes[0] == 0:
		return fmt.Errorf("the array has shape %s, but an adjacency matrix is square; save a list of edges as text", text.Quote("("+shape+")"))
	case entries > 1<<60 || sizes[0] > 1<<30:
		return fmt.Errorf("the shape %s is beyond the limit of 2^60 entries", text.Quote("("+shape+")"))
	}
	h.order = sizes[0]
	return nil
}

func (h *numPyHeader) value(raw []byte) float64 {
	var word uint64
	for i, b := range raw {
		if h.bigEndian {
			word = word<<8 | uint64(b)
		} else {
			word |= uint64(b) << (8 * i)
		}
	}
	switch spare := 64 - 8*h.size; {
	case h.kind == 'i':
		return float64(int64(word<<spare) >> spare)
	case h.kind != 'f':
		return float64(word)
	case h.size == 4:
		return float64(math.Float32frombits(uint32(word)))
	}
	return math.Float64frombits(word)
}
