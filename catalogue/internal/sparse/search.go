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
//
// It subtracts whole words, so that no branch depends on the keys.
func Search(keys []byte, stride, n int, wanted []byte, size int) int {
	at, last := 0, (size-1)&^7
	for ; n > 1; n -= n / 2 {
		key := keys[(at+n/2)*stride:]
		var above uint64
		for i := last; i >= 0; i -= 8 {
			_, above = bits.Sub64(binary.BigEndian.Uint64(wanted[i:]), binary.BigEndian.Uint64(key[i:]), above)
		}
		at += n / 2 & int(above-1)
	}
	return at
}

// pad makes the first size bytes of k a wanted key.
func (k *Key) pad(size int) { binary.BigEndian.PutUint64(k[size:], 1<<64-1) }
