// Package sparse holds the byte layout of a catalogue file of version 2, which
// lists some of a type's connected forms. docs/format.md is the specification.
//
//	header | description | segment | segment | ... | directory
//
//	description: the labels, and any schema
//	segment:     head | block | block | ...
//	block:       head | hash index of the parents | zstd frame of sorted keys | checksum
//	directory:   for each block its offset, first number and first key
//
// A look-up goes from the directory to one block. Segments matter only to builds,
// which share them out among threads and shards.
package sparse

import (
	"bytes"
	"encoding/binary"

	"orbitcat/catalogue/internal/format"
	"orbitcat/catalogue/schema"
)

const (
	checksumSize = 8
	edgeSize     = 6

	// LengthSize is the size of the length that starts a description.
	LengthSize = 4
)

var le = binary.LittleEndian

// seal appends the checksum of b[start:].
func seal(b []byte, start int) []byte {
	b = le.AppendUint64(b, 0)
	format.Seal(b[start:])
	return b
}

// DescriptionSize returns the length of the description that starts with b.
func DescriptionSize(b [LengthSize]byte) uint64 {
	return LengthSize + uint64(le.Uint32(b[:])) + checksumSize
}

// Describe encodes labels and edges. A catalogue of what occurs has no edges.
func Describe(s *schema.Schema) []byte {
	b := make([]byte, LengthSize)
	vertexLabels, edgeLabels := s.Labels()
	for _, labels := range [][]string{vertexLabels, edgeLabels} {
		b = le.AppendUint32(b, uint32(len(labels)))
		for _, label := range labels {
			b = append(le.AppendUint32(b, uint32(len(label))), label...)
		}
	}
	for _, e := range s.Edges() {
		b = le.AppendUint16(le.AppendUint16(le.AppendUint16(b, e.Source), e.Target), e.Colour)
	}
	le.PutUint32(b, uint32(len(b)-LengthSize))
	return seal(b, 0)
}

// ParseDescription decodes DescriptionSize bytes.
func ParseDescription(spec format.Spec, b []byte) (*schema.Schema, error) {
	if !format.Sealed(b) {
		return nil, format.Damaged("the labels fail their checksum")
	}
	rest := b[LengthSize : len(b)-checksumSize]
	// What is missing reads as nothing, and then the bytes do not come back the same.
	number := func() (n uint64) {
		if len(rest) >= 4 {
			n, rest = uint64(le.Uint32(rest)), rest[4:]
		}
		return min(n, uint64(len(rest)))
	}
	var labels [2][]string
	for i := range labels {
		for n := number(); n > 0 && len(rest) >= 4; n-- {
			length := number()
			labels[i], rest = append(labels[i], string(rest[:length])), rest[length:]
		}
	}
	var edges []schema.Edge
	for ; len(rest) >= edgeSize && spec.Content == format.Allowed; rest = rest[edgeSize:] {
		edges = append(edges, schema.Edge{Source: le.Uint16(rest), Target: le.Uint16(rest[2:]), Colour: le.Uint16(rest[4:])})
	}
	s, err := schema.New(labels[0], labels[1], spec.Type.Directed, edges)
	if err != nil || s.Type(spec.Type.Order) != spec.Type || !bytes.Equal(Describe(s), b) {
		return nil, format.Damaged("the labels are malformed, or not those of %v", spec.Type)
	}
	return s, nil
}
