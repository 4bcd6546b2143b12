package sorter

import (
	"context"
	"encoding/binary"
	"iter"
	"slices"

	"orbitcat/catalogue/runs"
)

const (
	// mergeWidth runs are merged into one, so that the buffers of the final merge
	// stay small however little memory there is.
	mergeWidth = 32
	blockLen   = 256 // records that are merged at a time
)

// format stores a record as varints: the bits in which each word of its key differs
// from the last key, and its count.
func format[R record]() runs.Format[R] {
	return runs.Format[R]{Merge: mergeBlocks[R], Encode: encode[R], Decode: decode[R]}
}

func encode[R record](dst []byte, block []R) []byte {
	var last R
	for _, r := range block {
		last[len(last)-1] = 0
		for i := range len(r) {
			dst = binary.AppendUvarint(dst, r[i]^last[i])
		}
		last = r
	}
	return dst
}

func decode[R record](dst []R, data []byte) []R {
	var last R
	for len(data) > 0 {
		last[len(last)-1] = 0
		for i := range len(last) {
			x, size := binary.Uvarint(data)
			last[i], data = last[i]^x, data[size:]
		}
		dst = append(dst, last)
	}
	return dst
}

func mergeBlocks[R record](dst, a, b []R) (merged, restOfA, restOfB []R) {
	for len(a) > 0 && len(b) > 0 {
		x, y, word := &a[0], &b[0], 0
		for word < len(*x)-1 && (*x)[word] == (*y)[word] {
			word++
		}
		switch {
		case word == len(*x)-1: // the keys are equal
			dst, a, b = append(dst, *x), a[1:], b[1:]
			dst[len(dst)-1][word] += (*y)[word]
		case (*x)[word] < (*y)[word]:
			dst, a = append(dst, *x), a[1:]
		default:
			dst, b = append(dst, *y), b[1:]
		}
	}
	return dst, a, b
}

// spill moves the sorted records to the pile, as a run.
func (t *hashTable[R]) spill(ctx context.Context) error {
	for block := range slices.Chunk(t.sorted, blockLen) {
		if err := t.pile.Append(block); err != nil {
			return err
		}
	}
	return t.pile.EndRun(ctx)
}

// merge yields, in blocks, the sums of the table and of others that are sorted too.
func (t *hashTable[R]) merge(ctx context.Context, with []Sorter) iter.Seq2[[]uint64, error] {
	return func(yield func([]uint64, error) bool) {
		if len(with) == 0 && t.pile.Runs() == nil {
			yield(words(t.sorted), nil)
			return
		}
		var all []runs.Run[R]
		var total uint64
		for _, s := range append([]Sorter{t}, with...) {
			part := s.(*hashTable[R])
			total += part.total
			if total < part.total {
				yield(nil, ErrOverflow)
				return
			}
			rest := part.sorted
			all = append(append(all, part.pile.Runs()...), func() (block []R, _ error) {
				block, rest = rest[:min(len(rest), blockLen)], rest[min(len(rest), blockLen):]
				return block, nil
			})
		}
		for next := runs.Merge(ctx, t.pile.Format, all); ; {
			block, err := next()
			if len(block) == 0 && err == nil || !yield(words(block), err) {
				return
			}
		}
	}
}
