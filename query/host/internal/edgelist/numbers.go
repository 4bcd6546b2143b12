package edgelist

import (
	"encoding/binary"
	"math/bits"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
)

// reach is how far numberLines may look ahead of the start of a line before it
// checks the length again: two numbers, their delimiter and the line's end.
const reach = 32

// numberLines is the fast path. It reads raw lines that start with two plainly
// written numbers of up to nine digits, for as long as there are any and they
// are not near the end of data, and returns what is left. Whatever it is unsure
// of it leaves to the general path, so both always agree.
func (w *worker) numberLines(data []byte, c *chunk) []byte {
	edges, top := c.edges, w.top
	delimiter, other := w.Delimiter, w.Delimiter
	if delimiter == table.Blanks {
		other = '\t'
	}
	labelled := w.label != none
	for len(data) >= reach {
		line := (*[reach]byte)(data)
		from, n := eightDigits(binary.LittleEndian.Uint64(line[:8]))
		if n == 8 && line[8]-'0' <= 9 {
			from, n = from*10+uint32(line[8]-'0'), 9
		}
		if sep := line[n&15]; n == 0 || line[0] == '0' && n > 1 || sep != delimiter && sep != other {
			break
		}
		at := n&15 + 1
		if line[at] == ' ' {
			at++
		}
		to, n := eightDigits(binary.LittleEndian.Uint64(line[at : at+8]))
		if n == 8 && line[at+8]-'0' <= 9 {
			to, n = to*10+uint32(line[at+8]-'0'), 9
		}
		if n == 0 || line[at] == '0' && n > 1 {
			break
		}
		at += n
		var label uint16
		switch end := line[at%reach]; {
		case end == '\n' && !labelled:
			data = data[at+1:]
		case end == '\r' && line[(at+1)%reach] == '\n' && !labelled:
			data = data[at+2:]
		default:
			var length int
			if label, length = w.otherColumns(data[at:], delimiter, other); length == 0 {
				goto done
			}
			data = data[int(at)+length:]
		}
		top = max(top, from, to)
		edges = append(edges, draft.Edge{From: int32(from), To: int32(to), Colour: label})
	}
done:
	c.lines += len(edges) - len(c.edges)
	c.edges, w.top = edges, top
	return data
}

// eightDigits returns the value and the number of the digits with which eight
// bytes start, without a branch: it finds the first other byte, shifts it out
// with those after it, and sums digits in pairs, fours and eights.
func eightDigits(word uint64) (value uint32, n uint) {
	word ^= 0x3030303030303030
	n = uint(bits.TrailingZeros64(((word+0x7676767676767676)|word)&0x8080808080808080)) / 8
	word <<= (64 - 8*n) & 63
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return uint32(word * (10000<<32 + 1) >> 32), n
}

// otherColumns reads the end of a line after its target, if that is plain ASCII
// fields with one delimiter before each. It returns the label and the bytes
// taken, which are 0 if the general path must decide.
func (w *worker) otherColumns(data []byte, delimiter, other byte) (label uint16, length int) {
	var value []byte
	at, column := 0, 1
	for at < len(data) && (data[at] == delimiter || data[at] == other) {
		at++
		start := at
		// Quotes, '#' and '{' all fall outside this range.
		for at < len(data) && data[at]-'$' <= 'z'-'$' && data[at] != delimiter {
			at++
		}
		if at == start {
			if at < len(data) && data[at] != '\n' && data[at] != '\r' {
				return 0, 0
			}
			break
		}
		if column++; column == w.label {
			value = data[start:at]
		}
		if column == w.ties {
			w.bits |= bit(data[start:at])
		}
	}
	if at < len(data) && data[at] == '\r' {
		at++
	}
	if at == len(data) || data[at] != '\n' || column >= w.widest {
		return 0, 0
	}
	if w.label != none {
		var err error
		if label, err = w.labelOf(value); err != nil {
			return 0, 0
		}
	}
	return label, at + 1
}

// labelOf returns the number of a value's label. Short values, which is nearly
// all, are remembered under their own bytes.
func (w *worker) labelOf(value []byte) (uint16, error) {
	if len(value) > 7 {
		return w.labels.Number(value)
	}
	key := uint64(1)
	for _, c := range value {
		key = key<<8 | uint64(c)
	}
	entry := &w.recent[key*0x9e3779b97f4a7c15>>56]
	if entry.key != key {
		label, err := w.labels.Number(value)
		if err != nil {
			return 0, err
		}
		entry.key, entry.label = key, label
	}
	return entry.label, nil
}
