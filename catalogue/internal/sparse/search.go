package sparse

import (
	"encoding/binary"
	"math/bits"
)

// slack is how far past its end Search reads a key.
const slack = 7

// A Key has room for any key, and for the slack after it.
type Key [MaxKeySize + slack + 1]byte

// Search returns the last of n ascending keys that is not above the wanted one,
// or else the first. They start every stride bytes in keys, and slack bytes
// follow the last. The wanted key has size bytes, and then slack bytes of 0xff,
// which no bytes after the others can exceed.
func Search(keys []byte, stride, n int, wanted []byte, size int) int {
	at := 0
	for ; n > 1; n -= n / 2 {
		at += n / 2 & int(above(keys[(at+n/2)*stride:], wanted, size)-1)
	}
	return at
}

// gallop is Search for keys without gaps between them, of which one of the first
// is likely to be the wanted one. It reads forwards, as memory serves best.
func gallop(keys []byte, n int, wanted []byte, size int) int {
	at, step := 0, 8
	for ; at+step < n && above(keys[(at+step)*size:], wanted, size) == 0; step = max(step, at/4) {
		at += step
	}
	return at + Search(keys[at*size:], size, min(step, n-at), wanted, size)
}

// above returns 1 if a key is above the wanted one, or else 0. It subtracts whole
// words, so that no branch depends on the keys.
func above(key, wanted []byte, size int) (borrow uint64) {
	for i := (size - 1) &^ 7; i >= 0; i -= 8 {
		_, borrow = bits.Sub64(binary.BigEndian.Uint64(wanted[i:]), binary.BigEndian.Uint64(key[i:]), borrow)
	}
	return borrow
}

// pad makes the first size bytes of k a wanted key.
func (k *Key) pad(size int) { binary.BigEndian.PutUint64(k[size:], 1<<64-1) }
