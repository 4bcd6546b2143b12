package sampling

import "math/bits"

// batchSize is the number of samples that are drawn together. Each step is a
// loop over all of them, whose turns are independent, so that the processor
// overlaps their reads from memory.
const batchSize = 256

// A drawer draws maps from trees, for one goroutine.
type drawer struct {
	*maps
	random generator
	at     [maxOrder][batchSize]uint32 // by position and sample: the vertex
	free   [batchSize]uint64           // 1 if the heaviest neighbour of the fork's vertex is free

	// The latest alias table that was made.
	table       aliasTable
	tableBranch int
	tableVertex uint32
	weights     []float64
}

// draw completes the samples from..to-1, whose roots are set, to uniform maps of a tree.
func (d *drawer) draw(p *plan, from, to int) {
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
	branch, later := f.branches[b], f.branches[b+1:]
	at, children, free := d.at[f.at][from:to], d.at[f.child+b][from:to], d.free[from:to]

	// First, whether it is the heaviest neighbour: children gets 0 if so, and otherwise all ones.
	random, sums := d.random, d.sums[branch]
	var s branchSum
	if sums == nil { // the only branch of a root that all the samples share
		s = d.sum(branch, at[0])
	}
	for i, v := range at {
		if sums != nil {
			s = sums[v]
		}
		rest := branchWays{1, 1}
		for _, other := range later {
			rest = rest.with(d.sums[other][v])
		}
		var x, takes uint64
		random, x = random.next()
		if unit(x)*rest.with(s).free < s.heaviest*rest.taken {
			takes = 1
		}
		takes &= free[i]
		free[i] ^= takes
		children[i] = uint32(takes) - 1
	}

	vertices, neighbours, table := d.vertices, d.neighbours, d.tables[branch]
	for i, v := range at {
		var x, cell uint64
		random, x = random.next()
		start, degree := vertices[v].start, vertices[v].degree
		skip, fraction := bits.Mul64(x, uint64(degree-1))
		own := degree - 1 - uint32(skip) // 0 only if there is no other neighbour
		if slot := uint(start + own); slot < uint(len(table)) {
			cell = table[slot].Load()
		}
		if cell == 0 {
			cell = d.makeTable(branch, v)[own]
		}
		children[i] = neighbours[start+resolve(cell, own, fraction)&children[i]]
	}
	d.random = random
}

// makeTable returns the alias table of a branch at v, and shares it if there is
// room. Its cells are by neighbour, and none is 0.
func (d *drawer) makeTable(branch int, v uint32) aliasTable {
	if d.tableBranch == branch && d.tableVertex == v {
		return d.table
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
	if shared, start := d.tables[branch], int(d.vertices[v].start); start < len(shared) {
		for i, cell := range d.table {
			shared[start+i].Store(cell)
		}
	}
	return d.table
}

// drawLeaf draws a fork's c-th child among the neighbours that neither its
// parent nor its earlier children have taken.
func (d *drawer) drawLeaf(f *fork, c, from, to int) {
	random, vertices, neighbours := d.random, d.vertices, d.neighbours
	at, parents, children := &d.at[f.at], &d.at[max(f.parent, 0)], &d.at[f.child+c]
	siblings := d.at[f.child : f.child+c]
	for i := uint(from); i < uint(to); {
		var x uint64
		random, x = random.next()
		v := &vertices[at[i%batchSize]]
		which, _ := bits.Mul64(x, uint64(v.degree))
		u := neighbours[v.start+uint32(which)]
		taken := u == parents[i%batchSize]
		for s := range siblings {
			taken = taken || u == siblings[s][i%batchSize]
		}
		if children[i%batchSize] = u; !taken {
			i++
		}
	}
	d.random = random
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
