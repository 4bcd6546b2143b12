package order6

import (
	"math/bits"

	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/engine/tally"
)

// The shapes of order 5 in which two poles share three middles. Formulas for them
// would meet every pair of a hub's neighbours.
//
//	K(2,3)        with an edge    the wheel
//	    a              a              a
//	  /   \          / | \          / | \
//	 x- b -q        x- b -q        x- c -q
//	  \   /          \   /          \ | /
//	    c              c              b
//
// Rooted at a pole, the other pole is vertex 1, and a, b and c are 2, 3 and 4. Rooted
// at a middle, the poles are 1 and 2.
var thetaSearch = &search{
	shapes: []string{
		"02 03 04 12 13 14", "02 03 04 12 13 14 23", "02 03 04 12 13 14 24 34",
		"01 02 13 14 23 24", "01 02 13 14 23 24 34", "01 02 13 14 23 24 03 04", "01 02 13 14 23 24 03",
	},
	injective: true, cost: (*sizes).thetas, start: startThetas,
	width: func(key planKey) int { return newThetaColumns(key).width }, column: thetaColumn,
}

// poleShapes is the number of thetaSearch's shapes that are rooted at a pole.
const poleShapes = 3

// thetaColumns lays out a vertex's row. It has a block for each colour of the other
// pole and then, but for totals, one for each pair of colours of the two poles.
type thetaColumns struct {
	colours, pairs int // pairs of colours are unordered
	// A pole's block is by shape, by the pair of a and b, and by c. A middle's has three
	// cells for each pair of the other middles, and then one for each ordered pair.
	pole, middle, width int
}

func newThetaColumns(key planKey) thetaColumns {
	c := thetaColumns{colours: key.colours, pairs: key.colours * (key.colours + 1) / 2}
	c.pole, c.middle = poleShapes*c.pairs*c.colours, key.roots*(3*c.pairs+c.colours*c.colours)
	c.width = c.colours*c.pole + c.pairs*c.middle
	return c
}

func pairOf(a, b uint8) int { return int(max(a, b))*int(max(a, b)+1)/2 + int(min(a, b)) }

func (c *thetaColumns) middleBlock(x, q uint8) int { return c.colours*c.pole + pairOf(x, q)*c.middle }

func thetaColumn(key planKey, shape int, colour colouring) (column int, times uint64) {
	c := newThetaColumns(key)
	if shape < poleShapes {
		return int(colour[1])*c.pole + (shape*c.pairs+pairOf(colour[2], colour[3]))*c.colours + int(colour[4]), 1
	}
	column, times = c.middleBlock(colour[1], colour[2]), 1+uint64(oneIf(colour[1] == colour[2]))
	if shape -= poleShapes; shape < 3 {
		return column + shape*c.pairs + pairOf(colour[3], colour[4]), times
	}
	return column + 3*c.pairs + int(colour[3])*c.colours + int(colour[4]), times
}

// thetas counts those shapes from their lower pole x. The middles that it shares with
// another pole q are a bit set of its neighbours. One of any three is not among its two
// highest neighbours, so the rows of those, which may be hubs, need not be walked.
type thetas struct {
	*graph
	thetaColumns
	scheduler *schedule.Scheduler
	counts    []tally.Count

	x      uint32
	near   []uint32
	words  int
	places []uint32 // by vertex: its place among the poles plus 1, or 0
	poles  []uint32
	shared []uint64 // by pole: its middles

	matrix linkWords

	atPair []uint64 // the block of the present poles
	atX    []uint64 // by the colour of q: x's block
	atNear []uint64 // by the colour of q and by neighbour: its block

	middles []uint32
	degrees []uint64 // by middle and colour: its neighbours among the middles
	all     []uint64 // the middles by colour
	edges   []uint64 // the arcs among them, by the colours of their ends
}

func startThetas(g *graph, key planKey, s *schedule.Scheduler, counts []tally.Count) func(uint32) {
	t := &thetas{graph: g, thetaColumns: newThetaColumns(key), scheduler: s, counts: counts, places: make([]uint32, g.vertices())}
	t.atPair, t.all, t.edges = make([]uint64, t.pole), make([]uint64, key.colours), make([]uint64, key.colours*key.colours)
	return t.visit
}

func (t *thetas) visit(x uint32) {
	t.x, t.near = x, t.row(x)
	if len(t.near) < 3 {
		return
	}
	t.findPoles()
	opened := false
	for i, q := range t.poles {
		shared, size := t.shared[i*t.words:][:t.words], 0
		for _, word := range shared {
			size += bits.OnesCount64(word)
		}
		t.places[q] = 0
		if size < 3 || t.scheduler.Stopped() {
			continue
		}
		if !opened {
			t.open()
			opened = true
		}
		t.countPair(q, shared)
	}
	if opened {
		t.flush()
	}
}

// findPoles finds the vertices above x that may share three middles with it.
func (t *thetas) findPoles() {
	const searchSteps = 6 // a search in a row costs as much as walking so many arcs
	t.words, t.poles, t.shared = (len(t.near)+63)/64, t.poles[:0], t.shared[:0]
	for a, middle := range t.near {
		row, word, bit := t.row(middle), a/64, uint64(1)<<(a%64)
		row = row[search32(row, t.x+1):]
		switch highest := a >= len(t.near)-2; {
		case !highest:
			t.walk(row, word, bit)
		case len(row) < searchSteps*len(t.poles):
			for _, q := range row {
				if place := t.places[q]; place != 0 {
					t.shared[int(place-1)*t.words+word] |= bit
				}
			}
		default:
			for i, q := range t.poles {
				if back := t.row(q); back[min(search32(back, middle), len(back)-1)] == middle {
					t.shared[i*t.words+word] |= bit
				}
			}
		}
	}
}

