// Package stream turns an engine's counts into sorted, numbered rows, on all
// threads at once and yet in order.
//
// Each thread takes a short run of roots, counts them with its own worker, sorts
// each root's entries and encodes them into its own buffer. The buffers are
// handed over in the order of the roots, so that memory does not grow with the
// size of the result.
package stream

import (
	"context"
	"sync"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/chosen"
	"orbitcat/query/internal/derive"
	"orbitcat/query/internal/engine"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/numbering"
)

// smallLinks is the size below which a graph of a collection is not worth
// sharing among threads.
const smallLinks = 1 << 12

// A Request says what a Source counts.
type Request struct {
	Graphs   []*host.Graph // all of one type
	Forms    numbering.Spec
	Roots    Roots
	Prepare  tally.Prepare    // nil for the engine that suits each job
	Derive   derive.Chain     // if not nil, it turns induced counts into others
	Chosen   *chosen.Patterns // if not nil, they are counted in place of all forms
	Sampling tally.Sampling
	Memory   int64 // beside the hosts; 0 for no limit
	DryRun   bool  // the engine starts only when the rows are asked for

	// Progress, if not nil, is called from any goroutine.
	Progress func(stage string, done, total int64)
}

// A Source is a count that is ready to be streamed, any number of times but not
// twice at once.
type Source struct {
	request   Request
	numbering *numbering.Numbering
	budget    budget
	meter     *meter
	planner   *engine.Planner
	planned   bool         // the planner chooses its engines
	single    *preparation // of the only graph, which all passes share; nil for a collection

	ctx        context.Context // of all work in the background
	stop       context.CancelFunc
	background sync.WaitGroup
}

// A Handle is embedded in an exported type, such as query.Run, to hold a source
// that only this module can reach.
type Handle struct{ source *Source }

func (h *Handle) slot() **Source { return &h.source }

type holder interface{ slot() **Source }

// Hold gives s to a value that embeds a Handle.
func Hold(h holder, s *Source) { *h.slot() = s }

// Of returns the source of a value that embeds a Handle.
func Of(h holder) *Source { return *h.slot() }

// Open starts the engine and meanwhile opens the numbering. The work goes on
// under ctx until Close.
func Open(ctx context.Context, request Request) (*Source, error) {
	if err := request.Forms.Check(); err != nil {
		return nil, err
	}
	budget, err := request.budget()
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(ctx)
	planner := engine.NewPlanner(ctx)
	planned := request.Prepare == nil
	if planned {
		request.Prepare = planner.Prepare
	}
	request.Prepare = request.Derive.Wrap(request.Prepare)
	if request.Chosen != nil {
		request.Prepare = request.Chosen.Prepare(request.Prepare)
	}
	s := &Source{request: request, budget: budget, planner: planner, planned: planned && request.Chosen == nil, ctx: ctx, stop: stop}
	s.meter = newMeter(s)
	if progress := request.Progress; progress != nil {
		// The numbering and the engine work at once, and the rows wait for both.
		// One stage is reported at a time: the numbering's, while it lasts.
		var busy atomic.Bool
		defer busy.Store(false)
		request.Forms.Progress = func(stage string, done, total int64) {
			busy.Store(true)
			progress(stage, done, total)
		}
		s.request.Progress = func(stage string, done, total int64) {
			if !busy.Load() {
				progress(stage, done, total)
			}
		}
	}
	if len(request.Graphs) == 1 && len(request.Roots.list) > 0 {
		s.single = s.prepareSingle()
	}
	if s.numbering, err = numbering.Open(ctx, request.Forms); err != nil {
		s.halt()
		return nil, err
	}
	return s, nil
}

// prepareSingle has the only graph prepared in the background: at once, or in a dry
// run when its counter is first asked for. A caller may give up waiting for it.
func (s *Source) prepareSingle() *preparation {
	var counter tally.Counter
	var err error
	done := make(chan struct{})
	start := sync.OnceFunc(func() {
		s.background.Go(func() {
			defer close(done)
			counter, err = s.request.Prepare(s.ctx, s.job(0))
		})
	})
	if !s.request.DryRun {
		start()
	}
	return &preparation{counter: func(ctx context.Context) (tally.Counter, error) {
		start()
		select {
		case <-done:
			return counter, err
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}}
}

// halt ends all work in the background, and waits for it.
func (s *Source) halt() {
	s.stop()
	s.background.Wait()
	s.planner.Close()
}

// Close stops the engine, waits until it has, and releases the catalogue.
func (s *Source) Close() error {
	s.halt()
	return s.numbering.Close()
}

// Numbering returns the numbering of the rows.
func (s *Source) Numbering() *numbering.Numbering { return s.numbering }

// Spec says which forms are counted.
func (s *Source) Spec() numbering.Spec { return s.request.Forms }

// Graphs returns the hosts.
func (s *Source) Graphs() []*host.Graph { return s.request.Graphs }

// Roots returns the roots, in the order of the rows.
func (s *Source) Roots() Roots { return s.request.Roots }

func (s *Source) shared(graph int) bool {
	return len(s.request.Graphs) == 1 || s.request.Graphs[graph].Links() >= smallLinks
}

func (s *Source) job(graph int) tally.Job {
	forms, g := s.request.Forms, s.request.Graphs[graph]
	job := tally.Job{Host: g.Combined(), Kind: forms.Kind, Scope: forms.Scope, MinOrder: forms.MinOrder, MaxOrder: forms.Type.Order,
		Threads: 1, Vertices: s.request.Roots.touched(graph, g, forms.Kind), Notice: forms.Notice, Sampling: s.request.Sampling, Hosts: len(s.request.Graphs)}
	if job.Pairs = s.request.Roots.pairs(); job.Pairs != nil {
		job.Vertices = nil
	}
	switch {
	case !s.shared(graph):
	case forms.Kind == graphlet.Graphlet: // several graphs are counted at once
		job.Threads = (s.budget.threads-1)/len(s.request.Graphs) + 1
	default:
		job.Threads = s.budget.threads
	}
	job.Memory = s.budget.engine / int64(s.jobsAtOnce(&job, s.shared(graph), s.budget.threads))
	if s.request.Progress != nil && len(s.request.Graphs) == 1 {
		job.Progress = s.meter.engine
	}
	return job
}

// A GraphError is a failure in one graph of a collection.
type GraphError struct {
	Graph int
	Err   error
}

func (e *GraphError) Error() string { return e.Err.Error() }
func (e *GraphError) Unwrap() error { return e.Err }
