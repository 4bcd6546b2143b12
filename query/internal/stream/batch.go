package stream

import (
	"cmp"
	"math/bits"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/numbering"
)

// An Item is one row of a root.
type Item struct {
	key     uint64 // the column, or the start of the form, and then a bit for Flipped
	Entry   int32  // its place in Batch.Entries
	Pattern int32
}

// Column returns the item's column, unless the numbering is by form.
func (i Item) Column() uint64 { return i.key >> 1 }

// Flipped reports whether an edge orbit's printed form starts with the root's V.
func (i Item) Flipped() bool { return i.key&1 != 0 }

// Side is Flipped as 0 or 1.
func (i Item) Side() int { return int(i.key & 1) }

// A Batch holds the counts at one root, or a part of them. It is valid while it
// is being encoded.
type Batch struct {
	Graph   int
	Host    *host.Graph
	Root    tally.Root
	Place   int // among all roots
	Entries []tally.Entry
	Items   []Item // sorted by order, then by number or form, and then unflipped first
	// Cells is nil, except that Dense may set it to the whole rows of some roots, from
	// Place on, whose counts are below 2^63. Nothing else but Place is then valid.
	Cells []uint64

	block      []uint64 // the memory of Cells
	source     *Source
	table      *tally.Table
	estimator  tally.Estimator // the worker, if the source is estimated
	epoch      int
	generation int // changes whenever the patterns change their meaning
	keys       Memo[uint64]
	ascending  bool // the rows are in the order of the canonical forms
	column     func(graphlet.Form) (uint64, error)
	packer     packer
	sorter     itemSorter
	scratch    [2]numbering.Scratch
}

// known marks a memoised key; no key has this bit.
const known = 1 << 63

func newBatch(s *Source) *Batch {
	forms := s.request.Forms
	b := &Batch{source: s, column: s.numbering.Columner(), packer: newPacker(forms)}
	b.ascending = forms.Scheme == numbering.Native || forms.Scheme == numbering.ByForm || forms.Scheme == numbering.Geomine && forms.Type.Directed
	return b
}

func (b *Batch) start(graph int) {
	b.Graph, b.Host = graph, b.source.request.Graphs[graph]
}

// Form returns a pattern's printed form, which is valid until the next call.
func (b *Batch) Form(pattern int32) graphlet.Form {
	f, _ := b.source.numbering.Printed(&b.scratch[0], b.table.Form(pattern))
	return f
}

// use says which table the next patterns are in.
func (b *Batch) use(table *tally.Table) {
	if table != b.table || table.Epoch() != b.epoch {
		b.table, b.epoch = table, table.Epoch()
		b.generation++
	}
}

// load makes the sorted items of a root's entries.
func (b *Batch) load(table *tally.Table, entries []tally.Entry) error {
	b.Entries, b.Cells = entries, nil
	b.use(table)
	items := slices.Grow(b.Items[:0], len(entries))[:len(entries)]
	if table.Ascending() && b.ascending {
		b.Items = items
		return b.loadAscending()
	}
	keys := b.keys.For(b)
	for i := range entries {
		e := &entries[i]
		key := keys[e.Pattern]
		if key == 0 {
			var err error
			if key, err = b.key(e.Pattern); err != nil {
				return err
			}
			keys[e.Pattern] = key
		}
		var flip uint64
		if e.Flipped {
			flip = 1
		}
		items[i] = Item{key ^ known ^ flip, int32(i), e.Pattern}
	}
	b.Items = items
	b.sorter.sort(items)
	b.dropUnlisted()
	if b.source.numbering.ByForm() && !b.packer.exact {
		b.settleTies()
	}
	return nil
}

// loadAscending is load for entries that are in the order of the rows already.
func (b *Batch) loadAscending() error {
	byForm, unlisted := b.source.numbering.ByForm(), false
	for i := range b.Entries {
		e := &b.Entries[i]
		var key uint64
		if !byForm {
			column, err := b.column(b.table.Form(e.Pattern))
			if err != nil {
				return err
			}
			key, unlisted = column<<1, unlisted || column == numbering.Unlisted
		}
		if e.Flipped {
			key |= 1
		}
		b.Items[i] = Item{key, int32(i), e.Pattern}
	}
	if unlisted {
		b.sorter.sort(b.Items)
		b.dropUnlisted()
	}
	return nil
}

func (b *Batch) key(pattern int32) (key uint64, err error) {
	n := b.source.numbering
	f, flipped := n.Printed(&b.scratch[0], b.table.Form(pattern))
	if n.ByForm() {
		key = b.packer.pack(f)
	} else {
		key, err = b.column(f)
	}
	key = known | key<<1
	if flipped {
		key |= 1
	}
	return key, err
}

// settleTies sorts the items whose forms start alike by the whole forms.
func (b *Batch) settleTies() {
	compare := func(x, y Item) int {
		other, _ := b.source.numbering.Printed(&b.scratch[1], b.table.Form(y.Pattern))
		return cmp.Or(CompareForms(b.Form(x.Pattern), other), cmp.Compare(x.key, y.key))
	}
	for from, to := 0, 1; from < len(b.Items); from, to = to, to+1 {
		for to < len(b.Items) && b.Items[to].Column() == b.Items[from].Column() {
			to++
		}
		if to-from > 1 {
			slices.SortFunc(b.Items[from:to], compare)
		}
	}
}

// CompareForms sorts forms by their order, and then by their entries.
func CompareForms(a, b graphlet.Form) int {
	if len(a) != len(b) {
		return len(a) - len(b)
	}
	return slices.Compare(a, b)
}

// A Memo holds a value for each pattern of a thread's batches.
type Memo[V any] struct {
	values     []V
	generation int
}

// Stale reports whether the next call of For will forget all values.
func (m *Memo[V]) Stale(b *Batch) bool { return m.generation != b.generation }

// For returns the values by pattern, which are zero until the caller sets them.
func (m *Memo[V]) For(b *Batch) []V {
	if m.Stale(b) {
		m.values, m.generation = m.values[:0], b.generation
	}
	if more := b.table.Len() - len(m.values); more > 0 {
		m.values = append(m.values, make([]V, more)...)
	}
	return m.values
}

// A packer makes keys that sort as the forms do: the order, and then as many
// entries as fit, each in no more bits than its colours need.
type packer struct {
	widths []uint8 // of the entries that fit
	used   int     // their sum
	exact  bool    // they are all the entries
}

// formBits is what is left of a key beside the bit that marks it as known, the
// form's length and the bit for flipping.
const formBits = 64 - 1 - 7 - 1

func newPacker(s numbering.Spec) packer {
	t := s.Type
	p := packer{widths: make([]uint8, graphlet.FormLen(t.Order, t.Directed)), exact: true}
	for i := range p.widths {
		p.widths[i] = uint8(bits.Len(uint(t.EdgeColours)))
	}
	for v := range t.Order {
		p.widths[graphlet.Index(v, v, t.Directed)] = uint8(bits.Len(uint(t.VertexColours - 1)))
	}
	for i, width := range p.widths {
		if p.used+int(width) > formBits {
			return packer{widths: p.widths[:i], used: p.used}
		}
		p.used += int(width)
	}
	return p
}

func (p *packer) pack(f graphlet.Form) uint64 {
	key, left := uint64(len(f)), p.used
	for i, width := range p.widths[:min(len(f), len(p.widths))] {
		key = key<<width | uint64(f[i])
		left -= int(width)
	}
	return key << left
}
