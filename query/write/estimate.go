package write

import (
	"fmt"
	"math"
	"strconv"
	"sync"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/stream"
)

// putReal writes an estimate or a bound at b[at:], and returns the end. It has
// the room of a count. From 1000 up it rounds to a whole number, and below to
// three decimals, so a count that an interval holds lies in the written one too.
func putReal(b []byte, at int, x float64) int {
	switch {
	case x >= 1e15: // more digits would mean nothing
		return at + len(strconv.AppendFloat(b[at:at], x, 'e', 14, 64))
	case x >= 1000:
		return putUint(b, at, uint64(int64(x+0.5)))
	}
	thousandths := uint32(float64(x*1000) + 0.5)
	at = putDigits(b, at, digits(thousandths/1000))
	b[at] = '.'
	if rest := thousandths % 1000; rest != 0 {
		for at++; rest != 0; at, rest = at+1, rest%100*10 {
			b[at] = '0' + byte(rest/100)
		}
	}
	return at
}

// putEstimate writes the fields that stand in place of a count, in the room of four.
func putEstimate(b []byte, at int, e tally.Estimate, separator byte) int {
	for _, x := range [...]float64{e.Value, e.Low, e.High} {
		at = putReal(b, at, x)
		b[at] = separator
		at++
	}
	return putUint(b, at, uint64(e.Hits))
}

// fewHits is the number of hits below which an interval is only a guide.
const fewHits = 30

// A precision sums up the intervals that one thread has written.
type precision struct {
	rows, rough int64
	// margins counts the intervals by their half width over their estimate:
	// by the exponent of that number and the first four bits of its mantissa.
	margins [1 << 10]int64
	worst   float64
}

const (
	marginShift = 52 - 4
	leastMargin = (1023 - 50) << 4 // 2^-50
)

// estimate returns an item's estimate, and takes note of it.
func (p *precision) estimate(b *stream.Batch, item stream.Item) tally.Estimate {
	e := b.Estimate(item)
	margin := (e.High - e.Low) / (2 * e.Value)
	p.margins[min(max(int(math.Float64bits(margin)>>marginShift)-leastMargin, 0), len(p.margins)-1)]++
	p.rows++
	if e.Hits < fewHits {
		p.rough++
	}
	p.worst = max(p.worst, margin)
	return e
}

// precisions gives each thread a precision, and words their sum.
type precisions struct {
	mu      sync.Mutex
	threads []*precision
}

// newThread returns nil if all is, as it is for exact counts.
func (all *precisions) newThread() *precision {
	if all == nil {
		return nil
	}
	all.mu.Lock()
	defer all.mu.Unlock()
	all.threads = append(all.threads, new(precision))
	return all.threads[len(all.threads)-1]
}

func (all *precisions) notice(source *stream.Source) string {
	var sum precision
	for _, p := range all.threads {
		sum.rows, sum.rough, sum.worst = sum.rows+p.rows, sum.rough+p.rough, max(sum.worst, p.worst)
		for i, n := range p.margins {
			sum.margins[i] += n
		}
	}
	spec, sampling := source.Spec(), source.Sampling()
	text := fmt.Sprintf("estimated with --samples %d --seed %d", sampling.Samples, sampling.Seed)
	if spec.Kind == graphlet.VertexOrbit {
		text += " at each vertex"
	} else if len(source.Graphs()) > 1 {
		text += " in each graph"
	}
	if sum.rows == 0 {
		return text + ": no sample found a connected set of that order"
	}
	median := 0
	for below := sum.margins[0]; 2*below < sum.rows; below += sum.margins[median] {
		median++
	}
	typical := min(math.Float64frombits(uint64(median+leastMargin)<<marginShift|1<<(marginShift-1)), sum.worst)
	text += fmt.Sprintf(": the 95%% intervals are ±%s at the median and ±%s at worst", percent(typical), percent(sum.worst))
	if sum.rough > 0 {
		text += fmt.Sprintf("; %d of the %d estimates rest on fewer than %d hits, and are rough", sum.rough, sum.rows, fewHits)
	}
	return text + "; patterns that were never drawn have no row, or 0 in a matrix; four times the samples halve the intervals"
}

// percent writes a share to two figures.
func percent(share float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(100*share, 'e', 1, 64), 64) // it was just formatted
	return strconv.FormatFloat(rounded, 'f', -1, 64) + "%"
}
