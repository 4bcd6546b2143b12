package sampling

import (
	"math"

	"orbitcat/query/internal/engine/tally"
)

// A mixture shares one root's samples of one order among the trees.
type mixture struct {
	samples int64
	maps    []float64 // by plan: the number of maps to draw from
	ends    []int64   // where the plan's samples end

	// The chance that a set is drawn follows from the ways in which each tree
	// spans it. These are the factors of those ways, and of their squares.
	linear, square []float64
}

// frequentShare is the share of the samples that goes to the trees by how often
// they occur in the host, which serves the frequent patterns. The rest goes by
// their priors.
const frequentShare = 0.25

// share divides the samples, given m.maps. A tree gets its share rounded up or
// down at random, so that even one whose share is under a sample has its chance.
func (m *mixture) share(plans []plan, random uint64) {
	m.ends, m.linear, m.square = m.ends[:0], m.linear[:0], m.square[:0]
	var priors, subtrees float64
	last := -1
	for i, p := range plans {
		if m.maps[i] > 0 {
			priors, subtrees, last = priors+p.prior, subtrees+m.maps[i]/float64(p.symmetry), i
		}
	}
	end := unit(random)
	for i, p := range plans {
		var linear, square float64
		if maps := m.maps[i]; maps > 0 {
			share := float64((1-frequentShare)*(p.prior/priors)) + float64(frequentShare*(maps/float64(p.symmetry)/subtrees))
			mean := float64(share * float64(m.samples))
			fraction := mean - math.Floor(mean)
			end += mean
			linear, square = mean/maps, (mean-float64(fraction*(1-fraction)))/maps/maps
		}
		if i == last {
			end = float64(m.samples) // as it is, but for rounding
		}
		m.ends, m.linear, m.square = append(m.ends, min(int64(end), m.samples)), append(m.linear, linear), append(m.square, square)
	}
}

// drawn returns the number of samples that are drawn: all, or none if no tree has a map.
func (m *mixture) drawn() int64 { return m.ends[len(m.ends)-1] }

// A chance says how a pattern's hits depend on its count c: their mean is
// c × linear, and their variance that less c² × square.
type chance struct{ linear, square float64 }

func (m *mixture) chance(ways spanning) (c chance) {
	linear, square := m.linear[:len(ways)], m.square[:len(ways)]
	for i, w := range ways {
		x := float64(w)
		c.linear += float64(x * linear[i])
		c.square += float64(x * x * square[i])
	}
	return c
}

// estimate returns the count that has the hits as its mean, and Wilson's score
// interval (1927): the counts whose means lie within 1.96 deviations of them.
func (c chance) estimate(hits int64) tally.Estimate {
	const z2 = 1.959963984540054 * 1.959963984540054
	const rounding = 1e-12 // so that a bound which is the count itself stays on its side
	h, spread := float64(hits), c.square/c.linear/c.linear
	centre := h + z2/2
	reach := math.Sqrt(float64(z2 * (z2/4 + float64(h*max(0, 1-float64(h*spread))))))
	scale := c.linear * (1 + float64(z2*spread))
	e := tally.Estimate{Value: h / c.linear, Hits: hits}
	e.Low, e.High = min(e.Value, (centre-reach)/scale)*(1-rounding), max(e.Value, (centre+reach)/scale)*(1+rounding)
	return e
}
