// Package catalogue reads catalogue files, which number every graphlet and orbit
// of a type or, if they are sparse, those that a schema allows or that occur in
// some hosts. A file is memory-mapped, and a look-up reads and checks only the
// block that it needs, so opening costs the same whatever the file's size.
//
// Package builder makes the files, package catalogues finds one for a type, and
// docs/format.md specifies their bytes.
package catalogue

import (
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/edsrzf/mmap-go"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/internal/format"
)

// FormatVersion is the version of the file format for a whole type, and
// SparseFormatVersion that for a schema or what occurs; the package reads both.
// FormVersion is the newest definition of canonical forms.
const (
	FormatVersion       = 1
	SparseFormatVersion = format.Version
	FormVersion         = format.FormVersion
)

// Errors to test for with errors.Is.
var (
	// ErrNotCatalogue means that a file is something else, or is a shard.
	ErrNotCatalogue = format.ErrNotCatalogue
	// ErrNewer means that a file needs a later version of this package.
	ErrNewer = format.ErrNewer
	// ErrTruncated means that a file lacks its end.
	ErrTruncated = format.ErrTruncated
	// ErrDamaged means that a file's bytes are not those that were written.
	ErrDamaged = format.ErrDamaged
	// ErrWrongType means that a catalogue is sound but lacks the forms asked for.
	ErrWrongType = errors.New("catalogue of the wrong type")
	// ErrNotFound means that a form has no number, or a number no form.
	ErrNotFound = errors.New("not in the catalogue")
)

// A Catalogue holds the graphlets and vertex orbits, and perhaps the edge orbits,
// of every order up to its type's. It is safe for concurrent use.
type Catalogue struct {
	name      string // for messages; may be empty
	data      []byte // may fault; read it only under guard
	mapped    bool
	closed    atomic.Bool
	header    *format.Header
	directory int // where it starts in data
	decoders  sync.Pool

	// A catalogue is either sparse, or has a layout and tables.
	sparse *sparseFile
	layout *format.Layout
	tables [3][graphlet.MaxOrder + 1]*table
}

// Open maps the catalogue at path. The caller must close it.
func Open(path string) (*Catalogue, error) {
	// Stat comes first, as opening a pipe would wait for its writer.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: %w: it is not an ordinary file", path, ErrNotCatalogue)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > math.MaxInt {
		return nil, fmt.Errorf("%s is too large to map on this machine", path)
	}
	c := &Catalogue{name: path, mapped: info.Size() > 0}
	if c.mapped {
		if c.data, err = mmap.MapRegion(f, int(info.Size()), mmap.RDONLY, 0, 0); err != nil {
			return nil, &fs.PathError{Op: "map", Path: path, Err: err}
		}
	}
	if err := c.load(); err != nil {
		_ = c.Close()
		return nil, err
	}
	return c, nil
}

// FromBytes reads a catalogue from b, which must not change afterwards.
func FromBytes(b []byte) (*Catalogue, error) {
	c := &Catalogue{data: b}
	if err := c.load(); err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Catalogue) load() (err error) {
	defer c.guard(&err, debug.SetPanicOnFault(true))
	var header [format.HeaderSize]byte
	if c.header, err = format.ParseHeader(header[:copy(header[:], c.data)]); err != nil {
		return err
	}
	h := c.header
	if err := h.CheckLength(uint64(len(c.data))); err != nil {
		return err
	}
	if h.Shards > 0 {
		return fmt.Errorf("%w: it is shard %d/%d of %v; join the shards with catbuild merge", ErrNotCatalogue, h.Shard, h.Shards, h.Spec)
	}
	if h.Content != format.Whole {
		return c.loadSparse()
	}
	if c.layout, err = format.NewLayout(h.Spec, &h.Counts); err != nil {
		return err
	}
	if c.layout.Segments > (h.Length-format.HeaderSize)/format.EntrySize {
		return format.Damaged("the header counts more forms than the file can hold")
	}
	c.directory = len(c.data) - format.EntrySize*int(c.layout.Segments)
	for _, t := range c.layout.Tables {
		c.tables[t.Kind][t.Order] = newTable(c, t)
	}
	return nil
}

