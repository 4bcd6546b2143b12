// Package progress reports work that has several parts as one whole.
package progress

import (
	"sync"
	"time"
)

const (
	steps = 1_000_000
	// patience is how long a meter waits for better weights, before it reports by its first.
	patience = 5 * time.Second
)

// A Meter makes reports that never go back, and are complete once: at Finish. It
// is safe for concurrent use.
type Meter struct {
	mu            sync.Mutex
	tell          func(done, total int64)
	weights, done []float64 // by part
	reported      int64
	silentUntil   time.Time
}

// New returns a meter for parts of some weights. tell may be nil.
func New(tell func(done, total int64), weights ...float64) *Meter {
	return &Meter{tell: tell, weights: weights, done: make([]float64, len(weights)), silentUntil: time.Now().Add(patience)}
}

// Weigh replaces the weights, when the parts' costs are better known.
func (m *Meter) Weigh(weights ...float64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.weights, m.silentUntil = weights, time.Time{}
}

// Set records that some share of a part is done.
func (m *Meter) Set(part int, share float64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.advance(part, share-m.done[part])
}

// Track returns a function that hears the progress of a piece of work which makes
// up some share of a part.
func (m *Meter) Track(part int, share float64) func(done, total int64) {
	var before float64
	return func(done, total int64) {
		m.mu.Lock()
		defer m.mu.Unlock()
		now := max(before, share*float64(done)/float64(max(total, 1)))
		m.advance(part, now-before)
		before = now
	}
}

func (m *Meter) advance(part int, by float64) {
	m.done[part] += by
	var sum, all float64
	for i, weight := range m.weights {
		sum, all = sum+weight*m.done[i], all+weight
	}
	if all > 0 && m.tell != nil && time.Now().After(m.silentUntil) {
		m.report(min(int64(sum/all*steps), steps-1))
	}
}

// Reopen starts from nothing again, if the work has been finished.
func (m *Meter) Reopen() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.reported == steps {
		m.reported = 0
		clear(m.done)
	}
}

// Finish reports the end of the work.
func (m *Meter) Finish() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.report(steps)
}

func (m *Meter) report(done int64) {
	if done > m.reported && m.tell != nil {
		m.reported = done
		m.tell(done, steps)
	}
}
