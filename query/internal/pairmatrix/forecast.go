package pairmatrix

import (
	"context"
	"math"
	"runtime"
	"slices"

	"orbitcat/query/internal/forecast"
)

// A Forecast is what a matrix is expected to take and to give.
type Forecast struct {
	Entries float64
	AtMost  bool // Entries is only an upper bound
	// The sums over the entries of the lengths of their two names, and of their counts as text.
	NameBytes, CountBytes float64

	bytes, seconds, threads float64                                   // of memory; of CPU without writing; those that share them
	quickest                struct{ bytes, seconds, threads float64 } // the same without a limit on memory
}

// Cost returns the cost of counting the entries and of writing them as some bytes.
func (f Forecast) Cost(outputBytes float64) forecast.Cost {
	writing := outputBytes * forecast.Arithmetic
	cost := forecast.Cost{Seconds: (f.seconds + writing) / f.threads, MemoryBytes: f.bytes,
		QuickestSeconds: (f.quickest.seconds + writing) / f.quickest.threads, QuickestMemoryBytes: f.quickest.bytes}
	return cost.Writing(f.Entries, outputBytes, f.AtMost)
}

// walks returns the number of walks of up to two steps from a vertex, which the
// work and the size of its row follow.
func (m *Matrix) walks(v int32) float64 {
	sum := 1
	for _, next := range m.request.Host.Neighbours(v) {
		sum += 1 + len(m.request.Host.Neighbours(next))
	}
	return float64(sum)
}

// estimateWork returns the work before each row, and then in all.
func (m *Matrix) estimateWork() []float64 {
	before := make([]float64, len(m.sources)+1)
	for i, source := range m.sources {
		before[i+1] = before[i] + m.walks(source)
	}
	return before
}

// Forecast estimates what Stream would take, in about a second at most.
func (m *Matrix) Forecast(ctx context.Context, once bool) (Forecast, error) {
	busy := func(threads int) float64 { return float64(max(1, min(threads, runtime.NumCPU(), len(m.sources)))) }
	f := Forecast{bytes: float64(m.bytes(m.request.Threads)), threads: busy(m.request.Threads)}
	var err error
	switch {
	case len(m.sources) == 0:
	case m.method.Whole != nil:
		err = m.scaleWhole(ctx, &f, once)
	default:
		err = m.sample(ctx, &f, once)
	}
	f.quickest.bytes, f.quickest.seconds, f.quickest.threads = float64(m.quickestBytes), f.seconds, busy(m.allThreads)
	if m.fellBack { // the first method cannot be tried, but takes some steps for each walk and entry
		f.quickest.seconds = min(f.seconds, 10*forecast.Arithmetic*(m.work()[len(m.sources)]+f.Entries))
	}
	return f, err
}

// scaleWhole gives the wanted rows their share of the method's own forecast.
func (m *Matrix) scaleWhole(ctx context.Context, f *Forecast, once bool) error {
	const countBytes = 3
	seconds, entries, err := m.method.Whole(ctx)
	g := m.request.Host
	var work, names float64
	for v := range int32(g.Len()) {
		work, names = work+m.walks(v), names+float64(len(g.Name(v)))
	}
	share, cells := m.work()[len(m.sources)]/work, float64(len(m.sources))*float64(g.Len()-1)
	if m.wanted != nil {
		cells = 0
		for _, targets := range m.wanted {
			cells += float64(len(targets))
		}
	}
	f.seconds, f.Entries, f.AtMost = share*seconds, min(share*entries, cells), true
	if once && m.request.Symmetric && m.request.Vertices == nil {
		f.Entries /= 2
	}
	f.NameBytes, f.CountBytes = f.Entries*2*names/float64(g.Len()), f.Entries*countBytes
	return err
}

// sample counts all rows if they are few. Otherwise it draws some, half by their
// work and half by number, in a sequence that is evenly spread wherever it stops.
func (m *Matrix) sample(ctx context.Context, f *Forecast, once bool) error {
	const mostDrawn, leastDrawn, enoughSeconds = 256, 8, 0.3
	const stride = 1009 // a prime above mostDrawn, so that it visits each of a few rows once
	m.prepare()
	w := m.method.NewWorker().(interface {
		Worker
		Seconds() (rows, shared float64)
	})
	defer w.Release()
	work, rows := m.work(), len(m.sources)
	before := make([]float64, rows+1) // the chance to draw an earlier row
	for i := range before {
		before[i] = (work[i]/work[rows] + float64(i)/float64(rows)) / 2
	}
	var spent, shared, drawn float64
	for ; drawn < float64(min(rows, mostDrawn)) && (drawn < leastDrawn || spent+shared < enoughSeconds); drawn++ {
		i, times := int(drawn)*stride%rows, float64(rows)
		if rows > mostDrawn {
			i, _ = slices.BinarySearch(before[1:rows], math.Mod((drawn+0.5)*math.Phi, 1))
			times = 1 / (before[i+1] - before[i])
		}
		r, err := m.row(ctx, w, i, once)
		if err != nil {
			return err
		}
		earlier := spent
		spent, shared = w.Seconds()
		f.seconds += times * (spent - earlier)
		m.measure(f, r, times)
	}
	f.seconds, f.Entries, f.NameBytes, f.CountBytes = f.seconds/drawn+shared, f.Entries/drawn, f.NameBytes/drawn, f.CountBytes/drawn
	return nil
}

// measure adds a row's size, some times.
func (m *Matrix) measure(f *Forecast, r Row, times float64) {
	g, stride := m.request.Host, len(r.Targets)/64+1
	f.Entries += times * float64(len(r.Targets))
	for i := 0; i < len(r.Targets); i += stride {
		entries := times * float64(min(stride, len(r.Targets)-i))
		f.NameBytes += entries * float64(len(g.Name(r.Source))+len(g.Name(r.Targets[i])))
		f.CountBytes += entries * (1 + math.Floor(math.Log10(float64(r.Counts[i]))))
	}
}
