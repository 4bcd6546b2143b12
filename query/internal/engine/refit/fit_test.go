package main

import (
	"math"
	"math/rand/v2"
	"testing"

	"orbitcat/query/internal/engine/tally"
)

func TestFitFindsThePricesThatMadeTheTimes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var runs []run
	for range 100 {
		a, b := math.Pow(10, 6*rng.Float64()), math.Pow(10, 6*rng.Float64())
		runs = append(runs, run{tally.Work{tally.Step("a", a, 10), tally.Step("b", b, 10), tally.Step("untested", 0, 10)}, (30*a + 5*b) / 1e9})
	}
	factors := fit(runs)
	for name, want := range map[string]float64{"a": 3, "b": 0.5, "untested": 1} {
		if got := factors[price{name, 10}]; math.Abs(got/want-1) > 0.03 {
			t.Errorf("the price of %s changes by %v, not %v", name, got, want)
		}
	}
}
