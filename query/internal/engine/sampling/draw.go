package sampling

import (
	"math/bits"
	"sync/atomic"
)

// batchSize is the number of samples that are drawn together. Each step is a
// loop over all of them, whose turns are independent, so that the processor
// overlaps their reads from memory.
const batchSize = 256

// A drawer draws maps from trees, for one goroutine.
type drawer struct {
	*treeMaps
	random generator
	at     [maxOrder][batchSize]uint32 // by position and sample: the vertex
	free   [batchSize]uint64           // 1 if the heaviest neighbour of the fork's vertex is free

	odds             [batchSize]branchSum
	slots, fractions [batchSize]uint32
	cells            [batchSize]uint64

	// The latest alias table that was made.
	table       aliasTable
	tableBranch int
	tableVertex uint32
	weights     []float64
}

// draw completes the samples from..to-1, whose roots are set, to uniform maps of a tree.
func (d *drawer) draw(p *treePlan, from, to int) {
	for i := range p.forks {
		f := &p.forks[i]
		if len(f.branches) > 0 {
			d.findFree(f, from, to)
		}
		for b := range f.branches {
			d.drawBranch(f, b, from, to)
		}
		for c := len(f.branches); c < f.children(); c++ {
			d.drawLeaf(f, c, from, to)
		}
	}
}

func (d *drawer) findFree(f *fork, from, to int) {
	free := d.free[from:to]
	if f.parent < 0 {
		for i := range free {
			free[i] = 1
		}
		return
	}
	vertices, at, parents := d.vertices, d.at[f.at][from:to], d.at[f.parent][from:to]
	for i, v := range at {
		free[i] = 1 - equal(vertices[v].heaviest, parents[i])
	}
}

// drawBranch draws the root of a fork's b-th branch, in proportion to the
// number of ways to go on from there.
func (d *drawer) drawBranch(f *fork, b, from, to int) {
	branch, at, children := f.branches[b], d.at[f.at][from:to], d.at[f.child+b][from:to]
	d.drawHeaviest(f, b, from, to)
	slots, fractions, cells := d.slots[:len(at)], d.fractions[:len(at)], d.cells[:len(at)]
	random, vertices := d.random, d.vertices
	for i, v := range at {
		var x uint64
		random, x = random.next()
		last := vertices[v].degree - 1
		skip, fraction := bits.Mul64(x, uint64(last))
		// The slot is the heaviest's only if there is no other.
		slots[i], fractions[i] = vertices[v].start+last-uint32(skip), uint32(fraction>>32)
	}
	d.random = random
	if !readCells(cells, slots, d.tables[branch]) {
		for i, v := range at {
			if cells[i] == 0 {
				cells[i] = d.makeTable(branch, v, slots[i])
			}
		}
	}
	for i, v := range at {
		start := vertices[v].start
		slots[i] = start + resolve(cells[i], slots[i]-start, fractions[i])&children[i]
	}
	gather(children, slots, d.neighbours)
}

// drawHeaviest decides where a branch's root is the heaviest neighbour. There it
// sets the root to 0, and elsewhere to all ones.
func (d *drawer) drawHeaviest(f *fork, b, from, to int) {
	at, children, free := d.at[f.at][from:to], d.at[f.child+b][from:to], d.free[from:to]
	odds, sums := d.odds[:len(at)], d.sums[f.branches[b]]
	switch later := f.branches[b+1:]; {
	case sums == nil: // the only branch of a root that all the samples share
		sum := d.sum(f.branches[b], at[0])
		for i := range odds {
			odds[i] = sum
		}
	case len(later) == 0:
		gather(odds, at, sums)
	default:
		next, last := d.sums[later[0]], d.sums[later[len(later)-1]]
		for i, v := range at {
			rest := branchWays{last[v].others, last[v].others + last[v].heaviest}
			if len(later) > 1 { // no vertex has more than three branches
				rest = rest.with(next[v])
			}
			odds[i] = branchSum{sums[v].heaviest * rest.taken, sums[v].others * rest.free}
		}
	}
	random := d.random
	for i, o := range odds {
		var x, takes uint64
		if random, x = random.next(); unit(x)*(o.heaviest+o.others) < o.heaviest {
			takes = 1
		}
		takes &= free[i]
		free[i], children[i] = free[i]^takes, uint32(takes)-1
	}
	d.random = random
}