// guard is deferred by every method that reads c.data, with the result of
// debug.SetPanicOnFault(true). It turns the fault of reading a page that the file
// no longer has into an error, and puts the file's name on every error.
func (c *Catalogue) guard(err *error, panicked bool) {
	debug.SetPanicOnFault(panicked)
	if r := recover(); r != nil {
		if _, fault := r.(interface{ Addr() uintptr }); !fault {
			panic(r)
		}
		*err = fmt.Errorf("%w: it shrank, or became unreadable, while it was open", ErrTruncated)
	}
	if *err != nil {
		*err = c.named(*err)
	}
}

func (c *Catalogue) named(err error) error {
	if c.name == "" || errors.Is(err, ErrNotFound) {
		return err
	}
	return fmt.Errorf("%s: %w", c.name, err)
}

// Close releases the file. Later look-ups fail with fs.ErrClosed.
func (c *Catalogue) Close() error {
	if c.closed.Swap(true) || !c.mapped {
		return nil
	}
	region := mmap.MMap(c.data)
	return region.Unmap()
}

// Type returns the catalogue's type, with the highest order that it holds.
func (c *Catalogue) Type() graphlet.Type { return c.header.Type }

// Version returns the version of the file's format.
func (c *Catalogue) Version() int { return c.header.Version() }

// HasEdgeOrbits reports whether the catalogue holds edge orbits.
func (c *Catalogue) HasEdgeOrbits() bool { return c.header.EdgeOrbits }

// Digest returns, in hexadecimal, the SHA-256 digest of the content that the file
// declares and Verify confirms. It does not depend on compression, threads or shards.
func (c *Catalogue) Digest() string { return hex.EncodeToString(c.header.Digest[:]) }

// Size returns the length of the file in bytes.
func (c *Catalogue) Size() int64 { return int64(len(c.data)) }

// Covers returns an ErrWrongType unless the catalogue numbers the forms of that
// type and kind. Its own order may be higher; its colours must be the same. A
// sparse catalogue may still lack any one form.
func (c *Catalogue) Covers(t graphlet.Type, kind graphlet.Kind) error {
	own := c.Type()
	own.Order = min(own.Order, t.Order)
	switch {
	case own != t:
		return c.named(fmt.Errorf("%w: it holds %v, but %v is needed", ErrWrongType, c.Type(), t))
	case kind == graphlet.EdgeOrbit && !c.HasEdgeOrbits():
		return c.named(fmt.Errorf("%w: it holds no edge orbits; build it with --edge-orbits", ErrWrongType))
	}
	return nil
}

// Len returns the number of forms of a kind and order in a scope, which is 0 if
// the catalogue does not hold them.
func (c *Catalogue) Len(kind graphlet.Kind, order int, scope graphlet.Scope) uint64 {
	if !c.header.Has(kind, order) || scope != graphlet.Connected && (scope != graphlet.All || c.Sparse()) {
		return 0
	}
	return c.header.Counts[kind][order-1][scope]
}

// check says what is wrong with a request, if the catalogue has no table for it.
func (c *Catalogue) check(kind graphlet.Kind, order int, scope graphlet.Scope) error {
	switch {
	case c.closed.Load():
		return fs.ErrClosed
	case scope != graphlet.Connected && scope != graphlet.All:
		return fmt.Errorf("there is no scope %d", int(scope))
	case scope == graphlet.All && c.Sparse():
		return fmt.Errorf("%w: it holds only connected forms", ErrWrongType)
	case c.header.Has(kind, order):
		return nil
	case kind == graphlet.EdgeOrbit && order == 1:
		return fmt.Errorf("edge orbits of order 1 are %w: an edge has two ends", ErrNotFound)
	}
	return fmt.Errorf("%w: it holds %v, and so no %s of order %d", ErrWrongType, c.header.Spec, format.KindName(kind), order)
}
