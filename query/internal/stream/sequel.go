package stream

import (
	"cmp"
	"context"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/listing"
	"orbitcat/query/internal/engine/tally"
)

// sequelHosts is the number of hosts that a Sequel is taken to share its one-off costs among.
const sequelHosts = 1000

// A Sequel counts small hosts that come one at a time, each as its source would have
// counted its own host. It works in the caller's goroutine, and keeps the numbering, the
// choices of engine and what is known of patterns, as setting those up takes many times
// as long as such a count.
type Sequel struct {
	source *Source
	batch  *Batch
	worker tally.Worker
	list   tally.Prepare // with the listing engine
}

// NewSequel takes over a source that counts exactly, at all roots of one host, and that
// was opened for a dry run. The source then describes the latest host.
func NewSequel(s *Source) *Sequel {
	return &Sequel{source: s, batch: newBatch(s), list: s.request.Derive.Wrap(listing.Prepare)}
}

// isSparse reports whether g has so few subgraphs that listing them is quickest, given a
// worker that knows their patterns already. The planner's prices are for one that does not.
func isSparse(g *host.Graph) bool {
	const degree = 8
	for v := range int32(g.Len()) {
		if len(g.Neighbours(v)) > degree {
			return false
		}
	}
	return 2*g.Links() <= 3*g.Len()
}

// Count passes the counts at each root of g to take. g must have the direction and the
// labels of the source's host. If dense is set, the batches are as those of Dense.
func (q *Sequel) Count(ctx context.Context, g *host.Graph, dense bool, take func(*Batch) error) error {
	s, b := q.source, q.batch
	s.request.Graphs = []*host.Graph{g}
	s.request.Roots = AllRoots(s.request.Graphs, s.request.Forms.Kind)
	if len(s.request.Roots.list) == 0 {
		return nil
	}
	job := s.job(0)
	job.Hosts = sequelHosts
	prepare := s.request.Prepare
	if job.Kind != graphlet.Graphlet && job.Scope == graphlet.Connected && isSparse(g) {
		prepare = q.list
	}
	counter, err := prepare(ctx, job)
	if err != nil {
		return err
	}
	q.worker = tally.NextWorker(counter, q.worker)
	b.start(0)
	columnar, _ := q.worker.(tally.Columnar)
	dense = dense && columnar != nil && s.hasAllColumns() && job.Kind != graphlet.Graphlet
	for roots := s.request.Roots.list; len(roots) > 0 && err == nil; {
		b.Root, b.Place = roots[0], len(s.request.Roots.list)-len(roots)
		done := 0
		if dense {
			done, err = b.loadBlock(columnar, roots)
		}
		if done == 0 && err == nil {
			done, err = 1, q.load(ctx)
		}
		if err == nil {
			err = cmp.Or(take(b), ctx.Err())
		}
		roots = roots[done:]
	}
	return err
}

// load counts at the batch's root.
func (q *Sequel) load(ctx context.Context) error {
	entries, err := q.worker.Count(ctx, q.batch.Root)
	if err != nil {
		return err
	}
	return q.batch.load(q.worker.Table(), entries)
}
