package formats

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// An array is a .npy file whose header has been read.
type array struct {
	r         io.Reader
	kind      byte // b, i, u or f; or S or U for one string
	size      int
	bigEndian bool
	fortran   bool
	shape     []int64
	entries   int64
}

// maxNumPyHeader is NumPy's own limit.
const maxNumPyHeader = 10000

func openArray(r io.Reader) (h *array, err error) {
	h = &array{r: r, entries: 1}
	var start [12]byte
	if _, err := io.ReadFull(r, start[:10]); err != nil || string(start[:6]) != text.NumPyMagic {
		return nil, errors.New("this is not a .npy file")
	}
	switch start[6] {
	case 1:
	case 2, 3:
		_, err = io.ReadFull(r, start[10:])
	default:
		return nil, fmt.Errorf("version %d of the .npy format is not read", start[6])
	}
	length := binary.LittleEndian.Uint32(start[8:])
	if length > maxNumPyHeader {
		return nil, fmt.Errorf("the .npy header is longer than the limit of %d bytes", maxNumPyHeader)
	}
	header := make([]byte, length)
	if err == nil {
		_, err = io.ReadFull(r, header)
	}
	if err != nil {
		return nil, fmt.Errorf("the .npy header is truncated: %w", err)
	}
	dictionary := strings.NewReplacer(" ", "", `"`, "'").Replace(string(header))
	field := func(opening, closing string) string {
		_, after, _ := strings.Cut(dictionary, opening)
		value, _, _ := strings.Cut(after, closing)
		return value
	}
	descr := field("'descr':'", "'")
	if len(descr) < 3 || !table.OneOf(descr[1:], "b1 i1 i2 i4 i8 u1 u2 u4 u8 f4 f8") && descr[1] != 'S' && descr[1] != 'U' {
		return nil, fmt.Errorf("the array's type %s is not read: save it as bool, integers, float32 or float64", text.Quote(descr))
	}
	h.bigEndian, h.kind, h.size = descr[0] == '>', descr[1], int(descr[2]-'0')
	h.fortran = strings.Contains(dictionary, "'fortran_order':True")
	return h, h.setShape(field("'shape':(", ")"))
}

func (h *array) setShape(shape string) error {
	entries := 1.0
	for word := range strings.FieldsFuncSeq(shape, func(r rune) bool { return r == ',' }) {
		size, ok := text.Natural(strings.TrimSuffix(word, "L"))
		if entries *= float64(max(size, 1)); !ok || entries > 1<<59 || size >= math.MaxInt32 {
			return fmt.Errorf("the shape %s is malformed, or beyond the limit of 2^59 entries and 2^31 a side", text.Quote("("+shape+")"))
		}
		h.shape, h.entries = append(h.shape, size), h.entries*size
	}
	return nil
}

func (h *array) isFloat32() bool { return h.kind == 'f' && h.size == 4 }

// numberText writes an entry of an array, which may be of float32s.
func numberText(x float64, isFloat32 bool) string {
	if isFloat32 {
		return draft.Float32Text(x)
	}
	return draft.NumberText(x)
}

// shapeText writes the shape as NumPy does.
func (h *array) shapeText() string {
	return strings.NewReplacer("[", "(", "]", ")", " ", ", ").Replace(fmt.Sprint(h.shape))
}

// each visits the entries in the order of the file, which must end with them.
func (h *array) each(visit func(i int64, value float64) error) error {
	if h.kind == 'S' || h.kind == 'U' {
		return errors.New("the array holds text, which is not read: save it as CSV")
	}
	buffer := make([]byte, min(h.entries, 8<<10)*int64(h.size)+1)
	for i := int64(0); i < h.entries; {
		n, err := io.ReadFull(h.r, buffer[:min(h.entries-i, 8<<10)*int64(h.size)])
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return fmt.Errorf("the array is truncated: it has %d of its %d entries", i+int64(n/h.size), h.entries)
		} else if err != nil {
			return err
		}
		for at := 0; at < n; at, i = at+h.size, i+1 {
			if err := visit(i, h.value(buffer[at:at+h.size])); err != nil {
				return err
			}
		}
	}
	if _, err := io.ReadFull(h.r, buffer[:1]); !errors.Is(err, io.EOF) {
		return cmp.Or(err, errors.New("there is more in the file than one array"))
	}
	return nil
}

// values returns all the entries. They are added as they come, so the shape alone claims nothing.
func (h *array) values() (values []float64, err error) {
	err = h.each(func(_ int64, value float64) error {
		values = append(draft.Room(values, 1), value)
		return nil
	})
	return values, err
}

// word returns the start of an array of ASCII text.
func (h *array) word() (string, error) {
	raw, err := io.ReadAll(io.LimitReader(h.r, 64))
	return strings.ReplaceAll(string(raw), "\x00", ""), err
}

func (h *array) value(raw []byte) float64 {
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
