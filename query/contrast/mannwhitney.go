package contrast

import (
	"math"
	"slices"
)

// A test is what a row says of its graphlet.
type test struct {
	means     [2]float64
	auc, p, q float64
}

// A rankTest is the two-sided test of Mann and Whitney (1947) for groups of two sizes,
// with the conventions of scipy.stats.mannwhitneyu.
type rankTest struct {
	sizes [2]int
	// exact has the p-value of each U up to half the pairs, if no values tie. It is nil
	// if both groups are large enough for the normal approximation.
	exact []float64
}

func newRankTest(a, b int) *rankTest {
	const mostExact = 8
	t := &rankTest{sizes: [2]int{a, b}}
	small, large := min(a, b), max(a, b)
	if small > mostExact {
		return t
	}
	// The orders with each U are counted by the coefficients of the product, over i
	// from 1 to small, of (1 - x^(large+i)) / (1 - x^i).
	orders, all := make([]float64, a*b/2+1), 1.0
	orders[0] = 1
	for i := 1; i <= small; i++ {
		for u := len(orders) - 1; u >= large+i; u-- {
			orders[u] -= orders[u-large-i]
		}
		for u := i; u < len(orders); u++ {
			orders[u] += orders[u-i]
		}
		all = all * float64(large+i) / float64(i)
	}
	var below float64
	for _, n := range orders {
		below += n
		t.exact = append(t.exact, min(1, 2*below/all))
	}
	return t
}

// of tests the subjects' values, of which those left out are 0. The first group has the
// lowest subjects. It reuses the room in sorted.
func (t *rankTest) of(values []subjectValue, sorted *[2][]float64) (result test) {
	var zeros [2]float64
	for group := range sorted {
		list := sorted[group][:0]
		for _, v := range values {
			if (int(v.subject) >= t.sizes[0]) == (group == 1) && v.value != 0 {
				list, result.means[group] = append(list, v.value), result.means[group]+v.value
			}
		}
		result.means[group] /= float64(t.sizes[group])
		if zeros[group] = float64(t.sizes[group] - len(list)); zeros[group] > 0 {
			list = append(list, 0) // which stands for them all
		}
		slices.Sort(list)
		sorted[group] = list
	}
	// U counts the pairs whose second subject is above the first.
	var u, ties, below float64
	for lists := *sorted; len(lists[0])+len(lists[1]) > 0; {
		value := math.Inf(1)
		for _, list := range lists {
			if len(list) > 0 && list[0] < value {
				value = list[0]
			}
		}
		var equal [2]float64
		for group := range lists {
			for len(lists[group]) > 0 && lists[group][0] == value {
				lists[group], equal[group] = lists[group][1:], equal[group]+1
			}
		}
		if value == 0 {
			equal = zeros
		}
		tied := equal[0] + equal[1]
		u, ties, below = u+equal[1]*(below+equal[0]/2), ties+tied*(tied*tied-1), below+equal[0]
	}
	result.auc, result.p = u/t.pairs(), t.p(min(u, t.pairs()-u), ties)
	return result
}

func (t *rankTest) pairs() float64 { return float64(t.sizes[0]) * float64(t.sizes[1]) }

// p takes the smaller U, and the sum of k³-k over each k values that tie.
func (t *rankTest) p(u, ties float64) float64 {
	if t.exact != nil && ties == 0 {
		return t.exact[int(u)]
	}
	const continuity = 0.5
	n, distance := float64(t.sizes[0]+t.sizes[1]), t.pairs()/2-u-continuity
	if distance <= 0 {
		return 1
	}
	variance := t.pairs() / 12 * (n + 1 - ties/(n*(n-1)))
	return math.Erfc(distance / math.Sqrt(2*variance))
}
