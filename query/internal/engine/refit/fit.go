package main

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"orbitcat/query/internal/engine/tally"
)

// A run is a job's forecast work and the seconds that it took.
type run struct {
	work    tally.Work
	seconds float64
}

// A price is one constant of an engine. A step may have several, such as one for each order.
type price struct {
	name        string
	nanoseconds float64
}

func sortedPrices(factors map[price]float64) []price {
	return slices.SortedFunc(maps.Keys(factors), func(a, b price) int {
		return cmp.Or(cmp.Compare(a.name, b.name), cmp.Compare(a.nanoseconds, b.nanoseconds))
	})
}

// typicalError returns the root mean square of the forecasts' errors, as a factor,
// when each price is multiplied by its entry in factors, if it has one.
func typicalError(runs []run, factors map[price]float64) float64 {
	return math.Exp(math.Sqrt(squaredErrors(runs, factors) / float64(len(runs))))
}

func squaredErrors(runs []run, factors map[price]float64) (sum float64) {
	for _, r := range runs {
		var forecast float64
		for _, s := range r.work {
			forecast += s.Amount * s.Nanoseconds / 1e9 * cmp.Or(factors[price{s.Name, s.Nanoseconds}], 1)
		}
		sum += math.Pow(math.Log(forecast/r.seconds), 2)
	}
	return sum
}

// fit returns the factor by which each price should change. It moves one factor at a
// time while that helps, in ever smaller steps.
func fit(runs []run) map[price]float64 {
	const pull = 0.1 // the weight of a price's change, against that of a run's error
	factors := map[price]float64{}
	for _, r := range runs {
		for _, s := range r.work {
			factors[price{s.Name, s.Nanoseconds}] = 1
		}
	}
	prices := sortedPrices(factors)
	loss := func(p price) float64 { return squaredErrors(runs, factors) + pull*math.Pow(math.Log(factors[p]), 2) }
	for step := 2.0; step > 1.005; {
		moved := false
		for _, p := range prices {
			for _, change := range []float64{step, 1 / step} {
				factor, before := factors[p], loss(p)
				factors[p] *= change
				if loss(p) < before-1e-9 {
					moved = true
				} else {
					factors[p] = factor
				}
			}
		}
		if !moved {
			step = math.Sqrt(step)
		}
	}
	return factors
}
