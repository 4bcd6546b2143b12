package app

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// PaceCollector puts the first garbage collection off until the heap is about
// eight times the runtime's 4 MB, so that a small count needs none. From then on
// the pace is the usual one, but a large heap with few pointers, which takes next
// to no time to collect, may grow by only 15%. GOGC overrides it.
func PaceCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(800)
		afterCollection()
	}
}

func afterCollection() {
	const large = 200 << 20
	runtime.AddCleanup(new([64]byte), func(struct{}) {
		heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
		metrics.Read(heap)
		percent := 100
		if live := heap[0].Value.Uint64(); live > large && heap[1].Value.Uint64() < live/16 {
			percent = 15
		}
		debug.SetGCPercent(percent)
		afterCollection()
	}, struct{}{})
}
