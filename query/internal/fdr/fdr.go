// Package fdr adjusts p-values for the false discovery rate.
package fdr

import (
	"maps"
	"slices"
)

// Adjust takes how many tests have each p-value. It returns for each the least false discovery
// rate at which the step-up procedure of Benjamini and Hochberg (1995) would report them.
func Adjust(tests map[float64]int64) map[float64]float64 {
	var all int64
	for _, n := range tests {
		all += n
	}
	qs, least, rank := make(map[float64]float64, len(tests)), 1.0, all
	for _, p := range slices.Backward(slices.Sorted(maps.Keys(tests))) {
		least = min(least, p*(float64(all)/float64(rank)))
		qs[p], rank = least, rank-tests[p]
	}
	return qs
}
