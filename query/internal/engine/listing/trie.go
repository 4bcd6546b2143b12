package listing

import (
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
)

// A trie names the labelled subgraphs that a walk meets, in the order in which
// it places their vertices, so that a step costs a look-up and no canonical form.
//
// A column is a vertex's colour and its links to the placed vertices. Columns
// below the number of colours have no links and are those colours. Any other
// has the key {shorter column, position of a placed vertex, link from it}.
//
// A prefix is the placed vertices: {shorter prefix, column of the last}.
//
// A leaf is a whole set: {prefix of all but the last vertex, column of the
// last, link from the last but one if the column leaves that out}.
type trie struct {
	columns, prefixes index
	colours           int32
	directed          bool
	// A link is out×radix + in, by the colours of its arcs. radix is 0 in an
	// undirected host, where the two are equal.
	radix uint32
	links int // one more than the largest link
}

const emptyPrefix = -1

func newTrie(g *host.Graph) trie {
	t := trie{colours: int32(len(g.VertexLabels())), directed: g.Directed(), links: len(g.EdgeLabels()) + 1}
	if t.directed {
		t.radix = uint32(t.links)
		t.links *= t.links
	}
	return t
}

func (t *trie) link(out, in uint16) uint32 { return uint32(out)*t.radix + uint32(in) }

// linked returns a column with a link from the vertex at the given position.
func (t *trie) linked(column int32, position int, link uint32) int32 {
	return t.colours + t.columns.number(key{column, int32(position), link})
}

func (t *trie) extended(prefix, column int32) int32 {
	return t.prefixes.number(key{parent: prefix, step: column})
}

// columnCount returns one more than the largest column.
func (t *trie) columnCount() int { return int(t.colours) + len(t.columns.keys) }

// form returns the serialisation of a leaf, in dst if it fits.
func (t *trie) form(dst graphlet.Form, leaf key) graphlet.Form {
	last := 0
	for p := leaf.parent; p != emptyPrefix; p = t.prefixes.keys[p].parent {
		last++
	}
	size := graphlet.FormLen(last+1, t.directed)
	dst = slices.Grow(dst[:0], size)[:size]
	clear(dst)
	if leaf.link != 0 {
		t.setLink(dst, last-1, last, leaf.link)
	}
	for at, j := leaf, last; ; at, j = t.prefixes.keys[at.parent], j-1 {
		column := at.step
		for column >= t.colours {
			k := t.columns.keys[column-t.colours]
			t.setLink(dst, int(k.step), j, k.link)
			column = k.parent
		}
		dst[graphlet.Index(j, j, t.directed)] = uint16(column)
		if j == 0 {
			return dst
		}
	}
}

func (t *trie) setLink(f graphlet.Form, from, to int, link uint32) {
	if !t.directed {
		f[graphlet.Index(from, to, false)] = uint16(link)
		return
	}
	f[graphlet.Index(from, to, true)] = uint16(link / t.radix)
	f[graphlet.Index(to, from, true)] = uint16(link % t.radix)
}