// gather and readCells do nothing but read, so that many reads are under way at once.
//
//go:noinline
func gather[T any](dst []T, places []uint32, src []T) {
	dst = dst[:len(places)]
	for i, place := range places {
		dst[i] = src[place]
	}
}

// readCells reports whether the table had all the cells. The others are 0.
//
//go:noinline
func readCells(cells []uint64, slots []uint32, table []atomic.Uint64) bool {
	cells, least := cells[:len(slots)], ^uint64(0)
	for i, slot := range slots {
		var cell uint64
		if uint(slot) < uint(len(table)) {
			cell = table[slot].Load()
		}
		cells[i], least = cell, min(least, cell)
	}
	return least != 0
}

// makeTable returns the cell in a slot of a branch's alias table at v, which is
// never 0. It makes the table, and shares it if there is room.
func (d *drawer) makeTable(branch int, v, slot uint32) uint64 {
	shared, start := d.tables[branch], d.vertices[v].start
	if int(slot) < len(shared) && shared[slot].Load() != 0 {
		return shared[slot].Load()
	}
	if d.tableBranch == branch && d.tableVertex == v {
		return d.table[slot-start]
	}
	d.weights = d.weights[:0]
	for _, u := range d.around(v)[1:] {
		d.weights = append(d.weights, d.asChild(branch, u, v))
	}
	d.table, _ = d.table.fill(d.weights)
	d.table = append(d.table, 0)
	for i := len(d.table) - 1; i > 0; i-- {
		d.table[i] = d.table[i-1] + 1
	}
	d.table[0], d.tableBranch, d.tableVertex = 1, branch, v
	if int(start) < len(shared) {
		for i, cell := range d.table {
			shared[int(start)+i].Store(cell)
		}
	}
	return d.table[slot-start]
}

// drawLeaf draws a fork's c-th child among the neighbours that neither its
// parent nor its earlier children have taken.
func (d *drawer) drawLeaf(f *fork, c, from, to int) {
	at, children := d.at[f.at][from:to], d.at[f.child+c][from:to]
	random, vertices, slots := d.random, d.vertices, d.slots[:len(at)]
	for i, v := range at {
		random, slots[i] = vertices[v].anySlot(random)
	}
	gather(children, slots, d.neighbours)
	clashes := d.fractions[:len(at)]
	clear(clashes)
	others := append(make([]int, 0, maxOrder), max(f.parent, 0)) // the root is no neighbour of itself
	for sibling := range c {
		others = append(others, f.child+sibling)
	}
	for _, other := range others {
		for i, u := range d.at[other][from:to] {
			clashes[i] |= uint32(equal(u, children[i]))
		}
	}
	for i, clash := range clashes {
		for clash != 0 {
			random, slots[i] = vertices[at[i]].anySlot(random)
			children[i], clash = d.neighbours[slots[i]], 0
			for _, other := range others {
				clash |= uint32(equal(d.at[other][from+i], children[i]))
			}
		}
	}
	d.random = random
}

// anySlot returns the place of a uniform neighbour.
func (v *vertex) anySlot(random generator) (generator, uint32) {
	random, x := random.next()
	x, _ = bits.Mul64(x, uint64(v.degree))
	return random, v.start + uint32(x)
}

// drawRoots fills roots with choices from a table.
func (d *drawer) drawRoots(roots []uint32, table aliasTable) {
	random := d.random
	for i := range roots {
		var x uint64
		random, x = random.next()
		roots[i] = table.choose(x)
	}
	d.random = random
}
