package plain

import (
	"testing"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/enginetest"
)

func TestBytesCoverTheTables(t *testing.T) {
	g := randomHost(t, enginetest.Medium, 60)
	for order := 2; order <= maxOrder; order++ {
		for _, kind := range []graphlet.Kind{graphlet.VertexOrbit, graphlet.EdgeOrbit} {
			job := jobFor(g, kind, order)
			job.Threads = 1
			prepared, err := Prepare(t.Context(), job)
			if err != nil {
				t.Fatal(err)
			}
			c := prepared.(*counter)
			held := 4 * (len(c.Rank) + len(c.Start) + len(c.Up) + len(c.Head) + len(c.Twin) + len(c.side))
			for _, table := range c.tables {
				held += 4*len(table.small) + 8*len(table.large)
			}
			if ratio := Bytes(job) / float64(held); ratio < 1 || ratio > 1.2 {
				t.Errorf("order %d, kind %d: %v bytes are expected, and %d held", order, kind, Bytes(job), held)
			}
		}
	}
}

func TestThreadsKeepWithinMemory(t *testing.T) {
	job := jobFor(tagged(t, 8, 2000, 0.5), graphlet.EdgeOrbit, maxOrder)
	job.Threads = 3
	job.Memory = int64(Bytes(job)) + 1
	job.Threads = 64
	if threads := threadsFor(job); threads != 3 || Bytes(job) > float64(job.Memory) {
		t.Errorf("%d threads take %v bytes of %d", threads, Bytes(job), job.Memory)
	}
	job.Memory = 1
	if threads := threadsFor(job); threads != 1 {
		t.Errorf("got %d threads", threads)
	}
}
