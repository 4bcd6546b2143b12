package format

import (
	"fmt"
	"math/big"
	"math/bits"

	"orbitcat/catalogue/graphlet"
)

// The constants that cut a table into blocks and segments. They are part of the
// format: the digest is taken over segments.
const (
	blockBytes       = 32768
	maxBlockParents  = 1000
	maxSegmentBlocks = 64
	minSegments      = 64

	// MaxExtensions bounds the bits in one parent's set, and so a block's size.
	MaxExtensions = 1 << 24
	maxForms      = 1 << 62
)

// Check reports whether the format can hold the type's keys and sets.
func (s Spec) Check() error {
	if err := s.Type.Validate(); err != nil || s.Content != Whole {
		return err
	}
	keys := uint64(1)
	for order := 1; order <= s.Type.Order; order++ {
		size := extensions(s.Type, order)
		if size > MaxExtensions {
			return fmt.Errorf("a last vertex can be added in more than %d ways", MaxExtensions)
		}
		if order == s.Type.Order {
			break
		}
		var carry uint64
		if carry, keys = bits.Mul64(keys, size); carry != 0 || keys > maxForms {
			return fmt.Errorf("there are more than 2^62 matrices of order %d", order)
		}
	}
	return nil
}

// Has reports whether the catalogue has a table of that kind and order.
func (s Spec) Has(kind graphlet.Kind, order int) bool {
	known := kind == graphlet.Graphlet || kind == graphlet.VertexOrbit || kind == graphlet.EdgeOrbit && s.EdgeOrbits
	return known && order >= max(1, int(kind)) && order <= s.Type.Order
}

// Expected returns the size of every table by Burnside's lemma.
func (s Spec) Expected() (*Counts, error) {
	if err := s.Check(); err != nil {
		return nil, err
	}
	var counts Counts
	for kind := graphlet.Graphlet; kind <= graphlet.EdgeOrbit; kind++ {
		for t := s.Type; s.Has(kind, t.Order); t.Order-- {
			for _, scope := range []graphlet.Scope{graphlet.Connected, graphlet.All} {
				size := t.Size(kind, scope)
				if size.Cmp(big.NewInt(maxForms)) > 0 {
					return nil, fmt.Errorf("there are more than 2^62 forms of order %d", t.Order)
				}
				counts[kind][t.Order-1][scope] = size.Uint64()
			}
		}
	}
	return &counts, nil
}

// A Table is the list of the forms of one kind and order. Its parents, the
// forms of the order before, are cut into blocks and those into segments.
type Table struct {
	*Space
	Spec    Spec
	Kind    graphlet.Kind
	Count   Count
	Parents uint64

	BlockParents    int    // in each block but the last
	SegmentBlocks   int    // in each segment but the last
	First, Segments uint64 // the number in the file of its first segment, and how many it has
}

func (t *Table) String() string {
	return fmt.Sprintf("%s of order %d", KindName(t.Kind), t.Order)
}

// KindName returns the plural noun for forms of a kind.
func KindName(kind graphlet.Kind) string {
	switch kind {
	case graphlet.Graphlet:
		return "graphlets"
	case graphlet.VertexOrbit:
		return "orbits"
	case graphlet.EdgeOrbit:
		return "edge orbits"
	}
	return fmt.Sprintf("forms of kind %d", int(kind))
}

// SegmentParents returns the number of the first parent in the table's i-th
// segment, and how many parents that holds.
func (t *Table) SegmentParents(i uint64) (first uint64, n int) {
	full := uint64(t.BlockParents * t.SegmentBlocks)
	return i * full, int(min(full, t.Parents-i*full))
}

// ContentSize returns the length of an uncompressed block of n parents.
func (t *Table) ContentSize(n int) int { return n * 8 * (1 + t.Words) }

// A Layout places every table's segments in the file.
type Layout struct {
	Tables   []*Table // in the file's order
	Segments uint64
}

// NewLayout derives the layout from the tables' sizes, which it does not trust.
// The spec must have passed Check.
func NewLayout(s Spec, counts *Counts) (*Layout, error) {
	var spaces [graphlet.MaxOrder]*Space
	for i := range s.Type.Order {
		spaces[i] = newSpace(s.Type, i+1)
	}
	l := new(Layout)
	for kind := graphlet.Graphlet; kind <= graphlet.EdgeOrbit; kind++ {
		parents := uint64(1)
		if kind == graphlet.EdgeOrbit {
			parents = uint64(s.Type.VertexColours)
		}
		for i, count := range counts[kind] {
			if !s.Has(kind, i+1) {
				if count != (Count{}) {
					return nil, Damaged("the header counts %s of order %d, which the type lacks", KindName(kind), i+1)
				}
				continue
			}
			t := &Table{Space: spaces[i], Spec: s, Kind: kind, Count: count, Parents: parents, First: l.Segments}
			all := count[graphlet.All]
			if all == 0 || all > maxForms || count[graphlet.Connected] > all || parents > t.Keys {
				return nil, Damaged("the header's count of %v is impossible", t)
			}
			t.BlockParents = min(max(blockBytes/t.ContentSize(1), 1), maxBlockParents)
			blocks := ceilDiv(parents, uint64(t.BlockParents))
			t.SegmentBlocks = int(min(max(blocks/minSegments, 1), maxSegmentBlocks))
			t.Segments = ceilDiv(blocks, uint64(t.SegmentBlocks))
			l.Tables = append(l.Tables, t)
			l.Segments += t.Segments
			parents = all
		}
	}
	return l, nil
}

// Locate returns the table of the file's segment of that number, which must be
// below l.Segments, and the segment's position in it.
func (l *Layout) Locate(number uint64) (*Table, uint64) {
	i := len(l.Tables) - 1
	for l.Tables[i].First > number {
		i--
	}
	return l.Tables[i], number - l.Tables[i].First
}

func ceilDiv(a, b uint64) uint64 { return (a + b - 1) / b }

// EntrySize is the length of an entry of the directory.
const EntrySize = 40

// An Entry of the directory finds a segment by offset, by key or by number.
type Entry struct {
	Offset   uint64
	FirstKey uint64
	Before   Count // the forms in the table's earlier segments
}

// Offsets of the fields by which the directory is searched.
const (
	EntryFirstKey = 8
	EntryBefore   = 16
)

// Append appends the encoded entry to b.
func (e Entry) Append(b []byte) []byte {
	var enc [EntrySize]byte
	le.PutUint64(enc[:], e.Offset)
	le.PutUint64(enc[EntryFirstKey:], e.FirstKey)
	e.Before.put(enc[EntryBefore:])
	Seal(enc[:])
	return append(b, enc[:]...)
}

// ParseEntry decodes an entry, and reports whether it passes its checksum.
func ParseEntry(b [EntrySize]byte) (Entry, bool) {
	return Entry{le.Uint64(b[:]), le.Uint64(b[EntryFirstKey:]), readCount(b[EntryBefore:])}, Sealed(b[:])
}
