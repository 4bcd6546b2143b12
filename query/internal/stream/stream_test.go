package stream

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/numbering"
)

// An engine is a function that stands in for a counter and makes its workers.
type fakeEngine func(root tally.Root, table *tally.Table) ([]tally.Entry, error)

type worker struct {
	count fakeEngine
	table tally.Table
}

func (e fakeEngine) NewWorker() tally.Worker { return &worker{count: e} }
func (w *worker) Table() *tally.Table        { return &w.table }
func (w *worker) Count(_ context.Context, root tally.Root) ([]tally.Entry, error) {
	return w.count(root, &w.table)
}

func open(t *testing.T, vertices, threads int, e fakeEngine) *Source {
	t.Helper()
	g, err := host.New(host.Spec{Vertices: vertices})
	if err != nil {
		t.Fatal(err)
	}
	graphs := []*host.Graph{g}
	s, err := Open(t.Context(), Request{
		Graphs: graphs, Roots: AllRoots(graphs, graphlet.VertexOrbit),
		Forms: numbering.Spec{Scheme: numbering.ByForm, Kind: graphlet.VertexOrbit, Threads: threads, MinOrder: 2,
			Type: graphlet.Type{Order: 2, VertexColours: 2048, EdgeColours: 1}},
		Prepare: func(context.Context, tally.Job) (tally.Counter, error) { return e, nil },
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Close() })
	return s
}

// While the first root is stuck, the other threads must go far ahead, but not
// without bound; and then all must come out in order.
func TestSlowRoot(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const vertices, threads, each = 20000, 3, 1000
		release := make(chan struct{})
		var counted atomic.Int64
		s := open(t, vertices, threads, func(root tally.Root, _ *tally.Table) ([]tally.Entry, error) {
			if root.U == 0 {
				<-release
			}
			counted.Add(1)
			return nil, nil
		})
		go func() {
			synctest.Wait()
			ahead := counted.Load() * each * 8
			if ahead < threads*aheadBytes/4 || ahead > 2*threads*aheadBytes {
				t.Errorf("the threads went %d bytes ahead", ahead)
			}
			close(release)
		}()
		written := 0
		err := Stream(t.Context(), s, func() Encoder[int64] {
			return func(dst []int64, b *Batch) ([]int64, error) {
				for range each {
					dst = append(dst, int64(b.Root.U))
				}
				return dst, nil
			}
		}, func(out []int64) error {
			for _, root := range out {
				if root != int64(written/each) {
					return errors.New("out of order")
				}
				written++
			}
			return nil
		})
		if err != nil || written != vertices*each {
			t.Errorf("%d values were written, with the error %v", written, err)
		}
	})
}

func TestFailuresStopAllThreads(t *testing.T) {
	failure := errors.New("failure")
	for _, stage := range []string{"count", "encode", "emit", "cancel"} {
		ctx, cancel := context.WithCancel(t.Context())
		failAt := func(at string, root int32) error {
			if at == stage && root == 500 {
				return failure
			}
			return nil
		}
		s := open(t, 100000, 4, func(root tally.Root, _ *tally.Table) ([]tally.Entry, error) {
			if failAt("cancel", root.U) != nil {
				cancel()
			}
			return nil, failAt("count", root.U)
		})
		err := Stream(ctx, s, func() Encoder[int32] {
			return func(dst []int32, b *Batch) ([]int32, error) { return append(dst, b.Root.U), failAt("encode", b.Root.U) }
		}, func(roots []int32) (err error) {
			for _, root := range roots {
				err = errors.Join(err, failAt("emit", root))
			}
			return err
		})
		cancel()
		if !errors.Is(err, failure) && (stage != "cancel" || !errors.Is(err, context.Canceled)) {
			t.Errorf("%s: got the error %v", stage, err)
		}
	}
}

// When a worker empties its table, patterns get new meanings, and what was
// memoised must go.
func TestTrimmedTable(t *testing.T) {
	const vertices, each = 1100, 1024 // more forms than a table keeps
	s := open(t, vertices, 1, func(root tally.Root, table *tally.Table) ([]tally.Entry, error) {
		table.Trim()
		entries := make([]tally.Entry, each)
		for i := range entries {
			other := uint16(i * int(2*root.U+1) % each) // a different shuffle at each root
			entries[i] = tally.Entry{Count: tally.Of(1), Pattern: table.Intern(graphlet.Form{uint16(root.U), 1, other})}
		}
		return entries, nil
	})
	epoch := 0
	err := Stream(t.Context(), s, func() Encoder[byte] {
		return func(dst []byte, b *Batch) ([]byte, error) {
			epoch = b.epoch
			for i, item := range b.Items {
				if f := b.Form(item.Pattern); int(f[2]) != i {
					return nil, errors.New("out of order: " + f.String())
				}
			}
			return dst, nil
		}
	}, func([]byte) error { return nil })
	if err != nil || epoch == 0 {
		t.Errorf("the table was emptied %d times, and the error is %v", epoch, err)
	}
}
