package parquetin

import (
	"testing"

	"github.com/parquet-go/parquet-go"
)

// What the library encodes fits its own number of values, and not a far smaller one.
func TestDeclaredCounts(t *testing.T) {
	for _, n := range []int{1, 2, 33, 129, 130, 5000} {
		values := make([]int32, n)
		for i := range values {
			values[i] = int32(i * i / 50 % 8)
		}
		deltas, _ := parquet.DeltaBinaryPacked.EncodeInt32(nil, values)
		if rest, ok := skipDeltas(append(deltas, "rest"...), n); !ok || string(rest) != "rest" {
			t.Errorf("%d deltas are followed by %q, %v", n, rest, ok)
		}
		if _, ok := skipDeltas(deltas, n-1); ok {
			t.Errorf("%d deltas pass for fewer", n)
		}
		runs, _ := parquet.RLEDictionary.EncodeInt32(nil, values)
		if !runsFit(runs[1:], int(runs[0]), n) || n == 5000 && runsFit(runs[1:], int(runs[0]), 100) {
			t.Errorf("the runs of %d values are miscounted", n)
		}
	}
	if runsFit([]byte("\xfe\xff\xff\xff\x07\x01"), 1, 60) {
		t.Error("a run of a billion values passes for 60")
	}
}
