package parts

import (
	"encoding/binary"
	"fmt"
	"runtime/debug"

	"github.com/cespare/xxhash/v2"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/stream"
)

// A fingerprint holds all that the contents of a count's parts depend on.
type fingerprint struct {
	Version            string // as the engines' tables may change with it
	Kind               graphlet.Kind
	Scope              graphlet.Scope
	MinOrder, MaxOrder int
	Hosts, Roots       uint64 // digests
}

func fingerprintOf(plan *stream.Request) fingerprint {
	forms := plan.Forms
	f := fingerprint{Kind: forms.Kind, Scope: forms.Scope, MinOrder: forms.MinOrder, MaxOrder: forms.Type.Order}
	if info, ok := debug.ReadBuildInfo(); ok {
		f.Version = info.Main.Version
	}
	hosts, roots := digest{Digest: xxhash.New()}, digest{Digest: xxhash.New()}
	for graph, g := range plan.Graphs {
		g = g.Combined() // which the engines count in
		if graph == 0 {
			hosts.words = fmt.Append(hosts.words, g.Type(0))
		}
		hosts.add(uint64(g.Len()))
		for v := range int32(g.Len()) {
			out, in := g.Arcs(v)
			hosts.add(uint64(len(out))<<16 | uint64(g.Colour(v)))
			for i, u := range g.Neighbours(v) {
				hosts.add(uint64(u)<<32 | uint64(out[i])<<16 | uint64(in[i]))
			}
		}
		roots.add(uint64(len(plan.Roots.Of(graph))))
		for _, root := range plan.Roots.Of(graph) {
			roots.add(uint64(root.U)<<32 | uint64(root.V))
		}
	}
	f.Hosts, f.Roots = hosts.sum(), roots.sum()
	return f
}

// difference says how the count of a part differs from the one that is wanted, or returns "".
func (f fingerprint) difference(wanted fingerprint) string {
	per := [...]string{graphlet.Graphlet: "graph", graphlet.VertexOrbit: "vertex", graphlet.EdgeOrbit: "edge"}
	switch {
	case f.Version != wanted.Version:
		return fmt.Sprintf("version %q of the program made it, and this is %q", f.Version, wanted.Version)
	case f.Hosts != wanted.Hosts:
		return "its graphs, or their colours, are not the ones that were read"
	case f.Kind != wanted.Kind:
		return "it was not counted per " + per[wanted.Kind]
	case f.MinOrder != wanted.MinOrder || f.MaxOrder != wanted.MaxOrder:
		return fmt.Sprintf("it has %s, not %s", f.orders(), wanted.orders())
	case f.Scope != wanted.Scope:
		return "only one of the two has --disconnected"
	case f.Roots != wanted.Roots:
		return "it was counted at other vertices or edges"
	}
	return ""
}

func (f fingerprint) orders() string {
	if f.MinOrder == f.MaxOrder {
		return fmt.Sprint("order ", f.MaxOrder)
	}
	return fmt.Sprintf("orders %d to %d", f.MinOrder, f.MaxOrder)
}

// A digest hashes words, many at a time.
type digest struct {
	*xxhash.Digest
	words []byte
}

func (d *digest) add(word uint64) {
	if d.words = binary.LittleEndian.AppendUint64(d.words, word); len(d.words) >= 1<<14 {
		d.sum()
	}
}

func (d *digest) sum() uint64 {
	_, _ = d.Write(d.words) // it never fails
	d.words = d.words[:0]
	return d.Sum64()
}

// tag returns what stands before a piece of a table, so that it is added only to its like.
func tag(name string, cells, from int) uint64 {
	return xxhash.Sum64(fmt.Append(nil, name, " ", cells, " ", from))
}
