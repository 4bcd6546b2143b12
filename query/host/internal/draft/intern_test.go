package draft

import (
	"math/rand/v2"
	"testing"
)

// Strings over two letters differ in single bytes at every place and length
// that a slot packs.
func TestInternerAgreesWithMap(t *testing.T) {
	var interner Interner
	numbers, random := make(map[string]int32), rand.New(rand.NewPCG(1, 1))
	for range 100_000 {
		b := make([]byte, random.IntN(inline+4))
		for i := range b {
			b[i] = byte(random.IntN(2))
		}
		want, ok := numbers[string(b)]
		if !ok {
			want = int32(len(numbers))
			numbers[string(b)] = want
		}
		if got := interner.Number(b); got != want || string(interner.At(got)) != string(b) {
			t.Fatalf("%v has the number %d, want %d", b, got, want)
		}
	}
}