// walk gives a middle's bit to the poles in its row.
func (t *thetas) walk(row []uint32, word int, bit uint64) {
	count, words, places := len(t.poles), t.words, t.places
	most := min(count+len(row), t.vertices()-int(t.x))
	poles, shared := bulk.Grow(t.poles, most+1-count)[:most+1], bulk.Grow(t.shared, (most-count)*words)[:most*words]
	clear(shared[count*words:])
	for _, q := range row {
		place := places[q]
		poles[count] = q
		count += oneIf(place == 0)
		if place == 0 {
			place = uint32(count)
		}
		places[q] = place
		shared[int(place-1)*words+word] |= bit
	}
	t.poles, t.shared = poles[:count], shared[:count*words]
}

// open packs the edges among x's neighbours, and clears the sums.
func (t *thetas) open() {
	colours := t.thetaColumns.colours
	t.matrix.pack(t.graph, t.x, colours)
	t.atX, t.atNear = bulk.Zeroed(t.atX, colours*t.pole), bulk.Zeroed(t.atNear, colours*len(t.near)*t.middle)
	t.degrees = bulk.Resize(t.degrees, colours*len(t.near))
}

// countPair counts the maps with the poles x and q.
func (t *thetas) countPair(q uint32, shared []uint64) {
	colours, colourOf := t.thetaColumns.colours, t.graph.colours
	clear(t.all)
	clear(t.edges)
	clear(t.atPair)
	t.middles = t.middles[:0]
	var linked uint64
	for word, rest := range shared {
		for ; rest != 0; rest &= rest - 1 {
			a := 64*word + bits.TrailingZeros64(rest)
			colour, degrees := int(colourOf[t.near[a]]), t.degrees[len(t.middles)*colours:][:colours]
			t.middles = append(t.middles, uint32(a))
			t.all[colour]++
			for c := range degrees {
				degrees[c] = 0
			}
			var degree uint64
			for _, w := range t.matrix.row(a) {
				found := uint64(bits.OnesCount64(w.bits & shared[w.word]))
				degrees[w.colour] += found
				t.edges[colour*colours+int(w.colour)] += found
				degree += found
			}
			linked |= degree
			if degree > 1 {
				addPairs(t.atPair[2*t.pairs*colours+colour:], colours, degrees)
			}
		}
	}
	t.countPoles()
	found := t.atPair[:t.pole/poleShapes*(1+2*oneIf(linked != 0))]
	atX, atQ := t.atX[int(colourOf[q])*t.pole:][:len(found)], t.counts[int(q)*t.width+int(colourOf[t.x])*t.pole:][:len(found)]
	for i, maps := range found {
		atX[i] += maps
		atQ[i] = atQ[i].Add(tally.Of(maps))
	}
	if t.middle > 0 {
		t.countMiddles(t.atNear[int(colourOf[q])*len(t.near)*t.middle:], linked != 0)
	}
}

// addPairs adds, for each pair of colours, the ways to take one vertex of the first and
// another of the second from a set. The cells are a stride apart.
func addPairs(cells []uint64, stride int, sizes []uint64) {
	at := 0
	for b, size := range sizes {
		for _, other := range sizes[:b] {
			cells[at] += size * other
			at += stride
		}
		cells[at] += size * (size - 1)
		at += stride
	}
}

// countPoles sets a pole's maps for K(2,3), with and without the edge.
func (t *thetas) countPoles() {
	colours, at := len(t.all), 0
	bare, withEdge := t.atPair, t.atPair[t.pairs*colours:]
	for b, sizeB := range t.all {
		for a, sizeA := range t.all[:b+1] {
			pairs, edges := sizeB*(sizeA-uint64(oneIf(a == b))), t.edges[a*colours+b]
			for c, size := range t.all {
				others := size - uint64(oneIf(c == a)+oneIf(c == b))
				bare[at], withEdge[at] = pairs*others, edges*others
				at++
			}
		}
	}
}

// countMiddles adds the maps at each middle to its block.
func (t *thetas) countMiddles(blocks []uint64, linked bool) {
	colours, all := len(t.all), t.all
	for i, a := range t.middles {
		block, own := blocks[int(a)*t.middle:][:t.middle], int(t.graph.colours[t.near[a]])
		all[own]--
		addPairs(block, 1, all)
		if linked {
			degrees := t.degrees[i*colours:][:colours]
			alone, partnered := block[t.pairs:], block[3*t.pairs:]
			at := 0
			for c, degree := range degrees {
				for b, other := range degrees[:c+1] { // the edges that avoid this middle
					alone[at] += t.edges[b*colours+c] - degree&-uint64(oneIf(b == own)) - other&-uint64(oneIf(c == own))
					at++
				}
				for b, size := range all {
					partnered[c*colours+b] += degree * (size - uint64(oneIf(b == c)))
				}
			}
			addPairs(block[2*t.pairs:], 1, degrees)
		}
		all[own]++
	}
}

// flush adds the sums at x and at its neighbours to their rows.
func (t *thetas) flush() {
	addCounts(t.counts[int(t.x)*t.width:], t.atX)
	for colour := range t.all {
		for a, v := range t.near {
			addCounts(t.counts[int(v)*t.width+t.middleBlock(t.graph.colours[t.x], uint8(colour)):], t.atNear[(colour*len(t.near)+a)*t.middle:][:t.middle])
		}
	}
}
