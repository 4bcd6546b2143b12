package sampling

import "orbitcat/query/internal/bulk"

// These are the canoniser's loops over words. Their twins in assembly take four
// words at a time, so a slice must have the capacity for a multiple of four.

// resizeWords returns n words of any value, with that capacity.
func resizeWords(words []uint64, n int) []uint64 { return bulk.Resize(words, n+3)[:n] }

// moveBits sets in each word of dst the bits of a field of its source.
func moveBits(dst, src []uint64, from, to uint, mask uint64) {
	if vectors() {
		moveBitsVectors(dst, src[:len(dst)], from, to, mask)
		return
	}
	for i, word := range src[:len(dst)] {
		dst[i] |= word >> (from % 64) & mask << (to % 64)
	}
}

// exchangeBytes gives low the smaller and high the larger of each two bytes,
// where the level has a bit. The bytes are below 128.
func exchangeBytes(low, high, levels []uint64, bit uint) {
	high, levels = high[:len(low)], levels[:len(low)]
	if vectors() {
		exchangeBytesVectors(low, high, levels, bit)
		return
	}
	for i, a := range low {
		b := high[i]
		swap := (a | 0x80*lowBits - b) >> 7 & lowBits * 0xff & (a ^ b) & -(levels[i] >> (bit % 64) & 1)
		low[i], high[i] = a^swap, b^swap
	}
}

// narrow appends to each column a bit of the bytes of its flipped row: 0 if some
// marked bytes have that, and then only they stay marked.
func narrow(columns, marks, rows []uint64, bit uint, flip uint64) {
	marks, rows = marks[:len(columns)], rows[:len(columns)]
	if vectors() {
		narrowVectors(columns, marks, rows, bit, flip)
		return
	}
	for i, row := range rows {
		zeros := marks[i] &^ ((row ^ flip) >> (bit % 64))
		none := (zeros - 1) >> 63
		columns[i], marks[i] = 2*columns[i]+none, zeros|marks[i]&-none
	}
}
