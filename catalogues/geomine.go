package catalogues

import (
	"context"
	"fmt"
	"iter"
	"math/bits"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogues/internal/keylist"
)

const (
	// A numbering of fewer forms is made faster than a file is read.
	minCachedForms = 2000
	// A numbering of more forms is announced, as it takes seconds or minutes.
	minAnnouncedForms = 2_000_000
	// maxSortWords bounds the memory for sorting, in 64-bit words.
	maxSortWords = 1 << 28
)

// A Numbering numbers the forms of one kind, order and scope as the GEOMINE
// package does: by sorting the representatives that graphlet.Geomine gives. It is
// safe for concurrent use, for as long as its catalogue is open.
type Numbering struct {
	c     *catalogue.Catalogue
	typ   graphlet.Type
	kind  graphlet.Kind
	scope graphlet.Scope
	radix []uint64      // of each entry, when a form is read as an integer key
	keys  *keylist.List // nil for a directed type, whose numbers are the catalogue's
}

// Geomine returns GEOMINE's numbering of some of a catalogue's forms. For an
// undirected type the first call visits every form, and keeps the result in the
// user's cache if it can. A type that would need over 2 GB for that gives ErrTooLarge.
func Geomine(ctx context.Context, c *catalogue.Catalogue, kind graphlet.Kind, order int, scope graphlet.Scope, opts Options) (*Numbering, error) {
	n := &Numbering{c: c, typ: c.Type(), kind: kind, scope: scope}
	n.typ.Order = order
	if c.Sparse() && !n.typ.Directed {
		return nil, fmt.Errorf("%w: GEOMINE's numbering needs the catalogue of a whole type", catalogue.ErrWrongType)
	}
	// The catalogue says what is wrong with a request.
	if _, err := c.Form(kind, order, scope, 0); err != nil {
		return nil, err
	}
	if n.typ.Directed {
		return n, nil
	}
	space, err := n.setRadix()
	if err != nil {
		return nil, err
	}
	if n.keys = n.cached(opts); n.keys != nil {
		return n, nil
	}
	if n.Len() >= minAnnouncedForms {
		opts.noticef("sorting the %d forms of %v for GEOMINE's numbers; this is done once", n.Len(), n.typ)
	}
	sorted, err := n.sortedKeys(ctx, space, opts)
	if err != nil {
		return nil, err
	}
	encoded, err := keylist.Encode(ctx, n.fileName(), sorted)
	if err != nil {
		return nil, err
	}
	if n.Len() >= minAnnouncedForms {
		// Otherwise the next numbering would take its memory on top of this one's.
		debug.FreeOSMemory()
	}
	if n.keys, err = keylist.Decode(n.fileName(), encoded); err != nil {
		return nil, err
	}
	if n.keys.Len() != n.Len() {
		return nil, fmt.Errorf("%d forms of %v have only %d distinct GEOMINE forms; verify the catalogue", n.Len(), n.typ, n.keys.Len())
	}
	if n.Len() >= minCachedForms {
		keep("GEOMINE's numbers for "+n.typ.String(), n.fileName(), encoded, opts)
	}
	return n, nil
}

// setRadix returns the number of matrices, which is above every key.
func (n *Numbering) setRadix() (space uint64, err error) {
	space = 1
	var overflow uint64
	for j := range n.typ.Order {
		n.radix = append(n.radix, slices.Repeat([]uint64{uint64(n.typ.EdgeColours) + 1}, j)...)
		n.radix = append(n.radix, uint64(n.typ.VertexColours))
	}
	for _, r := range n.radix {
		if overflow, space = bits.Mul64(space, r); overflow != 0 {
			break
		}
	}
	if overflow != 0 || min(space/64, n.Len()) > maxSortWords {
		return 0, fmt.Errorf("GEOMINE's numbering of %v is %w: sorting its %d forms needs over 2 GB; use the native numbering", n.typ, ErrTooLarge, n.Len())
	}
	return space, nil
}

func (n *Numbering) fileName() string {
	return fmt.Sprintf("%s.%s.%s.geomine", strings.TrimSuffix(n.typ.FileName(), ".orbcat"),
		[...]string{"graphlets", "orbits", "edge-orbits"}[n.kind], [...]string{"connected", "all"}[n.scope])
}

