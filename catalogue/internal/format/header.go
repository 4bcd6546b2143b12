// Package format holds the byte layout of a catalogue file, for both its reader
// and its writer. docs/format.md is the specification. Version 1 holds a whole type:
//
//	header | segment 0 | segment 1 | ... | directory
//
//	segment:   head (block list, hash index) | zstd block | zstd block | ...
//	block:     the keys of consecutive parents | a set of extensions for each
//	directory: for each segment its offset, first key and running totals
//
// Version 2, in package sparse, shares the header and the index.
//
// Integers are unsigned and little-endian. Every byte lies under an XXH64 checksum.
package format

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"

	"github.com/cespare/xxhash/v2"

	"orbitcat/catalogue/graphlet"
)

// Version is the newest byte layout, and FormVersion the definition of canonical forms.
const (
	Version     = 2
	FormVersion = 1
)

const magic = "\x89ORBCAT\n"

// Offsets within the header.
const (
	atVersion     = 8
	atFormVersion = 12
	atSpec        = 16
	atShard       = 24
	atShards      = 28
	atLength      = 32
	atDigest      = 40
	atCounts      = 72

	// HeaderSize is the length of the header.
	HeaderSize = 464
)

const (
	specSize     = 8
	checksumSize = 8

	flagDirected   = 1
	flagEdgeOrbits = 2
	flagSchema     = 4
)

// The ways in which a file can be unreadable.
var (
	ErrNotCatalogue = errors.New("not a catalogue")
	ErrNewer        = errors.New("catalogue of a newer version")
	ErrTruncated    = errors.New("truncated catalogue")
	ErrDamaged      = errors.New("damaged catalogue")
)

var le = binary.LittleEndian

// Damaged returns an ErrDamaged that says what is wrong.
func Damaged(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrDamaged, fmt.Sprintf(format, args...))
}

// A Content says which of a type's forms a catalogue holds.
type Content int

// The contents. All but Whole are sparse: connected forms only, in version 2.
const (
	Whole     Content = iota
	Allowed           // by a schema
	Occurring         // in some hosts
)

// A Spec says which forms a catalogue holds.
type Spec struct {
	Type       graphlet.Type
	EdgeOrbits bool
	Content    Content
}

func (s Spec) String() string {
	text := [...]string{"", "a schema of ", "what occurs of "}[s.Content] + s.Type.String()
	if s.EdgeOrbits {
		return text + " with edge orbits"
	}
	return text
}

// Version returns the version of the format that holds such a catalogue.
func (s Spec) Version() int {
	if s.Content == Whole {
		return 1
	}
	return 2
}

func (s Spec) put(b []byte) {
	b[0], b[1] = byte(s.Type.Order), 0
	if s.Type.Directed {
		b[1] |= flagDirected
	}
	if s.EdgeOrbits {
		b[1] |= flagEdgeOrbits
	}
	if s.Content == Allowed {
		b[1] |= flagSchema
	}
	le.PutUint16(b[2:], uint16(s.Type.VertexColours))
	le.PutUint16(b[4:], uint16(s.Type.EdgeColours))
	le.PutUint16(b[6:], 0)
}

func (s Spec) matches(b []byte) bool {
	var want [specSize]byte
	s.put(want[:])
	return bytes.Equal(b[:specSize], want[:])
}

// NewDigest starts a catalogue's digest, which goes on with its content.
func (s Spec) NewDigest() hash.Hash {
	var b [4 + specSize]byte
	le.PutUint32(b[:], FormVersion)
	s.put(b[4:])
	h := sha256.New()
	h.Write(b[:])
	return h
}

// A Count is a number of forms in each scope, indexed by graphlet.Scope.
type Count [2]uint64

// Plus returns the sum of two counts.
func (c Count) Plus(d Count) Count { return Count{c[0] + d[0], c[1] + d[1]} }

func (c Count) put(b []byte) {
	le.PutUint64(b, c[graphlet.Connected])
	le.PutUint64(b[8:], c[graphlet.All])
}

func readCount(b []byte) Count {
	return Count{graphlet.Connected: le.Uint64(b), graphlet.All: le.Uint64(b[8:])}
}

// Counts has the size of each table, indexed by kind and by order less one. A
// sparse table has the number of its blocks in place of that of all forms.
type Counts [3][graphlet.MaxOrder]Count

