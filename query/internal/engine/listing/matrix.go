package listing

import (
	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/tally"
)

// An orbitMatrix holds one walker's counts for every vertex and orbit, so that a set
// is met once and credited to all of its vertices.
type orbitMatrix struct {
	width  int      // counts for each vertex
	counts []uint64 // wrapping, as some credits are taken back
	sets   tally.Count
	orbits tally.Table

	leaves     index
	byLeaf     []orbitList
	graphlets  tally.Table
	byGraphlet []orbitList

	endings []ending // by column×links + link
	used    []int32  // the endings with a count
}

// An orbitList gives the orbit of each vertex of a leaf or of a form.
type orbitList [graphlet.MaxOrder]int32

// An ending is what creditLinks knows of one kind of link from x to y.
type ending struct {
	count          int64
	x, y           int32 // their orbits
	apartX, apartY int32 // their orbits without the link, or unknown if y is fresh
	leaf, apart    int32
}

func (l *orbitMatrix) forgetLeaves() {
	l.leaves.reset()
	l.byLeaf = l.byLeaf[:0]
}

func (l *orbitMatrix) row(v int32) []uint64 { return l.counts[int(v)*l.width:][:l.width] }

// matrixLeaf returns a leaf's place in byLeaf.
func (w *walker) matrixLeaf(leaf key) int32 {
	l := w.matrix
	i := l.leaves.number(leaf)
	if int(i) == len(l.byLeaf) {
		l.byLeaf = append(l.byLeaf, w.orbitsOf(leaf))
	}
	return i
}

func (w *walker) orbitsOf(leaf key) (orbits orbitList) {
	l, s := w.matrix, &w.sums
	w.work += canonicalWork
	s.form = w.form(s.form, leaf)
	s.form = s.canoniser.Canonical(s.form, s.form, w.directed, graphlet.Graphlet)
	var labelling [graphlet.MaxOrder]int
	copy(labelling[:], s.canoniser.Labelling())
	g := l.graphlets.Intern(s.form)
	if int(g) == len(l.byGraphlet) {
		rootFirst := []int{0, 1, 2, 3, 4, 5, 6, 7}[:w.order]
		for root := range rootFirst {
			rootFirst[0], rootFirst[root] = rootFirst[root], rootFirst[0]
			f := s.form.Permute(w.directed, rootFirst)
			orbits[root] = l.orbits.Intern(s.canoniser.Canonical(f, f, w.directed, graphlet.VertexOrbit))
		}
		l.byGraphlet = append(l.byGraphlet, orbits)
	}
	for i, v := range labelling[:w.order] {
		orbits[v] = l.byGraphlet[g][i]
	}
	return orbits
}

// creditPrefix credits n sets of one leaf to the placed vertices.
func (w *walker) creditPrefix(leaf int32, n int64) {
	l := w.matrix
	l.sets = l.sets.Add(tally.Signed(n))
	orbits := &l.byLeaf[leaf]
	for i, v := range w.placed[:w.order-2] {
		l.counts[int(v)*l.width+int(orbits[i])] += uint64(n)
	}
}

func (l *orbitMatrix) creditAll(members []member, orbit int32, n int64) {
	counts, width := l.counts[orbit:], l.width
	for _, x := range members {
		counts[int(x.vertex)*width] += uint64(n)
	}
}

// creditPairs is countPairs for an orbit matrix.
func (w *walker) creditPairs(prefix int32, from int) {
	l := w.matrix
	if len(l.byLeaf) >= memoLimit {
		l.forgetLeaves()
	}
	l.endings = bulk.AtLeast(l.endings, w.columnCount()*w.links)
	list := w.group(from)
	for i, a := range list {
		withX := w.extended(prefix, a.column)
		if a.size() > 1 {
			leaf := w.matrixLeaf(key{parent: withX, step: a.column})
			w.creditPrefix(leaf, a.size()*(a.size()-1)/2)
			l.creditAll(w.membersOf(a), l.byLeaf[leaf][w.order-1], a.size()-1)
		}
		for _, b := range list[i+1:] {
			leaf := w.matrixLeaf(key{parent: withX, step: b.column})
			w.creditPrefix(leaf, a.size()*b.size())
			l.creditAll(w.membersOf(a), l.byLeaf[leaf][w.order-2], b.size())
			l.creditAll(w.membersOf(b), l.byLeaf[leaf][w.order-1], a.size())
		}
		steps := w.creditLinks(withX, a)
		w.scanned += int64(steps)
		if !w.poll(steps + len(list)) {
			return
		}
	}
}

// creditLinks is tallyLinks for an orbit matrix. It takes back at once what the
// products credited for a linked pair.
func (w *walker) creditLinks(withX int32, a class) (steps int) {
	l := w.matrix
	for _, x := range w.membersOf(a) {
		steps += w.creditLinksOf(withX, x)
	}
	for _, entry := range l.used {
		e := &l.endings[entry]
		w.creditPrefix(e.leaf, e.count)
		if e.apartX != unknown {
			w.creditPrefix(e.apart, -e.count)
		}
		e.count = 0
	}
	l.used = l.used[:0]
	return steps
}

func (w *walker) creditLinksOf(withX int32, x member) (steps int) {
	l := w.matrix
	neighbours := w.host.Neighbours(x.vertex)
	out, in := w.host.Arcs(x.vertex)
	rowX := l.row(x.vertex)
	for i, y := range neighbours {
		s := w.states[y]
		if s.place <= x.place {
			continue
		}
		link := w.link(out[i], in[i])
		e := &l.endings[int(s.column)*w.links+int(link)]
		if e.count == 0 {
			w.openEnding(key{withX, s.column, link})
		}
		e.count++
		rowY := int(y) * l.width
		rowX[e.x]++
		l.counts[rowY+int(e.y)]++
		if e.apartX != unknown {
			rowX[e.apartX]--
			l.counts[rowY+int(e.apartY)]--
		}
	}
	return len(neighbours)
}

func (w *walker) openEnding(leaf key) {
	l := w.matrix
	entry := leaf.step*int32(w.links) + int32(leaf.link)
	l.used = append(l.used, entry)
	e := &l.endings[entry]
	e.leaf, e.apartX = w.matrixLeaf(leaf), unknown
	e.x, e.y = l.byLeaf[e.leaf][w.order-2], l.byLeaf[e.leaf][w.order-1]
	if leaf.step >= w.colours {
		e.apart = w.matrixLeaf(key{parent: leaf.parent, step: leaf.step})
		e.apartX, e.apartY = l.byLeaf[e.apart][w.order-2], l.byLeaf[e.apart][w.order-1]
	}
}
