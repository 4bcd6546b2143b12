package sparse

import (
	"bytes"
	"crypto/sha256"
	"hash"

	"orbitcat/catalogue/internal/format"
	"orbitcat/catalogue/schema"
)

// An Outline is given a file's segments in order. It checks them, and derives
// the counts, the digest and the directory, for a writer to store or a verifier
// to compare.
type Outline struct {
	Counts    format.Counts
	Forms     uint64 // of all tables
	Directory []byte
	Next      uint64 // the least number that the next segment may have

	layout  *Layout
	decoder *Decoder
	digest  hash.Hash
	table   *Table // of the last block
	last    []byte // its last key
}

// NewOutline returns the outline of a file without segments.
func NewOutline(l *Layout) (*Outline, error) {
	decoder, err := NewDecoder(l.Tables)
	o := &Outline{layout: l, decoder: decoder, digest: l.NewDigest()}
	o.digest.Write(l.Description)
	return o, err
}

// Add takes the segment at an offset of the file.
func (o *Outline) Add(segment []byte, offset uint64) error {
	if len(segment) < SegmentHeadSize {
		return format.Damaged("a segment is shorter than its head")
	}
	number, size, err := o.layout.ParseSegmentHead(segment)
	if err != nil {
		return err
	}
	if number < o.Next || size != uint64(len(segment)) {
		return format.Damaged("segment %d is out of place", number)
	}
	blocks, err := SplitSegment(segment)
	if err != nil {
		return err
	}
	o.Next, offset = number+1, offset+SegmentHeadSize
	for _, stored := range blocks {
		if err := o.addBlock(stored, offset); err != nil {
			return err
		}
		offset += uint64(len(stored))
	}
	return nil
}

func (o *Outline) addBlock(stored []byte, offset uint64) error {
	b, err := o.decoder.Block(stored)
	if err != nil {
		return err
	}
	t := b.Table
	first, steps := o.decoder.content[:t.KeySize], o.decoder.content[t.KeySize:]
	if p := o.table; t != p {
		if p != nil && (t.Kind < p.Kind || t.Kind == p.Kind && t.Order < p.Order) {
			return format.Damaged("the %v come after the %v", t, p)
		}
		o.table, o.last = t, o.last[:0]
	}
	if bytes.Compare(o.last, first) >= 0 {
		return format.Damaged("the blocks of the %v are out of order", t)
	}
	// With the step into each block, the digest does not depend on where they are cut.
	step, _ := appendStep(nil, o.last, first)
	o.digest.Write(step)
	o.digest.Write(steps)
	o.last = b.AppendKey(o.last[:0], b.Len()-1)

	count, start := &o.Counts[t.Kind][t.Order-1], len(o.Directory)
	o.Directory = seal(append(le.AppendUint64(le.AppendUint64(o.Directory, offset), count[Forms]), first...), start)
	*count = count.Plus(format.Count{Forms: uint64(b.Len()), Blocks: 1})
	o.Forms += uint64(b.Len())
	return nil
}

// Digest ends the outline, and returns its digest.
func (o *Outline) Digest() (digest [sha256.Size]byte) {
	for t := range o.layout.Tables.All {
		o.digest.Write(le.AppendUint64(nil, o.Counts[t.Kind][t.Order-1][Forms]))
	}
	o.digest.Sum(digest[:0])
	return digest
}

// CheckSizes compares a whole catalogue's counts with those of its schema.
func (l *Layout) CheckSizes(counts *format.Counts, sizes *schema.Sizes) error {
	for t := range l.Tables.All {
		if have, want := counts[t.Kind][t.Order-1][Forms], sizes[t.Kind][t.Order]; !want.IsUint64() || have != want.Uint64() {
			return format.Damaged("it has %d %v, but by Burnside's lemma the schema allows %v", have, t, want)
		}
	}
	return nil
}
