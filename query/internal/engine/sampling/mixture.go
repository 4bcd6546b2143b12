package sampling

import (
	"math"

	"orbitcat/query/internal/engine/tally"
)

// A mixture shares one root's samples of one order among the trees.
type mixture struct {
	random generator
	ends   []int64 // by plan: where its samples end

	// The chance that a set is drawn follows from the ways in which each tree
	// spans it. These are the factors of those ways, and of their squares.
	linear, square []float64
}

// frequentShare is the share of the samples that goes to the trees by how often
// they occur in the host, which serves the frequent patterns. The rest goes by
// their priors.
const frequentShare = 0.25

// share divides the samples among trees that have so many maps. Each gets its
// share rounded up or down at random, so that even a small share has its chance.
func (m *mixture) share(from *source, totals []float64, samples int64, random generator) {
	plans := from.plans
	var offset uint64
	m.random, offset = random.next()
	m.ends, m.linear, m.square = m.ends[:0], m.linear[:0], m.square[:0]
	var priors, subtrees float64
	last := -1
	for i, p := range plans {
		if totals[i] > 0 {
			priors, subtrees, last = priors+p.prior, subtrees+totals[i]/float64(p.symmetry), i
		}
	}
	end := unit(offset)
	for i, p := range plans {
		var linear, square float64
		if maps := totals[i]; maps > 0 {
			share := float64((1-frequentShare)*(p.prior/priors)) + float64(frequentShare*(maps/float64(p.symmetry)/subtrees))
			if from.shares != nil {
				share = from.shares[i]
			}
			mean := float64(share * float64(samples))
			fraction := mean - math.Floor(mean)
			end += mean
			linear, square = mean/maps, (mean-float64(fraction*(1-fraction)))/maps/maps
		}
		if i == last {
			end = float64(samples) // as it is, but for rounding
		}
		m.ends, m.linear, m.square = append(m.ends, min(int64(end), samples)), append(m.linear, linear), append(m.square, square)
	}
}

// drawn returns the number of samples that are drawn: all, or none if no tree has a map.
func (m *mixture) drawn() int64 {
	if len(m.ends) == 0 {
		return 0
	}
	return m.ends[len(m.ends)-1]
}

// The samples are drawn in blocks, each with a generator of its own, so that it
// does not matter which thread draws which.
const blockSize = 1 << 14

func (m *mixture) blocks() int64 { return (m.drawn() + blockSize - 1) / blockSize }

// A chance says how a pattern's hits depend on its count c: their mean is
// c × linear, and their variance that less c² × square.
type chance struct{ linear, square float64 }

func (m *mixture) chance(spannings []spanning) (c chance) {
	for _, s := range spannings {
		ways := float64(s.ways)
		c.linear += float64(ways * m.linear[s.plan])
		c.square += float64(ways * ways * m.square[s.plan])
	}
	return c
}

// estimate returns the count that has a sampler's hits as its mean, and Wilson's
// score interval (1927) with the correction for continuity: the counts whose
// means lie within 1.96 deviations and half a hit of them.
//
// Hits that come in clusters are worth fewer. They count as Kish's effective
// number: their sum squared, over the sum of the clusters' squares.
func (c chance) estimate(hits tally.Count) tally.Estimate {
	const z2 = 1.959963984540054 * 1.959963984540054
	sum := float64(hits.Lo)
	value, h := sum/c.linear, sum/(1+float64(hits.Hi)/sum)
	spread := c.square / c.linear / c.linear
	scale := value / h / (1 + float64(z2*spread))
	bound := func(side float64) float64 {
		h := h + float64(side/2)
		return (h + z2/2 + float64(side*math.Sqrt(z2*(z2/4+float64(h*max(0, 1-float64(h*spread))))))) * scale
	}
	return tally.Estimate{
		Value: value,
		Low:   min(value, bound(-1)),
		High:  max(value, bound(1)),
		Hits:  int64(h + 0.5),
	}
}
