package counts

import (
	"sync"

	"orbitcat/query"
)

const meterSteps = 1_000_000

// A Meter follows work that counts and then compares. It reports both as one
// stage, whose parts go by their expected times.
type Meter struct {
	// Price returns the cost of all the work.
	Price func(Size) query.Cost
	// Progress and Forecast may be nil. Forecast is called once.
	Progress func(stage string, done, total int64)
	Forecast func(query.Cost)

	mu       sync.Mutex
	priced   bool
	counting float64 // its share of the time
	reported int64
}

// price sets the shares and tells the cost, if that has not been done.
func (m *Meter) price(size Size) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.priced {
		return
	}
	cost := m.Price(size)
	if m.priced, m.counting = true, min(0.99, size.Seconds/max(cost.Seconds, 1e-9)); m.Forecast != nil {
		m.Forecast(cost)
	}
}

func (m *Meter) counted(_ string, done, total int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.tell(int64(m.counting * float64(done) / float64(total) * meterSteps))
}

// Compared reports progress after the counting.
func (m *Meter) Compared(done, total int64) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if done == total {
		m.tell(meterSteps)
	} else {
		m.tell(min(meterSteps-1, int64((m.counting+(1-m.counting)*float64(done)/float64(total))*meterSteps)))
	}
}

func (m *Meter) tell(done int64) {
	if done > m.reported && m.Progress != nil {
		m.reported = done
		m.Progress("comparing", done, meterSteps)
	}
}
