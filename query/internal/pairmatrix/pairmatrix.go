// Package pairmatrix streams a matrix of counts by pair of vertices, a row at a
// time. It chooses the rows, shares them among threads within a budget, and
// forecasts their size; its caller says how a row is counted.
package pairmatrix

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"unsafe"

	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/progress"
	"orbitcat/query/internal/stream"
)

// A Worker counts one row after another, for one goroutine.
type Worker interface {
	// Row returns the targets that have a count with a source, ascending, and those
	// counts. The caller may change them until the next call. Only targets after the
	// given one are taken, and unless wanted is nil only those in that ascending list.
	Row(ctx context.Context, source, after int32, wanted []int32) (targets []int32, counts []uint64, err error)
	// Release is the last call.
	Release()
}

// A Method is a way to count rows.
type Method struct {
	Prepare                  func(threads int) // called once, before any worker is made
	NewWorker                func() Worker
	SharedBytes, WorkerBytes int64
	// Starts, if not nil, is false for sources whose rows are sure to be empty.
	Starts func(source int32) bool
	// Whole forecasts the whole matrix. If it is nil, the workers are quick enough to be
	// tried on a sample of the rows, and have a method Seconds that prices what they have done.
	Whole func(context.Context) (seconds, entries float64, err error)
}

// A Request says which part of a matrix is wanted, and what it may take.
type Request struct {
	Host      *host.Graph
	Symmetric bool
	Vertices  []int32     // if not nil, the only sources
	Pairs     []host.Edge // if not nil, the only entries, and their mirror images if the matrix is symmetric
	Threads   int
	Memory    int64 // beside the host; 0 for no limit
	Progress  func(done, total int64)
}

// A Handle lets an exported type hold a Matrix that only this module's packages can reach.
type Handle struct{ matrix *Matrix }

func (h *Handle) slot() **Matrix { return &h.matrix }

type holder interface{ slot() **Matrix }

// Hold puts a matrix in a value that embeds a Handle.
func Hold(h holder, m *Matrix) { *h.slot() = m }

// Of returns the matrix of a value that embeds a Handle.
func Of(h holder) *Matrix { return *h.slot() }

// A Matrix is ready to be streamed, any number of times.
type Matrix struct {
	request Request
	method  Method
	sources []int32   // ascending
	wanted  [][]int32 // beside the sources; nil for whole rows
	prepare func()
	work    func() []float64 // see estimateWork

	// What it would take to count by the first method on all threads.
	quickestBytes int64
	allThreads    int
	fellBack      bool // to a later method
}

// New returns the matrix that the first of some methods to fit in the memory counts.
func New(request Request, methods ...Method) (*Matrix, error) {
	m := &Matrix{request: request}
	if err := m.chooseRows(); err != nil {
		return nil, err
	}
	m.method = methods[0]
	m.quickestBytes, m.allThreads = m.bytes(request.Threads), request.Threads
	for _, m.method = range methods {
		if request.Memory == 0 || m.bytes(1) <= request.Memory {
			break
		}
		m.fellBack = true
	}
	if lacking := m.bytes(1) - request.Memory; request.Memory > 0 && lacking > 0 {
		return nil, tally.Shortage(lacking)
	}
	if starts := m.method.Starts; starts != nil && m.wanted == nil {
		m.sources = slices.DeleteFunc(m.sources, func(source int32) bool { return !starts(source) })
	}
	for request.Memory > 0 && m.bytes(m.request.Threads) > request.Memory {
		m.request.Threads--
	}
	m.prepare, m.work = sync.OnceFunc(func() { m.method.Prepare(m.request.Threads) }), sync.OnceValue(m.estimateWork)
	return m, nil
}

// bytes returns the memory that is needed on some threads. A quarter is left for
// output that waits for its turn or for its header, and for garbage.
func (m *Matrix) bytes(threads int) int64 {
	const buffers, rowBytes, sourceBytes, pairBytes = 1 << 20, 24, 24, 64
	n := int64(m.request.Host.Len())
	shared := m.method.SharedBytes + sourceBytes*n + pairBytes*int64(len(m.request.Pairs))
	return (shared + int64(threads)*(m.method.WorkerBytes+buffers+rowBytes*n)) / 3 * 4
}

func (m *Matrix) chooseRows() error {
	p, n := &m.request, int32(m.request.Host.Len())
	if i := slices.IndexFunc(p.Vertices, func(v int32) bool { return v < 0 || v >= n }); i >= 0 {
		return fmt.Errorf("vertex %d is out of range: the host has %d vertices, numbered from 0", p.Vertices[i], n)
	}
	switch {
	case p.Pairs != nil:
		return m.choosePairs()
	case p.Vertices != nil:
		m.sources = slices.Compact(slices.Sorted(slices.Values(p.Vertices)))
	default:
		m.sources = make([]int32, n)
		for v := range n {
			m.sources[v] = v
		}
	}
	return nil
}

