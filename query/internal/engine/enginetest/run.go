package enginetest

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// A Key is a pattern as text, with the direction of an edge orbit.
type Key struct {
	Form    string
	Flipped bool
}

// Counts are the non-zero counts at one root.
type Counts map[Key]tally.Count

// Roots returns every root that a job allows, with both directions of each link.
func Roots(job tally.Job) (roots []tally.Root) {
	if job.Kind == graphlet.Graphlet {
		return []tally.Root{{}}
	}
	asked := func(v int32) bool { return job.Vertices == nil || slices.Contains(job.Vertices, v) }
	for u := range int32(job.Host.Len()) {
		if job.Kind == graphlet.VertexOrbit && asked(u) {
			roots = append(roots, tally.Root{U: u})
		}
		for _, v := range job.Host.Neighbours(u) {
			if job.Kind == graphlet.EdgeOrbit && (asked(u) || asked(v)) {
				roots = append(roots, tally.Root{U: u, V: v})
			}
		}
	}
	return roots
}

// Run returns the counts at the roots, shared among as many concurrent workers
// as the job has threads. It fails the test on an error, a zero count or a
// repeated pattern.
func Run(tb testing.TB, prepare tally.Prepare, job tally.Job, roots []tally.Root) map[tally.Root]Counts {
	tb.Helper()
	counter, err := prepare(tb.Context(), job)
	if err != nil {
		tb.Fatalf("%v\n%s", err, describeJob(job))
	}
	rows := make([]Counts, len(roots))
	var workers errgroup.Group
	for first := range job.Threads {
		workers.Go(func() (err error) {
			worker := counter.NewWorker()
			for i := first; i < len(roots) && err == nil; i += job.Threads {
				rows[i], err = countAt(tb.Context(), worker, roots[i])
			}
			return err
		})
	}
	if err := workers.Wait(); err != nil {
		tb.Fatalf("%v\n%s", err, describeJob(job))
	}
	result := map[tally.Root]Counts{}
	for i, root := range roots {
		if earlier, ok := result[root]; ok && !maps.Equal(earlier, rows[i]) {
			tb.Fatalf("root %v has other counts when asked for again\n%s", root, describeJob(job))
		}
		result[root] = rows[i]
	}
	return result
}

func countAt(ctx context.Context, worker tally.Worker, root tally.Root) (Counts, error) {
	entries, err := worker.Count(ctx, root)
	if err != nil {
		return nil, fmt.Errorf("root %v: %w", root, err)
	}
	counts := make(Counts, len(entries))
	for _, e := range entries {
		key := Key{worker.Table().Form(e.Pattern).String(), e.Flipped}
		if _, repeated := counts[key]; repeated || e.Count.IsZero() {
			return nil, fmt.Errorf("root %v: the entry for %v is zero or repeated", root, key)
		}
		counts[key] = e.Count
	}
	slices.Reverse(entries) // the contract lets a caller reorder them
	return counts, nil
}

// Compare fails the test unless two engines agree at every root of a job. It
// serves for hosts that are too large for the brute force.
func Compare(tb testing.TB, prepare, reference tally.Prepare, job tally.Job) {
	tb.Helper()
	roots := Roots(job)
	same(tb, job, roots, Run(tb, prepare, job, roots), Run(tb, reference, job, roots))
}

// same fails the test at the first root whose counts differ.
func same(tb testing.TB, job tally.Job, roots []tally.Root, got, want map[tally.Root]Counts) {
	tb.Helper()
	for _, root := range roots {
		if !maps.Equal(got[root], want[root]) {
			tb.Fatalf("wrong counts at root %v:\n%s%s", root, difference(got[root], want[root]), describeJob(job))
		}
	}
}

func difference(got, want Counts) string {
	const shown = 12
	keys := slices.AppendSeq(slices.Collect(maps.Keys(got)), maps.Keys(want))
	keys = slices.DeleteFunc(keys, func(k Key) bool { return got[k] == want[k] })
	slices.SortFunc(keys, func(a, b Key) int { return cmp.Or(len(a.Form)-len(b.Form), cmp.Compare(a.Form, b.Form)) })
	keys = slices.Compact(keys)
	var b strings.Builder
	for _, k := range keys[:min(shown, len(keys))] {
		fmt.Fprintf(&b, "  %s flipped %v: got %v, want %v\n", k.Form, k.Flipped, got[k], want[k])
	}
	return b.String()
}

func describeJob(job tally.Job) string {
	return fmt.Sprintf("kind %d, scope %d, orders %d to %d, %d threads, vertices %v\nhost: %s",
		job.Kind, job.Scope, job.MinOrder, job.MaxOrder, job.Threads, job.Vertices, describe(job.Host))
}
