package candidate

import (
	"context"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

type worker struct {
	*counter
	colours int32
	columns cellTable // their keys; see extended

	anchor  int32
	column  []int32 // by vertex, with its link from the anchor
	joined  []int32 // by vertex: for a neighbour of the end that is joining, its column with that link too; else 0
	profile profile // the anchor's

	profiles map[int32]profile // by vertex
	profiled int               // their cells
	spare    profile           // memory for one that is not kept

	spans    []span  // by vertex
	spanned  []int32 // the vertices that have one
	grouped  []group
	grouping cellTable
	found    []int32 // scratch
	labels   []link  // scratch
	fetched  int32   // see prefetch

	sizes        cellTable // the number of vertices in each column x that has a link
	links        cellTable // the number of links between each two columns
	moved, inner cellTable // see readLinks
	occupied     []cell    // the sizes that are not 0

	contexts  cellTable // the colours of a pair and of its arc, and which end is the anchor
	patterns  cellTable // by columns and context: 1 + twice the pattern, and 1 more if it is flipped
	forms     tally.Table
	canoniser graphlet.Canoniser
	form      graphlet.Form
	entries   []tally.Entry
}

// The y of a key in worker.patterns for a set of three vertices, and its x too for the pair alone.
const absent = -1

func (w *worker) Table() *tally.Table { return &w.forms }

func (w *worker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	if w.memoBytes() > min(memoBytes, w.share/2) {
		w.forget()
	}
	w.entries = w.entries[:0]
	anchor, other := w.chooseAnchor(root)
	pair := key{x: int32(w.host.Colour(root.U)), y: int32(w.host.Colour(root.V)), link: linkOf(root.Colour, 0)}
	if anchor == root.V {
		pair.context = 1
	}
	context := w.contexts.place(pair)
	if w.job.MinOrder <= 2 {
		w.report(key{absent, absent, 0, context}, 1)
	}
	if w.job.MaxOrder == 2 {
		return w.entries, nil
	}
	w.setAnchor(anchor)
	w.mark(other, fromOther)
	w.join(other)
	for _, x := range w.host.Neighbours(other) {
		w.joined[x] = 0
	}
	for _, c := range w.profile.sizes {
		w.sizes.add(c.key, c.n)
	}
	defer w.sizes.reset()
	defer w.links.reset()
	for _, c := range w.sizes.cells {
		if w.job.MinOrder <= 3 {
			w.report(key{c.x, absent, 0, context}, c.n)
		}
	}
	if w.job.MaxOrder < maxOrder {
		return w.entries, nil
	}
	if err := w.reportFours(ctx, context); err != nil {
		return nil, err
	}
	return w.entries, nil
}

// chooseAnchor returns the end of higher degree first, or one that is the anchor
// already, if that is nearly as good.
func (w *worker) chooseAnchor(root tally.Root) (anchor, other int32) {
	weight := func(v int32) int {
		if v == w.anchor {
			return 2*len(w.host.Neighbours(v)) + keptDegree
		}
		return len(w.host.Neighbours(v))
	}
	if weight(root.V) > weight(root.U) {
		return root.V, root.U
	}
	return root.U, root.V
}

// reportFours reports the sets of four vertices. The two that are not ends are
// either linked, or both adjacent to an end. The latter are the product of the
// sizes of their columns, less the linked ones.
func (w *worker) reportFours(ctx context.Context, context int32) error {
	const pollEvery = 1 << 12
	sizes := slices.DeleteFunc(append(w.occupied[:0], w.sizes.cells...), func(c cell) bool { return c.n == 0 })
	w.occupied = sizes
	rows := len(sizes)*(len(sizes)+1)/2 + len(w.links.cells) + len(w.profile.links)
	if w.job.Memory > 0 && int64(rows)*rowBytes > w.share/2 {
		return tally.ErrMemory
	}
	for _, c := range w.profile.links {
		w.links.add(c.key, c.n)
	}
	for _, c := range w.links.cells {
		if c.y >= w.colours && c.n != 0 {
			w.addLinks(c.x, c.y, 0, -c.n)
		}
	}
	for i, a := range sizes {
		w.addLinks(a.x, a.x, 0, a.n*(a.n-1)/2)
		for _, b := range sizes[:i] {
			w.addLinks(a.x, b.x, 0, a.n*b.n)
		}
	}
	for i, c := range w.links.cells {
		if i%pollEvery == pollEvery-1 && ctx.Err() != nil {
			return ctx.Err()
		}
		w.report(key{c.x, c.y, c.link, context}, c.n)
	}
	return nil
}

// report adds an entry for n sets. Different keys of one context give different entries.
func (w *worker) report(k key, n int64) {
	if n == 0 {
		return
	}
	at := w.patterns.place(k)
	known := &w.patterns.cells[at].n
	if *known == 0 {
		w.form = w.canoniser.Canonical(w.form, w.serialise(k), w.host.Directed(), graphlet.EdgeOrbit)
		*known = 1 + 2*int64(w.forms.Intern(w.form)) + int64(w.canoniser.Labelling()[0])
	}
	w.entries = append(w.entries, tally.Entry{Count: tally.Of(uint64(n)), Pattern: int32((*known - 1) / 2), Flipped: *known%2 == 0})
}

// serialise returns the form of a set, with the pair's U and V first.
func (w *worker) serialise(k key) graphlet.Form {
	directed, pair := w.host.Directed(), w.contexts.cells[k.context]
	f := slices.Grow(w.form[:0], graphlet.FormLen(maxOrder, directed))[:graphlet.FormLen(maxOrder, directed)]
	clear(f)
	setLink := func(from, to int, l link) {
		f[graphlet.Index(to, from, directed)] = l.in()
		f[graphlet.Index(from, to, directed)] = l.out()
	}
	f[0], f[graphlet.Index(1, 1, directed)] = uint16(pair.x), uint16(pair.y)
	setLink(0, 1, pair.link)
	setLink(2, 3, k.link)
	order := 2
	for _, column := range [...]int32{k.x, k.y} {
		if column == absent {
			break
		}
		for ; column >= w.colours; column = w.shorter(column) {
			step := w.columnKey(column)
			setLink(int(step.y^pair.context), order, step.link)
		}
		f[graphlet.Index(order, order, directed)] = uint16(column)
		order++
	}
	return f[:graphlet.FormLen(order, directed)]
}

// memoBytes returns about the memory of all that is remembered from pair to pair.
func (w *worker) memoBytes() int64 {
	return rowBytes*int64(len(w.patterns.cells)) + cellBytes*int64(len(w.columns.cells)+len(w.contexts.cells)) +
		32*int64(w.profiled+len(w.grouped))
}

func (w *worker) forget() {
	w.dropAnchor()
	clear(w.profiles)
	w.profiled = 0
	w.columns.reset()
	w.contexts.reset()
	w.patterns.reset()
	w.forms.Reset()
}
