package order6

import (
	"slices"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// prisms counts the maps of the triangular prism from their top vertex x.
//
//	x ------- t
//	| \     / |
//	|  a - e  |
//	| /     \ |
//	b ------- y
//
// With x and y fixed, b and t are any two of their common neighbours, and the
// path b-a-e-t is summed over its middle edge. Every vertex of a map is credited,
// which makes up for sending only one of the six to the top. Besides that one,
// e or y may be there too. Such a map would be found twice, so only e may be.
type prisms struct {
	lowWedges
	scheduler *schedule.Scheduler
	counts    []tally.Count

	a, e   triangleTips
	common []uint32 // of x and y, as places among y's neighbours
	member []uint32 // by vertex: its place among the wedges' members plus 1, or 0
}

// triangleTips are the neighbours of one pivot that make a triangle with it and
// a common neighbour, by their places among its neighbours.
type triangleTips struct {
	places []uint32
	// triangles counts those; beyond counts the ways on from a tip to the other
	// pivot, through one of its triangles. Both are zero at other places.
	triangles, beyond []uint64
}

func startPrisms(g *graph, _ planKey, s *schedule.Scheduler, counts []tally.Count) func(uint32) {
	p := &prisms{lowWedges: newLowWedges(g), scheduler: s, counts: counts, member: make([]uint32, g.vertices())}
	largest := len(g.row(uint32(g.vertices() - 1)))
	for _, t := range []*triangleTips{&p.a, &p.e} {
		*t = triangleTips{make([]uint32, 0, largest+1), make([]uint64, largest), make([]uint64, largest)}
	}
	return p.visit
}

func (p *prisms) visit(x uint32) {
	if len(p.links[x].heads) == 0 || !p.open(x) {
		return
	}
	members := p.expansion.members
	for i, v := range members {
		p.member[v] = uint32(i + 1)
	}
	for i, y := range members {
		if y != x && len(p.links[y].heads) > 0 && !p.scheduler.Stopped() {
			p.visitPair(x, y, p.ends.row(uint32(i)))
			p.a.clear()
			p.e.clear()
		}
	}
	for _, v := range members {
		p.member[v] = 0
	}
}

func (p *prisms) visitPair(x, y uint32, common []uint32) {
	nearX, nearY := p.middles, p.below(y, x+1)
	p.a.find(&p.links[x], common, nearX, p.twins)
	if len(p.a.places) == 0 {
		return
	}
	p.common = bulk.Resize(p.common, len(common))
	for i, t := range common {
		place, _ := slices.BinarySearch(nearY, nearX[t])
		p.common[i] = uint32(place)
	}
	p.e.find(&p.links[y], p.common, nearY, p.twins)
	if len(p.e.places) == 0 {
		return
	}
	var total tally.Count
	for _, e := range p.e.places {
		if member := p.member[nearY[e]]; member != 0 {
			p.e.beyond[e] = exchange(p.ends.row(member-1), p.a.triangles, p.a.beyond, p.e.triangles[e])
			addProduct(&total, p.e.triangles[e], p.e.beyond[e])
		}
	}
	if total.IsZero() {
		return
	}
	p.counts[x] = p.counts[x].Add(total.Mul(tally.Of(p.twins[y])))
	p.counts[y] = p.counts[y].Add(total.Mul(tally.Of(p.twins[x])))
	p.credit(&p.a, &p.links[x], common, nearX, p.twins[x]*p.twins[y])
	p.credit(&p.e, &p.links[y], p.common, nearY, p.twins[x]*p.twins[y])
}

// find sets the tips among the first few neighbours of a pivot. Their triangles
// are counted once for each of their twins.
func (t *triangleTips) find(link *adjacency, common, neighbours []uint32, twins []uint64) {
	places, count := t.places[:cap(t.places)], 0
	for _, b := range common {
		count += addToTips(places[count:], link.row(b), t.triangles[:len(neighbours)], twins[neighbours[b]])
	}
	t.places = places[:count]
	for _, tip := range t.places {
		t.triangles[tip] *= twins[neighbours[tip]]
	}
}

func (t *triangleTips) clear() {
	for _, tip := range t.places {
		t.triangles[tip], t.beyond[tip] = 0, 0
	}
	t.places = t.places[:0]
}

// credit adds the maps to the tips and the common neighbours in one triangle.
func (p *prisms) credit(t *triangleTips, link *adjacency, common, neighbours []uint32, pivots uint64) {
	for _, tip := range t.places {
		v, triangles := neighbours[tip], t.triangles[tip]
		if !p.merged {
			addProduct(&p.counts[v], triangles, t.beyond[tip])
			t.triangles[tip] = t.beyond[tip]
			continue
		}
		p.counts[v] = p.counts[v].Add(tally.Of(pivots).Mul(tally.Of(triangles / p.twins[v])).Mul(tally.Of(t.beyond[tip])))
		t.triangles[tip] = t.beyond[tip] * p.twins[v]
	}
	for _, b := range common {
		addProduct(&p.counts[neighbours[b]], pivots, sumOfTips(link.row(b), t.triangles[:len(neighbours)]))
	}
}

// addToTips adds to the cells in an ascending row that exist, and lists those
// that were zero. It may write one more than it lists.
//
//go:noinline
func addToTips(places, row []uint32, cells []uint64, weight uint64) (count int) {
	for _, tip := range row {
		if int(tip) >= len(cells) {
			break
		}
		places[count] = tip
		count += oneIf(cells[tip] == 0)
		cells[tip] += weight
	}
	return count
}

//go:noinline
func sumOfTips(row []uint32, cells []uint64) (sum uint64) {
	for _, tip := range row {
		if int(tip) >= len(cells) {
			break
		}
		sum += cells[tip]
	}
	return sum
}

// exchange follows the edges from one tip of y to the tips of x, both ways.
//
//go:noinline
func exchange(row []uint32, triangles, beyond []uint64, own uint64) (sum uint64) {
	beyond = beyond[:len(triangles)]
	for _, a := range row {
		sum += triangles[a]
		beyond[a] += own * uint64(oneIf(triangles[a] != 0))
	}
	return sum
}
