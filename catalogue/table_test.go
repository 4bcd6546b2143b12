package catalogue

import (
	"runtime/debug"
	"testing"
)

func TestCachesKeepWithinTheMemoryLimit(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(-1))
	for _, test := range []struct {
		limit  int64
		blocks uint64
		want   int
	}{{1 << 40, 1, 1}, {1 << 40, 100, 128}, {1 << 40, 1 << 30, 1 << 14}, {200 << 20, 1 << 30, 1 << 10}} {
		debug.SetMemoryLimit(test.limit)
		if got := cacheSlots(test.blocks, 32<<10); got != test.want {
			t.Errorf("%v: got %d slots", test, got)
		}
	}
}
