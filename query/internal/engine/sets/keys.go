package sets

import (
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/bulk"
	"orbitcat/query/internal/engine/sorter"
)

// batchWords is how much is gathered for the sorter at a time.
const batchWords = 1024

// keys turns the sets of one order into records for a sorter. It has two ways to
// their canonical forms: the least of all orderings (orderings.go), and a search
// whose results are cached (cache.go).
type keys struct {
	*sorter.KeyLayout
	kind     graphlet.Kind
	outShift uint8
	index    [graphlet.MaxOrder][graphlet.MaxOrder]uint8 // graphlet.Index
	form     graphlet.Form                               // of the set, in the order of placement

	sorter  sorter.Sorter
	records []uint64

	raw       *lanes // the words of form's key
	cache     cache
	orderings *orderings // nil until they are needed
	ordered   bool       // the current prefix uses them

	canoniser graphlet.Canoniser
	scratch   graphlet.Form
}

func newKeys(t graphlet.Type, kind graphlet.Kind, outShift uint8, memory int64) *keys {
	k := &keys{KeyLayout: sorter.NewLayout(t), kind: kind, outShift: outShift}
	k.sorter, k.form, k.scratch = sorter.New(k.KeyLayout, memory), make(graphlet.Form, len(k.Fields)), make(graphlet.Form, len(k.Fields))
	for i := range t.Order {
		for j := range t.Order {
			k.index[i][j] = uint8(graphlet.Index(i, j, t.Directed))
		}
	}
	k.raw = newLanes(k.Words, len(k.Fields))
	for entry, f := range k.Fields {
		k.raw.units[entry*k.Words+int(f.Word)] = 1 << f.Shift
	}
	return k
}

// setLink sets the link from position i to position j of the form.
func (k *keys) setLink(i, j int, link uint32) {
	k.form[k.index[j][i]] = uint16(link & (1<<(k.outShift&31) - 1))
	k.form[k.index[i][j]] = uint16(link >> (k.outShift & 31))
}

// setColumn sets the vertex at a position of the form.
func (k *keys) setColumn(position int, c *column) {
	k.form[k.index[position][position]] = c.colour
	for i, link := range c.links[:position] {
		k.setLink(i, position, link)
	}
}

// next appends a record, and returns its key for the caller to set.
func (k *keys) next(count uint64) []uint64 {
	at := len(k.records)
	k.records = bulk.Grow(k.records, k.Words+1)[:at+k.Words+1]
	k.records[at+k.Words] = count
	return k.records[at : at+k.Words]
}

// addForm adds the set whose whole form is set.
func (k *keys) addForm(count uint64) {
	key := k.next(count)
	k.Pack(key, k.form, false)
	k.canonise(key)
}

// beginPrefix readies the keys for the endings of the placed vertices.
func (k *keys) beginPrefix(w *Walker) {
	if k.ordered = orderingsPay(k.KeyLayout, k.kind, len(w.classes.list)); !k.ordered {
		k.setPrefix(k.raw, w)
		return
	}
	if k.orderings == nil {
		k.orderings = newOrderings(k)
	}
	k.setPrefix(k.orderings.lanes, w)
}

// addEndings counts the sets whose x is in the class list[a].
func (w *Walker) addEndings(a int, endings []ending) {
	k, x := w.keys, &w.columns[w.classes.list[a].first]
	if len(endings) == 0 {
		return
	}
	if k.ordered {
		k.setX(k.orderings.lanes, x)
		k.setColumn(w.order-2, x)
	} else {
		k.setX(k.raw, x)
	}
	for part := range slices.Chunk(endings, batchWords/2) {
		switch {
		case !k.ordered:
			k.addSearched(part)
		case k.Words == 1:
			w.addLeast(part)
		default:
			w.addLeastOfLong(part)
		}
		if len(k.records) >= batchWords {
			w.flush()
		}
	}
}