func (m *Matrix) choosePairs() error {
	if err := stream.CheckPairs(m.request.Host, m.request.Pairs); err != nil {
		return err
	}
	var entries []int64
	for _, pair := range m.request.Pairs {
		entries = append(entries, int64(pair.From)<<32|int64(pair.To))
		if m.request.Symmetric {
			entries = append(entries, int64(pair.To)<<32|int64(pair.From))
		}
	}
	slices.Sort(entries)
	entries = slices.Compact(entries)
	targets, from := make([]int32, len(entries)), 0
	for i, entry := range entries {
		targets[i] = int32(entry)
		if i+1 == len(entries) || entries[i+1]>>32 != entry>>32 {
			m.sources, m.wanted, from = append(m.sources, int32(entry>>32)), append(m.wanted, targets[from:i+1]), i+1
		}
	}
	return nil
}

// Host returns the host.
func (m *Matrix) Host() *host.Graph { return m.request.Host }

// WaitingBytes returns the memory for output that waits for its header, given what a writer would like.
func (m *Matrix) WaitingBytes(wanted int64) int64 {
	if m.request.Memory == 0 {
		return wanted
	}
	return min(wanted, m.request.Memory/32)
}

// Symmetric reports whether the count of a pair is the same both ways round.
func (m *Matrix) Symmetric() bool { return m.request.Symmetric }

// A Row holds the entries of one source that are not zero, by ascending target.
type Row struct {
	Source  int32
	Targets []int32
	Counts  []uint64
}

// row counts row number i of those that are wanted. With once, it leaves out the
// entries whose mirror images are in an earlier row.
func (m *Matrix) row(ctx context.Context, w Worker, i int, once bool) (r Row, err error) {
	once = once && m.request.Symmetric
	r.Source = m.sources[i]
	after := int32(-1)
	if once && m.request.Vertices == nil {
		after = r.Source
	}
	var wanted []int32
	if m.wanted != nil {
		first, _ := slices.BinarySearch(m.wanted[i], after+1)
		if wanted = m.wanted[i][first:]; len(wanted) == 0 {
			return r, nil
		}
	}
	if r.Targets, r.Counts, err = w.Row(ctx, r.Source, after, wanted); err != nil || !once || m.request.Vertices == nil {
		return r, err
	}
	kept := 0
	for j, target := range r.Targets {
		if _, earlier := slices.BinarySearch(m.sources[:i], target); !earlier {
			r.Targets[kept], r.Counts[kept] = target, r.Counts[j]
			kept++
		}
	}
	r.Targets, r.Counts = r.Targets[:kept], r.Counts[:kept]
	return r, nil
}

// Stream counts the rows, encodes those that are not empty on the threads, and passes
// the output to emit in the order of the sources, one call at a time. A long row is
// encoded in several parts, which keeps the buffers small. With once, a symmetric matrix
// gives each pair only once.
func Stream(ctx context.Context, m *Matrix, once bool, encode func([]byte, Row) []byte, emit func([]byte) error) error {
	const partEntries = 1 << 10
	return pass(ctx, m, once, partEntries, encode, emit)
}

// pass is Stream for parts of up to some entries.
func pass[T any](ctx context.Context, m *Matrix, once bool, part int, encode func([]T, Row) []T, emit func([]T) error) error {
	const reports = 1000
	m.prepare()
	meter := progress.New(m.request.Progress, 1)
	workers := make(chan Worker, m.request.Threads)
	err := stream.Ordered(ctx, len(m.sources), m.request.Threads, m.request.Memory/16, func() stream.ItemEncoder[T] {
		w := m.method.NewWorker()
		workers <- w
		var rest Row // of the row, which is still to be encoded
		return func(dst []T, i int) (_ []T, done bool, err error) {
			if len(rest.Targets) == 0 {
				rest, err = m.row(ctx, w, i, once)
			}
			if n := min(part, len(rest.Targets)); err == nil && n > 0 {
				dst = encode(dst, Row{rest.Source, rest.Targets[:n], rest.Counts[:n]})
				rest.Targets, rest.Counts = rest.Targets[n:], rest.Counts[n:]
			}
			if m.request.Progress != nil && (i+1)%(len(m.sources)/reports+1) == 0 {
				meter.Set(0, m.work()[i]/m.work()[len(m.sources)])
			}
			return dst, len(rest.Targets) == 0, err
		}
	}, emit)
	for len(workers) > 0 {
		(<-workers).Release()
	}
	if err == nil {
		meter.Finish()
	}
	return err
}

// Each is Stream for a caller that takes whole rows as they are, one call at a time.
func Each(ctx context.Context, m *Matrix, once bool, visit func(Row) error) error {
	// A row travels as its source, its length, its counts, and its targets two to a word.
	halves := func(words []uint64) []int32 { return unsafe.Slice((*int32)(unsafe.Pointer(&words[0])), 2*len(words)) }
	encode := func(dst []uint64, r Row) []uint64 {
		n := len(r.Targets)
		dst = append(append(dst, uint64(r.Source), uint64(n)), r.Counts...)
		at := len(dst)
		dst = slices.Grow(dst, n/2+1)[:at+n/2+1]
		copy(halves(dst[at:]), r.Targets)
		return dst
	}
	return pass(ctx, m, once, math.MaxInt, encode, func(words []uint64) error {
		for len(words) > 0 {
			n := words[1]
			if err := visit(Row{int32(words[0]), halves(words[2+n:])[:n:n], words[2 : 2+n : 2+n]}); err != nil {
				return err
			}
			words = words[2+n+n/2+1:]
		}
		return nil
	})
}
