package stream

import "testing"

// A thread that keeps a large buffer hands over copies, and takes no spare ones.
func TestSpareBuffersAreBounded(t *testing.T) {
	const full, limit = 10, 1000
	q, buffer := newQueue(func([]byte) error { return nil }, full, limit), make([]byte, 0, 50*full)
	for sequence := 1; sequence < limit; sequence++ {
		buffer, _ = q.put(sequence, buffer[:2*full], true)
	}
	if len(q.spare)*2*full > limit {
		t.Errorf("%d spare buffers", len(q.spare))
	}
}

func TestQueueReusesItsBuffers(t *testing.T) {
	q := newQueue(func([]byte) error { return nil }, 100, 1000)
	full := make([]byte, 100)
	for sequence := 1; sequence <= 20; sequence++ {
		empty, err := q.put(sequence, full, true)
		if err != nil || &empty[:1][0] != &full[0] {
			t.Fatalf("piece %d got a new buffer (%v)", sequence, err)
		}
	}
}
