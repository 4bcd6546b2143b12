package sparse

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/cespare/xxhash/v2"
	"github.com/klauspost/compress/zstd"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
)

// Offsets within a segment's head.
const (
	atNumber = 0
	atBuild  = 8
	atLength = 16

	// SegmentHeadSize is the length of those fields and their checksum.
	SegmentHeadSize = 32
)

// A Layout is what the writer and the reader of a file both start from.
type Layout struct {
	format.Spec
	Description []byte
	Tables      *Tables

	build uint64 // tells this file's segments from another's
}

// NewLayout returns the layout of a file with that header and description.
func NewLayout(spec format.Spec, description []byte) *Layout {
	header := &format.Header{Spec: spec}
	return &Layout{spec, description, NewTables(spec), xxhash.Sum64(append(header.Bytes(), description...))}
}

// Start returns the offset of the first segment.
func (l *Layout) Start() uint64 { return format.HeaderSize + uint64(len(l.Description)) }

// ParseSegmentHead returns the number and the length of the segment that starts with head.
func (l *Layout) ParseSegmentHead(head []byte) (number, size uint64, err error) {
	if !format.Sealed(head[:SegmentHeadSize]) {
		return 0, 0, format.Damaged("a segment's head fails its checksum")
	}
	if size = le.Uint64(head[atLength:]); le.Uint64(head[atBuild:]) != l.build || size <= SegmentHeadSize {
		return 0, 0, format.Damaged("a segment is from another file")
	}
	return le.Uint64(head[atNumber:]), size, nil
}

// SplitSegment returns the stored blocks of a segment, if all pass their checksums.
func SplitSegment(segment []byte) (blocks [][]byte, err error) {
	for rest := segment[SegmentHeadSize:]; len(rest) > 0; {
		if len(rest) < BlockHeadSize || BlockSize(rest) > uint64(len(rest)) || !format.Sealed(rest[:BlockSize(rest)]) {
			return nil, format.Damaged("block %d of segment %d fails its checksum", len(blocks), le.Uint64(segment[atNumber:]))
		}
		blocks, rest = append(blocks, rest[:BlockSize(rest)]), rest[BlockSize(rest):]
	}
	return blocks, nil
}

// An Encoder makes segments. It is not safe for concurrent use.
type Encoder struct {
	layout *Layout
	zstd   *zstd.Encoder
	out    []byte // the segment so far
	err    error

	// These describe the block that is being filled.
	table   *Table
	forms   int
	content []byte
	parents []uint64 // their hashes
	key     Key
	last    []byte
}

// NewEncoder returns an encoder whose output depends on its input alone.
func NewEncoder(l *Layout) *Encoder {
	z, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
		zstd.WithEncoderCRC(false), zstd.WithWindowSize(1<<17), zstd.WithLowerEncoderMem(true))
	return &Encoder{layout: l, zstd: z, err: err, out: make([]byte, SegmentHeadSize)}
}

// Add takes the next form of one of the layout's tables.
func (e *Encoder) Add(kind graphlet.Kind, order int, f graphlet.Form) {
	t := e.layout.Tables[kind][order]
	if t != e.table || e.forms == MaxBlockForms {
		e.endBlock()
		e.table = t
	}
	key := e.key[:t.KeySize]
	if (!t.PutKey(&e.key, f) || bytes.Compare(e.last, key) >= 0) && e.err == nil {
		e.err = fmt.Errorf("form %v is out of order, or outside %v", f.String(), e.layout.Type)
	}
	var shared int
	if e.content, shared = appendStep(e.content, e.last, key); shared < t.ParentSize {
		e.parents = append(e.parents, xxhash.Sum64(e.key[:t.ParentSize]))
	}
	e.last = append(e.last[:0], key...)
	e.forms++
}

func (e *Encoder) endBlock() {
	if e.forms > 0 && e.err == nil {
		start := len(e.out)
		frame := start + BlockHeadSize + format.IndexSize(len(e.parents))
		out := e.zstd.EncodeAll(e.content, append(e.out, make([]byte, frame-start)...))
		head := out[start:frame]
		head[atKind], head[atOrder] = byte(e.table.Kind), byte(e.table.Order)
		le.PutUint16(head[atForms:], uint16(e.forms))
		le.PutUint16(head[atParents:], uint16(len(e.parents)))
		le.PutUint32(head[atFrameSize:], uint32(len(out)-frame))
		for place, hash := range e.parents {
			format.Index(head[BlockHeadSize:]).Put(hash, place)
		}
		e.out = seal(out, start)
	}
	e.forms, e.content, e.parents, e.last = 0, e.content[:0], e.parents[:0], e.last[:0]
}

// Segment returns the segment of the forms added since the last call, which is
// empty if there are none.
func (e *Encoder) Segment(number uint64) ([]byte, error) {
	e.endBlock()
	out := e.out
	e.out = out[:SegmentHeadSize]
	if e.err != nil || len(out) == SegmentHeadSize {
		return nil, e.err
	}
	le.PutUint64(out[atNumber:], number)
	le.PutUint64(out[atBuild:], e.layout.build)
	le.PutUint64(out[atLength:], uint64(len(out)))
	format.Seal(out[:SegmentHeadSize])
	return slices.Clone(out), nil
}