// cached returns the keys from the cache, or nil.
func (n *Numbering) cached(opts Options) *keylist.List {
	dir, err := cacheDir()
	if err != nil || n.Len() < minCachedForms {
		return nil
	}
	path := filepath.Join(dir, n.fileName())
	b, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	keys, err := keylist.Decode(n.fileName(), b)
	if err != nil || keys.Len() != n.Len() {
		opts.noticef("ignoring %s, which is damaged or from another version", path)
		return nil
	}
	return keys
}

// sortedKeys returns the keys of all the GEOMINE forms, without repeats. It marks
// them in a bit set of all matrices, or sorts a list, whichever is smaller.
func (n *Numbering) sortedKeys(ctx context.Context, space uint64, opts Options) (iter.Seq[uint64], error) {
	if space/64 >= n.Len() {
		keys := make([]uint64, n.Len())
		if err := n.visit(ctx, opts, func(number, key uint64) { keys[number] = key }); err != nil {
			return nil, err
		}
		slices.Sort(keys)
		return slices.Values(slices.Compact(keys)), nil
	}
	set := make([]atomic.Uint64, space/64+1)
	err := n.visit(ctx, opts, func(_, key uint64) { set[key/64].Or(1 << (key % 64)) })
	return func(yield func(uint64) bool) {
		for i := range set {
			for word := set[i].Load(); word != 0; word &= word - 1 {
				if !yield(64*uint64(i) + uint64(bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}, err
}

// visit calls record, from several goroutines, with each form's native number and
// the key of its GEOMINE form.
func (n *Numbering) visit(ctx context.Context, opts Options, record func(number, key uint64)) error {
	const chunk = 1 << 18
	if opts.Threads <= 0 {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	var done atomic.Int64
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(opts.Threads)
	for first := uint64(0); first < n.Len() && groupCtx.Err() == nil; first += chunk {
		// Left to itself, the collector lets the spent forms grow as large as the keys.
		if first/chunk%8 == 7 {
			runtime.GC()
		}
		group.Go(func() error {
			var canoniser graphlet.Canoniser
			number := first
			for f, err := range n.c.Range(n.kind, n.typ.Order, n.scope, first, min(first+chunk, n.Len())) {
				if err != nil {
					return err
				}
				record(number, n.key(canoniser.Geomine(f, f, false, n.kind)))
				number++
			}
			if opts.Progress != nil {
				opts.Progress(done.Add(int64(number-first)), int64(n.Len()))
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

func (n *Numbering) key(f graphlet.Form) (key uint64) {
	for i, r := range n.radix {
		key = key*r + uint64(f[i])
	}
	return key
}

// Len returns the number of forms.
func (n *Numbering) Len() uint64 { return n.c.Len(n.kind, n.typ.Order, n.scope) }

// Number returns the number of a form that graphlet.Geomine gave. Any other form,
// and one outside the scope, gives catalogue.ErrNotFound.
func (n *Numbering) Number(f graphlet.Form) (uint64, error) {
	if err := n.typ.Check(f); err != nil {
		return 0, fmt.Errorf("%w: %s", catalogue.ErrNotFound, err.Error())
	}
	if n.keys == nil {
		return n.c.Number(n.kind, n.scope, f)
	}
	number, found, err := n.keys.Position(n.key(f))
	switch {
	case err != nil || found:
		return number, err
	case n.scope == graphlet.Connected && !f.Connected(false):
		return 0, fmt.Errorf("form %v is %w's connected scope: it is disconnected", f, catalogue.ErrNotFound)
	}
	return 0, fmt.Errorf("form %v is %w: it is not one of GEOMINE's forms", f, catalogue.ErrNotFound)
}

// Form returns the GEOMINE form that has a number. A number that is not below Len
// gives catalogue.ErrNotFound.
func (n *Numbering) Form(number uint64) (graphlet.Form, error) {
	if n.keys == nil || number >= n.Len() {
		return n.c.Form(n.kind, n.typ.Order, n.scope, number)
	}
	key, err := n.keys.At(number)
	if err != nil {
		return nil, err
	}
	f := make(graphlet.Form, len(n.radix))
	for i, r := range slices.Backward(n.radix) {
		f[i], key = uint16(key%r), key/r
	}
	return f, nil
}