// A Header starts a catalogue, a shard or a checkpoint.
type Header struct {
	Spec
	Shard, Shards int    // both 0 unless the file is a shard
	Length        uint64 // of the file; 0 while it is being written
	Digest        [sha256.Size]byte
	Counts        Counts
}

// Bytes encodes the header.
func (h *Header) Bytes() []byte {
	b := make([]byte, HeaderSize)
	copy(b, magic)
	le.PutUint32(b[atVersion:], uint32(h.Version()))
	le.PutUint32(b[atFormVersion:], FormVersion)
	h.put(b[atSpec:])
	le.PutUint32(b[atShard:], uint32(h.Shard))
	le.PutUint32(b[atShards:], uint32(h.Shards))
	le.PutUint64(b[atLength:], h.Length)
	copy(b[atDigest:], h.Digest[:])
	for kind := range h.Counts {
		for i, c := range h.Counts[kind] {
			c.put(b[atCounts+16*(kind*graphlet.MaxOrder+i):])
		}
	}
	Seal(b)
	return b
}

// ParseHeader decodes the header at the start of b.
func ParseHeader(b []byte) (*Header, error) {
	if n := min(len(b), len(magic)); string(b[:n]) != magic[:n] {
		return nil, fmt.Errorf("%w: it does not start as one", ErrNotCatalogue)
	}
	// A later version may lay out all that follows its number differently.
	if len(b) >= atSpec {
		if v := le.Uint32(b[atVersion:]); v > Version {
			return nil, fmt.Errorf("%w: its format version is %d and this program reads up to %d; upgrade the program", ErrNewer, v, Version)
		}
		if v := le.Uint32(b[atFormVersion:]); v > FormVersion {
			return nil, fmt.Errorf("%w: its form version is %d and this program knows up to %d; upgrade the program", ErrNewer, v, FormVersion)
		}
	}
	if len(b) < HeaderSize {
		return nil, fmt.Errorf("%w: it has %d bytes, fewer than a header", ErrTruncated, len(b))
	}
	if !Sealed(b[:HeaderSize]) {
		return nil, Damaged("the header fails its checksum")
	}
	h := &Header{
		Shard:  int(le.Uint32(b[atShard:])),
		Shards: int(le.Uint32(b[atShards:])),
		Length: le.Uint64(b[atLength:]),
	}
	spec := b[atSpec:]
	h.Type = graphlet.Type{
		Order:         int(spec[0]),
		VertexColours: int(le.Uint16(spec[2:])),
		EdgeColours:   int(le.Uint16(spec[4:])),
		Directed:      spec[1]&flagDirected != 0,
	}
	h.EdgeOrbits = spec[1]&flagEdgeOrbits != 0
	if le.Uint32(b[atVersion:]) > 1 {
		h.Content = Occurring
		if spec[1]&flagSchema != 0 {
			h.Content = Allowed
		}
	}
	copy(h.Digest[:], b[atDigest:])
	for kind := range h.Counts {
		for i := range h.Counts[kind] {
			h.Counts[kind][i] = readCount(b[atCounts+16*(kind*graphlet.MaxOrder+i):])
		}
	}
	if !bytes.Equal(h.Bytes(), b[:HeaderSize]) || h.Shard >= max(h.Shards, 1) {
		return nil, Damaged("the header holds a value that no version defines")
	}
	if err := h.Check(); err != nil {
		return nil, Damaged("the header's type is impossible: %v", err)
	}
	return h, nil
}

// CheckLength compares the length that the header declares with the file's.
func (h *Header) CheckLength(length uint64) error {
	switch {
	case h.Length == 0:
		return fmt.Errorf("%w: it is the checkpoint of an unfinished build; run that catbuild command again", ErrTruncated)
	case length < h.Length:
		return fmt.Errorf("%w: it has %d of its %d bytes", ErrTruncated, length, h.Length)
	case length > h.Length:
		return Damaged("it has %d bytes after its end", length-h.Length)
	}
	return nil
}

// Seal sets the last eight bytes of b to the checksum of the others.
func Seal(b []byte) {
	n := len(b) - checksumSize
	le.PutUint64(b[n:], xxhash.Sum64(b[:n]))
}

// Sealed reports whether the last eight bytes of b are the checksum of the others.
func Sealed(b []byte) bool {
	n := len(b) - checksumSize
	return le.Uint64(b[n:]) == xxhash.Sum64(b[:n])
}
