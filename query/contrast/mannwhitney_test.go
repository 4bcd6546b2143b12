package contrast

import (
	"math"
	"slices"
	"testing"
)

// The expected values are those of scipy.stats.mannwhitneyu(b, a).
func TestRankTestAgainstSciPy(t *testing.T) {
	for _, want := range []struct {
		a, b []float64
		u, p float64
	}{
		{[]float64{1, 2}, []float64{3, 4}, 4.0, 0.3333333333333333},
		{[]float64{1, 5, 3}, []float64{2, 4, 6, 7}, 9.0, 0.4},
		{[]float64{0, 0, 1}, []float64{0, 2, 2, 3}, 10.0, 0.19474217283959172},
		{[]float64{0, 0}, []float64{0, 0}, 2.0, 1.0},
		{[]float64{-1, 0, 2, -3}, []float64{4, 5, -2}, 9.0, 0.4},
		{[]float64{0, 2, 4, 6, 8, 10, 12, 14}, []float64{5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31, 33, 35, 37, 39, 41, 43}, 145.0, 0.00039187865274821796},
		{[]float64{0, 2, 4, 6, 8, 10, 12, 14, 16}, []float64{5, 7, 9, 11, 13, 15, 17, 19, 21}, 60.0, 0.0933976745287926},
		{[]float64{1, 4}, []float64{2, 3}, 2.0, 1.0},
	} {
		var values []subjectValue
		for i, x := range slices.Concat(want.a, want.b) {
			values = append(values, subjectValue{x, int32(i)})
		}
		test := newRankTest(len(want.a), len(want.b))
		if got := test.of(values, new([2][]float64)); got.auc != want.u/test.pairs() || math.Abs(got.p-want.p) > 1e-12*want.p {
			t.Errorf("%+v: got %+v", want, got)
		}
	}
}

func TestExactTestOfAFewAgainstMany(t *testing.T) {
	const large = 20000
	exact := newRankTest(8, large).exact
	if middle := exact[len(exact)-2]; !slices.IsSorted(exact) || middle >= 1 || middle < 0.9999 {
		t.Errorf("the p-values do not ascend to 1, but to %v", middle)
	}
}
