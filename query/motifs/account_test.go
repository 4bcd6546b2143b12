package motifs

import (
	"math"
	"testing"

	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/fdr"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(b) }

// rowOf returns the row of one graphlet with these counts, each raised by base.
func rowOf(tail Tail, base tally.Count, actual uint64, random ...uint64) Row {
	sum := account{count: base.Add(tally.Of(actual))}
	for _, count := range random {
		var one account
		if c := base.Add(tally.Of(count)); !c.IsZero() {
			one.enter(c, sum.count)
		}
		sum.add(one.append(nil))
	}
	var read account
	read.add(sum.append(nil))
	row := Row{P: read.p(tail, len(random))}
	row.Mean, row.SD, row.Z = read.moments(len(random))
	return row
}

// The expected values follow from the definitions in Row.
func TestStatistics(t *testing.T) {
	for _, c := range []struct {
		name              string
		actual            uint64
		random            []uint64
		mean, sd, z       float64
		over, under, both float64
	}{
		{"a tie and an absence", 5, []uint64{0, 2, 5, 1}, 2, math.Sqrt(14.0 / 3), 3 / math.Sqrt(14.0/3), 0.4, 1, 0.8},
		{"only in random hosts", 0, []uint64{0, 0, 4, 0}, 1, 2, -0.5, 1, 0.8, 1},
		{"only in the host", 3, []uint64{0, 0, 0, 0}, 0, 0, 6, 0.2, 1, 0.4},
		{"constant and rarer", 1, []uint64{2, 2, 2, 2}, 2, 0, -2, 1, 0.2, 0.4},
		{"the same everywhere", 7, []uint64{7, 7, 7, 7}, 7, 0, 0, 1, 1, 1},
		{"one random host", 7, []uint64{5}, 5, 0, 2, 0.5, 1, 1},
	} {
		// Adding the same huge number to every count must change only the mean.
		for _, base := range []tally.Count{{}, {Lo: math.MaxUint64 - 1}, {Lo: math.MaxUint64 - 9, Hi: math.MaxUint64}} {
			for tail, p := range []float64{Over: c.over, Under: c.under, Both: c.both} {
				got := rowOf(Tail(tail), base, c.actual, c.random...)
				if !near(got.Mean, c.mean+float(base.Big())) || !near(got.SD, c.sd) || !near(got.Z, c.z) || !near(got.P, p) {
					t.Errorf("%s, base %v, tail %d: got %+v", c.name, base, tail, got)
				}
			}
		}
	}
}

func TestAdjust(t *testing.T) {
	// Sorted, p·m/rank is .06, .06, .04, .06, .054, .9; q is the least from there on.
	ps, want := []float64{0.04, 0.02, 0.9, 0.01, 0.045, 0.02}, []float64{0.054, 0.04, 0.9, 0.04, 0.054, 0.04}
	rows := map[float64]int64{}
	for _, p := range ps {
		rows[p]++
	}
	for i, p := range ps {
		if q := fdr.Adjust(rows)[p]; !near(q, want[i]) {
			t.Errorf("p = %v: q = %v, want %v", p, q, want[i])
		}
	}
}
