package sorter

import "math/bits"

const (
	fewRecords = 24 // so many are sorted by insertion
	digitBits  = 8
)

func less[R record](a, b *R) bool {
	for i := range len(*a) - 2 {
		if (*a)[i] != (*b)[i] {
			return (*a)[i] < (*b)[i]
		}
	}
	return (*a)[len(*a)-2] < (*b)[len(*b)-2]
}

func insertionSort[R record](records []R) {
	for i := 1; i < len(records); i++ {
		r, j := records[i], i
		for ; j > 0 && less(&r, &records[j-1]); j-- {
			records[j] = records[j-1]
		}
		records[j] = r
	}
}

// radixSort sorts records with distinct keys that agree before the given word,
// most significant digit first. The result is in other if across is set, and else
// in place. A digit starts at the first bit in which the keys differ, since forms
// have long runs of bits that do not.
func radixSort[R record](records, other []R, word int, across bool) {
	var differ uint64
	for word--; differ == 0; {
		word++
		first := records[0][word]
		for i := range records {
			differ |= records[i][word] ^ first
		}
	}
	width := min(digitBits, bits.Len(uint(len(records))))
	shift, mask := max(0, bits.Len64(differ)-width)&63, uint8(1<<width-1)
	var ends [1 << digitBits]int32
	for i := range records {
		ends[uint8(records[i][word]>>shift)&mask]++
	}
	var sum int32
	for digit, n := range ends[:int(mask)+1] {
		ends[digit], sum = sum, sum+n
	}
	for i := range records {
		end := &ends[uint8(records[i][word]>>shift)&mask]
		other[*end] = records[i]
		*end++
	}
	// Short buckets that follow each other are sorted together.
	var start, done int32
	finish := func(end int32) {
		insertionSort(other[done:end])
		if !across {
			copy(records[done:end], other[done:end])
		}
	}
	for _, end := range ends[:int(mask)+1] {
		if end-start > fewRecords {
			finish(start)
			radixSort(other[start:end], records[start:end], word, !across)
			done = end
		}
		start = end
	}
	finish(start)
}
