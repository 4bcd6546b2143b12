package similar

import (
	"cmp"
	"math"
	"slices"
)

// leafSize is the most signatures in a leaf.
const leafSize = 16

// A tree is a k-d tree of signatures. An orbit's term grows with the gap between
// the counts, so no signature in a node is nearer than the nearest corner of its
// box, and most nodes need no visit.
type tree struct {
	places     []int   // by column: its place in a row
	zero       []value // the signature without counts
	signatures []int32 // in the order of the leaves
	values     []value // of all columns, in the same order
	nodes      []node  // the root first
}

type node struct {
	from, to int // among the signatures
	children [2]int
	box      [][2]value // by column: the lowest and the highest
}

// treeCellBytes is the memory for each signature and column, with its share of the boxes.
const treeCellBytes = 24

func newTree(s *signatures, weights []float64) *tree {
	t := &tree{places: placeColumns(s, weights), zero: make([]value, len(weights)), signatures: make([]int32, s.len())}
	for column, weight := range weights {
		t.zero[t.places[column]] = newValue(0).weighted(weight)
	}
	t.values = make([]value, s.len()*len(weights))
	for i := range t.signatures {
		t.signatures[i] = int32(i)
		t.spread(t.row(i), s.of(int32(i)))
	}
	t.split(0, s.len())
	for i, signature := range t.signatures { // until now the rows were by signature
		t.spread(t.row(i), s.of(signature))
	}
	return t
}

// placeColumns puts first the columns in which a sample of the signatures differ
// most, so that a sum of terms soon passes its limit.
func placeColumns(s *signatures, weights []float64) []int {
	const pairs = 500
	sums, columns := make([]int64, len(weights)), make([]int, len(weights))
	rows := [2][]value{make([]value, len(weights)), make([]value, len(weights))}
	for i := 1; i < s.len(); i += 1 + s.len()/pairs {
		for side, row := range rows {
			for column, weight := range weights {
				row[column] = newValue(0).weighted(weight)
			}
			for _, e := range s.of(int32(i - side)) {
				row[e.column] = e.value
			}
		}
		for column := range sums {
			sums[column] += distance(rows[0][column], rows[1][column])
		}
	}
	for column := range columns {
		columns[column] = column
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(sums[b], sums[a]) })
	places := make([]int, len(columns))
	for place, column := range columns {
		places[column] = place
	}
	return places
}

func (t *tree) row(i int) []value { return t.values[i*len(t.zero):][:len(t.zero)] }

// spread fills a row with a signature and its zeros.
func (t *tree) spread(row []value, signature []entry) {
	copy(row, t.zero)
	for _, e := range signature {
		row[t.places[e.column]] = e.value
	}
}

// split makes the node of some signatures, and returns its place.
func (t *tree) split(from, to int) int {
	place, part := len(t.nodes), t.signatures[from:to]
	n := node{from: from, to: to, box: make([][2]value, len(t.zero))}
	t.nodes = append(t.nodes, n)
	for column := range n.box {
		n.box[column] = [2]value{{log: math.MaxInt64}, {log: -1}}
	}
	include := func(column int, v value) {
		if side := &n.box[column]; v.log < side[0].log {
			side[0] = v
		}
		if side := &n.box[column]; v.log > side[1].log {
			side[1] = v
		}
	}
	if len(part) <= leafSize {
		for _, signature := range part {
			for column, v := range t.row(int(signature)) {
				include(column, v)
			}
		}
		return place
	}
	t.sort(part)
	middle := (from + to) / 2
	children := [2]int{t.split(from, middle), t.split(middle, to)}
	for _, child := range children {
		for column, side := range t.nodes[child].box {
			include(column, side[0])
			include(column, side[1])
		}
	}
	t.nodes[place].children = children
	return place
}

// sort puts signatures in order along the line between two that are far apart.
// Orbits rise and fall together, so that shrinks all sides of the boxes at once.
func (t *tree) sort(part []int32) {
	const tries = 32
	farthest := func(from []value) (far []value) {
		most := int64(-1)
		for i := 0; i < len(part); i += 1 + len(part)/tries {
			if d := rowDistance(from, t.row(int(part[i])), math.MaxInt64); d > most {
				most, far = d, t.row(int(part[i]))
			}
		}
		return far
	}
	a := farthest(t.row(int(part[0])))
	b := farthest(a)
	keys := make([]candidate, len(part))
	for i, signature := range part {
		row := t.row(int(signature))
		keys[i] = candidate{rowDistance(a, row, math.MaxInt64) - rowDistance(b, row, math.MaxInt64), signature}
	}
	slices.SortFunc(keys, func(x, y candidate) int { return cmp.Compare(x.distance, y.distance) })
	for i, key := range keys {
		part[i] = key.vertex
	}
}

// rowDistance returns the distance of two rows, or some value past the limit.
func rowDistance(a, b []value, limit int64) (sum int64) {
	b = b[:len(a)]
	for i := 0; i < len(a) && sum <= limit; i++ {
		sum += distance(a[i], b[i])
	}
	return sum
}

// bound returns at most the distance from a row to any in the node.
func (n *node) bound(row []value, limit int64) int64 {
	// Rounding could make a term fall where it should grow, but by less than this.
	sum := int64(-whole >> 40)
	box := n.box[:len(row)]
	for i := 0; i < len(row) && sum <= limit; i++ {
		v, side := row[i], &box[i]
		sum += term(max(side[0].log-v.log, v.log-side[1].log, 0), min(side[0].scale, v.scale))
	}
	return sum
}

func (t *tree) newFinder() func([]entry, *shortlist) {
	row := make([]value, len(t.zero))
	return func(signature []entry, best *shortlist) {
		t.spread(row, signature)
		t.visit(&t.nodes[0], row, best)
	}
}

func (t *tree) visit(n *node, row []value, best *shortlist) {
	limit := best.limit()
	if n.to-n.from <= leafSize {
		for i := n.from; i < n.to; i++ {
			if d := rowDistance(row, t.row(i), limit); d <= limit {
				best.offer(t.signatures[i], d)
				limit = best.limit()
			}
		}
		return
	}
	near, far := &t.nodes[n.children[0]], &t.nodes[n.children[1]]
	toNear, toFar := near.bound(row, limit), far.bound(row, limit)
	if toFar < toNear {
		near, far, toNear, toFar = far, near, toFar, toNear
	}
	if toNear <= limit {
		t.visit(near, row, best)
	}
	if toFar <= best.limit() {
		t.visit(far, row, best)
	}
}
