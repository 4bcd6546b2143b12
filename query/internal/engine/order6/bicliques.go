package order6

import (
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// bicliques counts K(3,3) from its top vertex x. Two more poles y and z that
// share c middles with x make c(c-1)(c-2)/6 copies, each with 12 maps that fix a
// vertex.
//
//	x   y   z
//	|\ /|\ /|
//	a   a   a    and the two long edges
type bicliques struct {
	lowWedges
	scheduler *schedule.Scheduler
	counts    []tally.Count

	poles  []uint32  // the vertices with three middles, so far
	byWay  adjacency // by middle: the poles so far that it is adjacent to
	shared []uint32  // by pole: its middles in common with y, counted from a base
	found  []uint32  // the poles with three of those
}

func startBicliques(g *graph, _ planKey, s *schedule.Scheduler, counts []tally.Count) func(uint32) {
	return (&bicliques{lowWedges: newLowWedges(g), scheduler: s, counts: counts}).visit
}

func (b *bicliques) visit(x uint32) {
	if !b.open(x) {
		return
	}
	members := b.expansion.members
	b.poles, b.shared, b.found = b.poles[:0], bulk.Zeroed(b.shared, len(members)), bulk.Resize(b.found, len(members))
	b.byWay.rows, b.byWay.heads = b.byWay.rows[:0], bulk.Resize(b.byWay.heads, len(b.expansion.heads))
	for _, r := range b.expansion.rows {
		b.byWay.rows = append(b.byWay.rows, span{r.first, r.first})
	}
	var base uint32 // raising it clears shared
	for member, y := range members {
		middles := b.ends.row(uint32(member))
		if len(middles) < 3 || y == x || b.scheduler.Stopped() {
			continue
		}
		found := 0
		for _, a := range middles {
			found += countThirds(b.found[found:], b.byWay.row(a), b.shared, base)
		}
		if found > 0 {
			b.credit(x, y, middles, b.found[:found], base)
		}
		for _, a := range middles {
			b.byWay.heads[b.byWay.rows[a].end] = uint32(len(b.poles))
			b.byWay.rows[a].end++
		}
		b.poles, base = append(b.poles, y), base+uint32(len(middles))
	}
}

func (b *bicliques) credit(x, y uint32, middles, found []uint32, base uint32) {
	var total tally.Count
	for _, z := range found {
		c := uint64(b.shared[z] - base)
		addProduct(&total, 2*c, (c-1)*(c-2))
		addProduct(&b.counts[b.poles[z]], 2*c, (c-1)*(c-2))
	}
	b.counts[x], b.counts[y] = b.counts[x].Add(total), b.counts[y].Add(total)
	for _, a := range middles {
		addProduct(&b.counts[b.middles[a]], 6, otherPairs(b.byWay.row(a), b.shared, base))
	}
}

// countThirds counts a middle for each pole, and lists those that thereby have
// three. It may write one more than it lists.
//
//go:noinline
func countThirds(found, poles, shared []uint32, base uint32) (count int) {
	for _, z := range poles {
		c := max(shared[z], base) + 1
		shared[z], found[count] = c, z
		count += oneIf(c == base+3)
	}
	return count
}

// otherPairs sums, over one middle's poles, the ordered pairs of other middles.
//
//go:noinline
func otherPairs(poles, shared []uint32, base uint32) (sum uint64) {
	for _, z := range poles {
		others := uint64(shared[z] - base - 1)
		sum += others * (others - 1)
	}
	return sum
}
