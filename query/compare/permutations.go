package compare

import (
	"context"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"orbitcat/query/host"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
)

// SetsWithP is [Sets] with a p-value: (k+1) / (N+1), where k of the N = opts.Permutations
// random divisions of all the graphs into sets of the same sizes have at least that
// discrepancy. The same opts.Seed gives the same p.
func SetsWithP(ctx context.Context, x, y []*host.Graph, opts Options) (value, p float64, err error) {
	c, err := countSets(ctx, x, y, opts)
	if err != nil {
		return 0, 0, err
	}
	graphs := slices.Concat(c.lists[:]...)
	t := permutationTest{comparison: c, graphs: len(graphs), small: min(len(x), len(y)), distances: c.distances(graphs)}
	// The first division is the true one.
	order := make([]int32, t.graphs)
	for i := range order {
		order[i] = int32(i)
	}
	if len(y) < len(x) {
		slices.Reverse(order)
	}
	random := rand.New(rand.NewPCG(opts.Seed, 0x9e3779b97f4a7c15))
	var actual *big.Rat
	divisions, reached := 1+max(opts.Permutations, 0), 0
	batches := (divisions + batchOf(t.small) - 1) / batchOf(t.small)
	t.total = int64(batches) * int64(t.graphs)
	for left := divisions; left > 0 && ctx.Err() == nil; left -= batchOf(t.small) {
		sets := make([][]int32, min(left, batchOf(t.small)))
		for i := range sets {
			sets[i] = slices.Clone(order[:t.small])
			for j := range t.small {
				k := j + random.IntN(t.graphs-j)
				order[j], order[k] = order[k], order[j]
			}
		}
		for _, d := range t.discrepancies(ctx, sets) {
			if actual == nil {
				actual = d
			}
			reached += oneIf(d.Cmp(actual) >= 0)
		}
	}
	if ctx.Err() != nil {
		return 0, 0, ctx.Err()
	}
	value, _ = actual.Float64()
	return value, float64(reached) / float64(divisions), nil
}

// batchMembers bounds the memory of the divisions that share one pass over the kernel.
const batchMembers = 1 << 20

// batchOf returns how many divisions share a pass, if their smaller sets have some graphs.
func batchOf(small int) int { return max(1, batchMembers/(small+64)) }

// permutationCost returns what the divisions take, given the seconds for a pair of graphs.
func (c *comparison) permutationCost(pair, threads float64) forecast.Cost {
	if c.Permutations <= 0 || !c.Measure.OfSets() {
		return forecast.Cost{}
	}
	small := min(len(c.lists[0]), len(c.lists[1]))
	divisions, graphs := float64(c.Permutations), float64(len(c.lists[0])+len(c.lists[1]))
	passes := 1 + divisions/float64(batchOf(small))
	sums := passes*graphs*graphs*pair + divisions*float64(small)*float64(small)*forecast.Arithmetic
	return forecast.Step(sums/threads+divisions*float64(small+64)*forecast.Branch, 16*min(batchMembers, divisions*float64(small+64)))
}

// A permutationTest finds the discrepancy for divisions of the graphs. The kernel's matrix
// may not fit in memory, so it makes a row at a time, for many divisions at once.
type permutationTest struct {
	*comparison
	graphs, small int
	distances     func(dst []float64, graph, from int, p *pair)
	done, total   int64 // rows
}

// discrepancies takes the smaller set of each division.
func (t *permutationTest) discrepancies(ctx context.Context, sets [][]int32) []*big.Rat {
	const rows = 16
	setsOf := make([][]int32, t.graphs)
	for i, set := range sets {
		for _, graph := range set {
			setsOf[graph] = append(setsOf[graph], int32(i))
		}
	}
	k := newKernel(t.Measure == MMDTV)
	var mu sync.Mutex
	rowSums, within := make([]tally.Count, t.graphs), make([]tally.Count, len(sets))
	schedule.Tasks(t.Threads, (t.graphs+rows-1)/rows, func(task int) {
		distances, row := make([]float64, t.graphs), make([]uint64, t.graphs)
		var sums []tally.Count
		var p pair
		for i := task * rows; i < min((task+1)*rows, t.graphs) && ctx.Err() == nil; i++ {
			t.distances(distances, i, 0, &p)
			for j := range row {
				row[j] = k.sum(distances[j : j+1])
				rowSums[i] = rowSums[i].Add(tally.Of(row[j]))
			}
			sums = sums[:0]
			for _, set := range setsOf[i] {
				sums = append(sums, sumAt(row, sets[set]))
			}
			mu.Lock()
			for j, set := range setsOf[i] {
				within[set] = within[set].Add(sums[j])
			}
			t.done++
			t.plan.Meter.Compared(t.done, t.total)
			mu.Unlock()
		}
	})
	var all tally.Count
	for _, sum := range rowSums {
		all = all.Add(sum)
	}
	results := make([]*big.Rat, len(sets))
	for i, set := range sets {
		var touching tally.Count
		for _, graph := range set {
			touching = touching.Add(rowSums[graph])
		}
		between := touching.Sub(within[i])
		results[i] = discrepancyOf(within[i], all.Sub(touching).Sub(between), between, t.small, t.graphs-t.small)
	}
	return results
}

func sumAt(row []uint64, places []int32) (sum tally.Count) {
	for _, j := range places {
		var carry uint64
		sum.Lo, carry = bits.Add64(sum.Lo, row[j], 0)
		sum.Hi += carry
	}
	return sum
}
