package counts

import (
	"sync"

	"orbitcat/query"
	"orbitcat/query/internal/progress"
)

// The parts of the work, for its progress.
const (
	countingPart = iota
	comparingPart
)

// A Meter follows work that counts and then compares. It reports both as one
// stage, whose parts go by their expected times.
type Meter struct {
	Price func(Size) query.Cost // of all the work

	parts    *progress.Meter
	tells    bool
	forecast func(query.Cost)
	priced   sync.Once
}

// NewMeter returns a meter that reports to tell, and once to forecast. Both may be nil.
func NewMeter(price func(Size) query.Cost, tell func(stage string, done, total int64), forecast func(query.Cost)) *Meter {
	m := &Meter{Price: price, tells: tell != nil, forecast: forecast}
	m.parts = progress.New(func(done, total int64) {
		if m.tells {
			tell("comparing", done, total)
		}
	}, 0, 0)
	return m
}

// price weighs the parts and tells the cost, if that has not been done.
func (m *Meter) price(size Size) {
	m.priced.Do(func() {
		cost := m.Price(size)
		m.parts.Weigh(size.Counting.Seconds, max(cost.Seconds-size.Counting.Seconds, cost.Seconds/100))
		if m.forecast != nil {
			m.forecast(cost)
		}
	})
}

func (m *Meter) counted(_ string, done, total int64) {
	m.parts.Set(countingPart, float64(done)/float64(total))
}

// Compared reports progress after the counting.
func (m *Meter) Compared(done, total int64) {
	if done == total {
		m.parts.Finish()
		return
	}
	m.parts.Set(countingPart, 1)
	m.parts.Set(comparingPart, float64(done)/float64(total))
}
