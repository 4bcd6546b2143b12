// Package similar finds the vertices whose orbit counts are most alike, by the
// signature similarity of Milenković and Pržulj (2008). docs/compare.md defines it.
package similar

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"

	"orbitcat/catalogue"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/counts"
	"orbitcat/query/internal/engine/schedule"
	"orbitcat/query/internal/stream"
)

// Options say which matches to find. The zero value finds the ten best of every vertex.
type Options struct {
	// Order is the highest order that is counted. If 0, it is 5 for plain hosts and 4 for others.
	Order int
	// Vertices, if not empty, names the only vertices to find matches for.
	Vertices []string
	// In, if not nil, is the graph in which matches are sought. It must have the
	// same direction and labels. Otherwise they are the host's other vertices.
	In *host.Graph
	// Top is the number of matches for each vertex, or 0 for 10.
	Top int
	// Catalogue, if not nil, lists the orbits, and stays the caller's to close.
	Catalogue *catalogue.Catalogue
	// SkipUnlisted leaves out the patterns that a sparse catalogue lacks, which are otherwise an error.
	SkipUnlisted bool

	Threads int   // at most 0: all cores. It never changes a result.
	Memory  int64 // the bytes that the work may hold beside the graphs; 0 for no limit

	// Notice, Progress and Forecast may be nil, and are called from any goroutine.
	Notice func(message string)
	// Progress has one stage, which is complete when the last match is yielded.
	Progress func(stage string, done, total int64)
	// Forecast hears once, early in the work, what [Cost] would say.
	Forecast func(query.Cost)
}

// A Match is a vertex of the host, another of the graph that is searched, and
// their similarity: 1 if their counts are equal, and otherwise less but above 0.
type Match struct {
	Vertex, Other int32
	Similarity    float64
}

// Vertices yields the best matches of each vertex, in the host's order, and
// from the most similar down. Of equally similar vertices, the earlier ones
// come first. An error, if any, comes last.
func Vertices(ctx context.Context, g *host.Graph, opts Options) iter.Seq2[Match, error] {
	return func(yield func(Match, error) bool) {
		s, err := newSearch(g, opts)
		if err == nil {
			err = s.count(ctx)
		}
		if err == nil {
			err = s.run(ctx, func(m Match) bool { return yield(m, nil) })
		}
		if err != nil {
			yield(Match{}, err)
		}
	}
}

type search struct {
	Options
	plan     counts.Request // of the host, and then of any other graph
	vertices []int32        // to find matches for

	from, to *signatures // of the host, and of the graph that is searched
	index    index
}

// An index finds the signatures that are nearest to another.
type index interface {
	// newFinder returns a function for one goroutine, which offers to best every
	// signature that could enter it.
	newFinder() func(signature []entry, best *shortlist)
}

func newSearch(g *host.Graph, opts Options) (*search, error) {
	switch {
	case g == nil:
		return nil, errors.New("the host is nil")
	case opts.Top < 0:
		return nil, fmt.Errorf("the number of matches is %d, but cannot be negative", opts.Top)
	case opts.Top == 0:
		opts.Top = 10
	}
	if opts.Threads <= 0 {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	s := &search{Options: opts, plan: counts.Request{Graphs: []*host.Graph{g}, Memory: max(opts.Memory, 0)}}
	s.plan.Meter = counts.NewMeter(s.price, opts.Progress, opts.Forecast)
	if opts.In == nil {
		s.Top = min(s.Top, max(g.Len()-1, 0))
	} else if s.Top = min(s.Top, opts.In.Len()); opts.In != g {
		s.plan.Graphs = append(s.plan.Graphs, opts.In)
	}
	s.plan.Options = query.Options{Order: opts.Order, Catalogue: opts.Catalogue, SkipUnlisted: opts.SkipUnlisted, Threads: opts.Threads, Notice: opts.Notice}
	counts.ChooseColumns(&s.plan.Options, g, true)
	for _, name := range opts.Vertices {
		v, ok := g.Vertex(name)
		if !ok {
			return nil, stream.UnknownVertex(s.plan.Graphs[:1], name)
		}
		s.vertices = append(s.vertices, v)
	}
	slices.Sort(s.vertices)
	s.vertices = slices.Compact(s.vertices)
	for v := int32(0); len(opts.Vertices) == 0 && int(v) < g.Len(); v++ {
		s.vertices = append(s.vertices, v)
	}
	return s, nil
}

// count makes the signatures, and the index of those that are searched.
func (s *search) count(ctx context.Context) error {
	all := make([]*signatures, len(s.plan.Graphs))
	columns, err := counts.Each(ctx, s.plan, func(t *counts.Table) int {
		all[t.Graph] = newSignatures(t)
		return entryBytes * len(all[t.Graph].entries)
	})
	if err != nil {
		return err
	}
	weights, err := s.weigh(ctx, columns)
	if err != nil {
		return err
	}
	for _, signatures := range all {
		signatures.finish(columns, weights)
	}
	s.from, s.to = all[0], all[len(all)-1]
	if s.suitsTree(float64(len(weights))) && treeCellBytes*float64(s.to.len())*float64(len(weights)) < columns.Spare {
		s.index = newTree(s.to, weights)
	} else {
		s.index = newInverted(s.to, len(weights))
	}
	return ctx.Err()
}

// suitsTree reports whether a tree pays. It holds every count, zero or not, and
// takes a few dozen scans to build.
func (s *search) suitsTree(columns float64) bool { return columns <= 128 && len(s.vertices) >= 64 }

// run finds the matches on all threads, a batch of vertices at a time, until yield returns false.
func (s *search) run(ctx context.Context, yield func(Match) bool) error {
	if s.Top == 0 {
		return nil
	}
	size := min(len(s.vertices), max(s.Threads, min(256*s.Threads, (1<<18)/s.Top)))
	matches, finders := make([]Match, size*s.Top), make([]func([]entry, *shortlist), min(s.Threads, size))
	done := 0
	for batch := range slices.Chunk(s.vertices, max(size, 1)) {
		schedule.Tasks(s.Threads, len(finders), func(thread int) {
			if finders[thread] == nil {
				finders[thread] = s.index.newFinder()
			}
			best := shortlist{signatures: s.to, size: s.Top, but: -1}
			for i := thread; i < len(batch) && ctx.Err() == nil; i += len(finders) {
				if s.In == nil {
					best.but = batch[i]
				}
				finders[thread](s.from.of(s.from.byVertex[batch[i]]), &best)
				best.drain(matches[i*s.Top:][:s.Top], batch[i])
			}
		})
		if err := ctx.Err(); err != nil {
			return err
		}
		for _, m := range matches[:len(batch)*s.Top] {
			if !yield(m) {
				return nil
			}
		}
		done += len(batch)
		s.plan.Meter.Compared(int64(done), int64(len(s.vertices)))
	}
	return nil
}
