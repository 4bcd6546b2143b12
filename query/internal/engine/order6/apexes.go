package order6

import (
	"math/bits"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// apexSearch counts the shapes of order 5 that are a triangle with two apexes, vertices
// that are joined to all its corners. They are adjacent in the 5-clique. The other shape
// is rooted at one apex, with the second as vertex 4.
var apexSearch = &search{
	shapes:    []string{"01 02 03 04 12 13 14 23 24 34", "01 02 03 12 13 23 14 24 34"},
	injective: true, cost: (*sizes).apexes, start: startApexes,
	width: apexColumns,
	column: func(key planKey, shape int, c colouring) (column int, times uint64) {
		if shape == 0 {
			return rankOf(c[1:5]), orderings(c[1:5])
		}
		return multisets(key.colours, 4) + rankOf(c[1:4])*key.colours + int(c[4]), orderings(c[1:4])
	},
}

// apexColumns returns the width of a row. It has a column for each multiset of the other
// colours in a clique, and then one for each multiset of a triangle's and each colour of the second apex.
func apexColumns(key planKey) int {
	return multisets(key.colours, 4) + multisets(key.colours, 3)*key.colours
}

// multisets returns the number of ways to take some colours, with repeats and in no order.
func multisets(colours, size int) int {
	ways := 1
	for i := range size {
		ways = ways * (colours + i) / (i + 1)
	}
	return ways
}

// rankOf returns the place of a multiset among those of its size.
func rankOf(colours []uint8) (rank int) {
	for i, colour := range colours {
		before := 0 // in ascending order
		for j, other := range colours {
			before += oneIf(other < colour || other == colour && j < i)
		}
		rank += multisets(int(colour), before+1)
	}
	return rank
}

// orderings returns the number of permutations that keep some colours.
func orderings(colours []uint8) uint64 {
	ways := uint64(1)
	for i, colour := range colours {
		same := uint64(1)
		for _, other := range colours[:i] {
			same += uint64(oneIf(other == colour))
		}
		ways *= same
	}
	return ways
}

// apexes lists each triangle x, a, b in ascending order, and finds its apexes as a bit
// set of x's neighbours. A 5-clique is counted where both apexes are above b.
type apexes struct {
	*graph
	scheduler     *schedule.Scheduler
	counts        []tally.Count
	size, width   int   // the number of colours, and of columns
	threes, fours []int // the rank of each tuple of colours, as the digits of a number
	cliqueColumns int   // they come first

	near      []uint32
	matrix    linkWords
	ofA, high []uint64 // the neighbours of a; the apexes above b
	found     []colourWord
	sums      []uint64 // the rows of x's neighbours, and then its own
	byColour  []uint64
	edges     []uint64 // the arcs among the apexes above b, by the colours of their ends
}

func startApexes(g *graph, key planKey, s *schedule.Scheduler, counts []tally.Count) func(uint32) {
	p := &apexes{graph: g, scheduler: s, counts: counts, size: key.colours, width: len(counts) / g.vertices(),
		cliqueColumns: multisets(key.colours, 4), byColour: make([]uint64, key.colours), edges: make([]uint64, key.colours*key.colours)}
	for code := range power(p.size, 4) {
		var tuple [4]uint8
		for i, rest := 3, code; i >= 0; i, rest = i-1, rest/p.size {
			tuple[i] = uint8(rest % p.size)
		}
		p.fours = append(p.fours, rankOf(tuple[:]))
		if tuple[0] == 0 {
			p.threes = append(p.threes, rankOf(tuple[1:]))
		}
	}
	return p.visit
}

func (p *apexes) colourOf(a int) int { return int(p.colours[p.near[a]]) }

func (p *apexes) visit(x uint32) {
	const leastArcs = 10 // among the neighbours of a corner
	link := &p.links[x]
	p.near = p.row(x)
	if link.arcs < leastArcs || len(p.above(x)) < 2 {
		return
	}
	p.matrix.pack(p.graph, x, p.size)
	words := (len(p.near) + 63) / 64
	p.ofA, p.high, p.sums = bulk.Zeroed(p.ofA, words), bulk.Zeroed(p.high, words), bulk.Zeroed(p.sums, (len(p.near)+1)*p.width)
	for a := search32(p.near, x); a < len(p.near) && !p.scheduler.Stopped(); a++ {
		toggle(p.ofA, p.matrix.row(a))
		row := link.row(uint32(a))
		for _, b := range row[search32(row, uint32(a)):] {
			p.countTriangle(int(p.colours[x]), a, int(b))
		}
		toggle(p.ofA, p.matrix.row(a))
	}
	for a := range len(p.near) + 1 {
		v := x
		if a < len(p.near) {
			v = p.near[a]
		}
		addCounts(p.counts[int(v)*p.width:], p.sums[a*p.width:][:p.width])
	}
}

func (p *apexes) countTriangle(x, a, b int) {
	found, total := p.found[:0], uint64(0)
	clear(p.byColour)
	for _, w := range p.matrix.row(b) {
		if w.bits &= p.ofA[w.word]; w.bits != 0 {
			size := uint64(bits.OnesCount64(w.bits))
			found, total = append(found, w), total+size
			p.byColour[w.colour] += size
		}
	}
	p.found = found
	if total < 2 {
		return
	}
	corners := (x*p.size+p.colourOf(a))*p.size + p.colourOf(b)
	block := p.sums[p.cliqueColumns+p.threes[corners]*p.size:]
	for _, w := range found {
		p.byColour[w.colour]--
		for colour, others := range p.byColour {
			addAtBits(block[64*int(w.word)*p.width+colour:], p.width, w.bits, others)
		}
		p.byColour[w.colour]++
	}

	high := found[:0]
	for _, w := range found {
		if int(w.word) == b/64 {
			w.bits &= ^uint64(0) << (b % 64)
		}
		if int(w.word) >= b/64 && w.bits != 0 {
			high = append(high, w)
		}
	}
	toggle(p.high, high)
	if p.countCliques(corners, high) {
		p.creditCorner(len(p.near), p.colourOf(a), p.colourOf(b))
		p.creditCorner(a, x, p.colourOf(b))
		p.creditCorner(b, x, p.colourOf(a))
	}
	toggle(p.high, high)
}

// addAtBits adds to the cell of each bit. The cells are a stride apart.
func addAtBits(cells []uint64, stride int, set, amount uint64) {
	for ; set != 0; set &= set - 1 {
		cells[bits.TrailingZeros64(set)*stride] += amount
	}
}

// countCliques credits the high apexes with their edges to each other, and reports whether there is any.
func (p *apexes) countCliques(corners int, high []colourWord) bool {
	columns, linked := p.fours[corners*p.size:][:p.size], uint64(0)
	clear(p.edges)
	for _, w := range high {
		edges := p.edges[int(w.colour)*p.size:][:p.size]
		for rest := w.bits; rest != 0; rest &= rest - 1 {
			c := 64*int(w.word) + bits.TrailingZeros64(rest)
			sums, row := p.sums[c*p.width:], p.matrix.row(c)
			for i := len(row) - 1; i >= 0 && row[i].word >= high[0].word; i-- {
				size := uint64(bits.OnesCount64(row[i].bits & p.high[row[i].word]))
				sums[columns[row[i].colour]] += size
				edges[row[i].colour] += size
				linked |= size
			}
		}
	}
	return linked != 0
}

// creditCorner adds the cliques on the present triangle to a row, given the colours of the other corners.
func (p *apexes) creditCorner(row, second, third int) {
	columns, sums := p.fours[(second*p.size+third)*p.size*p.size:], p.sums[row*p.width:]
	for c := range p.size {
		for d := range c {
			sums[columns[c*p.size+d]] += p.edges[c*p.size+d]
		}
		sums[columns[c*p.size+c]] += p.edges[c*p.size+c] / 2
	}
}
