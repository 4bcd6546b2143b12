package report

import (
	"context"
	"errors"
	"fmt"
	"html/template"
	"io"
	"iter"
	"math"
	"sync/atomic"
	"time"

	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
	"orbitcat/query/internal/forecast"
	"orbitcat/query/internal/picture"
	"orbitcat/query/internal/progress"
	"orbitcat/query/internal/stream"
	"orbitcat/query/motifs"
)

// The parts of the work, for its progress.
const (
	graphletsPart = iota
	profilesPart
)

// A Run is a report whose cost can be asked before it is written, or meanwhile.
type Run struct {
	host    *host.Graph
	options Options
	limit   int // of the page's bytes
	page    *page
	meter   *progress.Meter
	stop    context.CancelFunc
	started atomic.Bool // later notices are about the work, and do not belong on the page

	numbers   *query.Numbers // of the graphlets
	graphlets atomic.Pointer[graphletCount]
	vertices  *query.Run
}

// A graphletCount gives the rows of the whole host. Once they are read, only its
// cost stays, so that its engine's memory is free.
type graphletCount struct {
	rows     func(context.Context) iter.Seq2[motifs.Row, error]
	compared func() *chance
	cost     forecast.Func
	close    func() error
}

// Start checks the options and finds the numbering. The run works under ctx once
// it is written. The caller must close it.
func Start(ctx context.Context, g *host.Graph, o Options) (*Run, error) {
	relabelled, err := query.Relabel([]*host.Graph{g}, o.Catalogue, o.SkipUnlisted)
	if err != nil {
		return nil, err
	}
	g = relabelled[0]
	r := &Run{host: g, options: o, limit: maxBytes, page: &page{
		Title: clip(o.Title), Credit: clip(o.Credit), Order: o.Order, Type: g.Type(o.Order).String(),
		Style: template.CSS(pageCSS), Script: template.JS(pageJS), notice: o.Notice,
		artist: &picture.Artist{Directed: g.Directed(), VertexLabels: g.VertexLabels(), EdgeLabels: g.EdgeLabels()},
	}}
	if o.Notice == nil {
		r.page.notice = func(string) {}
	}
	var tell func(done, total int64)
	if o.Progress != nil {
		tell = func(done, total int64) { o.Progress(counting, done, total) }
	}
	r.meter = progress.New(tell, 1, 10)
	ctx, r.stop = context.WithCancel(ctx)
	if err := r.start(ctx); err != nil {
		return nil, errors.Join(err, r.Close())
	}
	r.started.Store(true)
	return r, nil
}

// counting is the stage of all progress but the numbering's.
const counting = "counting"

// countOptions returns the options of one part's count.
func (r *Run) countOptions(part int, per query.Per) query.Options {
	o, track := r.options, r.meter.Track(part, 1)
	opts := query.Options{Order: o.Order, Per: per, Numbering: o.Numbering, Catalogue: o.Catalogue, SkipUnlisted: o.SkipUnlisted,
		Estimate: o.Estimate, Threads: o.Threads, DryRun: true}
	opts.Notice = func(message string) {
		if r.started.Load() {
			r.page.notice(message)
		} else {
			r.page.note(message)
		}
	}
	if o.Progress != nil {
		opts.Progress = func(stage string, done, total int64) {
			if stage == counting {
				track(done, total)
			} else {
				o.Progress(stage, done, total)
			}
		}
	}
	return opts
}

func (r *Run) start(ctx context.Context) (err error) {
	g, o := r.host, r.options
	whole, each := r.countOptions(graphletsPart, query.PerGraph), r.countOptions(profilesPart, query.PerVertex)
	if r.numbers, err = query.OpenNumbers(ctx, g.Type(o.Order), whole); err != nil {
		return err
	}
	if o.Memory > 0 { // a forecast may prepare the second count during the first
		least := min(o.Memory, 13<<20+200*int64(g.Links())+64*int64(g.Len()))
		whole.Memory, each.Memory = max(o.Memory/2, least), max(o.Memory-int64(profileBytes(g, o.Order, math.Inf(1))), o.Memory/4, least)
	}
	var samples int64
	if o.Chance == nil {
		samples, err = r.startTotals(ctx, whole)
	} else {
		samples, err = r.startComparison(ctx, whole)
	}
	if err != nil {
		return err
	}
	const leastSamples = 100
	if e := o.Estimate; e != nil && e.Samples > 0 {
		each.Estimate = &query.Sampling{Samples: max(e.Samples/int64(max(1, g.Len())), leastSamples), Seed: e.Seed}
	}
	if r.vertices, err = query.Start(ctx, []*host.Graph{g}, each); err != nil {
		return err
	}
	if s, ok := r.vertices.Sampling(); ok {
		r.page.Estimated = &estimated{grouped(samples), grouped(s.Samples), s.Seed}
	}
	return nil
}

// startTotals makes the rows those of the graphlets that occur, and returns the number of any samples.
func (r *Run) startTotals(ctx context.Context, opts query.Options) (samples int64, _ error) {
	opts.Numbering, opts.Catalogue = query.ByForm, nil
	run, err := query.Start(ctx, []*host.Graph{r.host}, opts)
	if err != nil {
		return 0, err
	}
	s, estimated := run.Sampling()
	r.graphlets.Store(&graphletCount{
		rows: func(ctx context.Context) iter.Seq2[motifs.Row, error] {
			return func(yield func(motifs.Row, error) bool) {
				for row, err := range run.Rows(ctx) {
					count := tally.Count(row.Count)
					if err == nil && estimated {
						count, err = tally.Estimate(row.Estimate).Rounded()
					}
					if !yield(motifs.Row{Form: row.Form, Count: count.Big(), Estimate: row.Estimate}, err) {
						return
					}
				}
			}
		},
		compared: func() *chance { return nil },
		cost: func(ctx context.Context) (forecast.Cost, error) {
			f, err := stream.Of(run).Forecast(ctx)
			return f.Cost(0).Then(forecast.Step(2*f.Likely*forecast.Miss, 0)), err
		},
		close: run.Close,
	})
	return s.Samples, nil
}

// startComparison is startTotals for the rows of a two-sided comparison.
func (r *Run) startComparison(ctx context.Context, opts query.Options) (samples int64, _ error) {
	c := r.options.Chance
	o := motifs.Options{Random: c.Random, Seed: c.Seed, Null: c.Null, Swaps: c.Swaps, Tail: motifs.Both,
		Order: opts.Order, Threads: opts.Threads, Estimate: opts.Estimate, Memory: opts.Memory, Notice: opts.Notice}
	if opts.Progress != nil {
		o.Advance = r.meter.Track(graphletsPart, 1)
	}
	run, err := motifs.Start(ctx, r.host, o)
	if err != nil {
		return 0, err
	}
	cost := func(ctx context.Context) (forecast.Cost, error) {
		cost, err := run.Cost(ctx)
		return forecast.Cost(cost), err
	}
	r.graphlets.Store(&graphletCount{rows: run.Rows, cost: cost, close: run.Close, compared: func() *chance {
		result := run.Result()
		for _, warning := range result.Warnings {
			r.page.notice("warning: " + warning)
		}
		return &chance{Random: grouped(result.Random), Unchanged: percent(result.Unchanged), Seed: o.Seed,
			Rewired: o.Null == motifs.Rewire, Warnings: result.Warnings}
	}})
	return run.Result().Samples, nil
}

// Close stops the run and releases its catalogues.
func (r *Run) Close() (err error) {
	r.stop()
	if count := r.graphlets.Load(); count != nil && count.close != nil {
		err = count.close()
	}
	if r.numbers != nil {
		err = errors.Join(err, r.numbers.Close())
	}
	if r.vertices != nil {
		err = errors.Join(err, r.vertices.Close())
	}
	return err
}

// Write counts, and writes the page as the function [Write] does. A run can be written once.
func (r *Run) Write(ctx context.Context, w io.Writer) error {
	p, count, start := r.page, r.graphlets.Load(), time.Now()
	if count.rows == nil {
		return errors.New("this report has been written already")
	}
	p.Digest = r.numbers.Digest()
	p.describeHost(r.host, r.options.Input)
	rows := motifs.Listed(count.rows(ctx), r.numbers, query.Options{Catalogue: r.options.Catalogue, SkipUnlisted: r.options.SkipUnlisted, Notice: p.note})
	err := p.describeGraphlets(r.host.Type(p.Order), rows, r.numbers, count.compared)
	spent := forecast.Step(time.Since(start).Seconds(), 0)
	r.graphlets.Store(&graphletCount{cost: func(context.Context) (forecast.Cost, error) { return spent, nil }})
	if err = errors.Join(err, count.close()); err != nil {
		return err
	}
	all, err := gatherProfiles(ctx, stream.Of(r.vertices))
	if err != nil {
		return err
	}
	if skipped := r.vertices.Numbers().Skipped(); skipped.Sign() > 0 { // the caller has heard of it
		p.Notes = append(p.Notes, fmt.Sprintf("left out %s occurrences of orbits that the catalogue lacks", p.amount(skipped)))
	}
	if err := p.render(w, all, r.limit); err != nil {
		return err
	}
	r.meter.Finish()
	if e := p.Estimated; e != nil {
		p.notice(fmt.Sprintf("estimated from %s samples in the host and %s at each vertex; patterns that were never drawn are not on the page", e.Samples, e.AtVertex))
	}
	return nil
}

// Cost predicts what the report takes. Its rows are the orbits in the profiles.
// It takes a few seconds at most, and may be called while the run is written.
func (r *Run) Cost(ctx context.Context) (query.Cost, error) {
	const pageBytes, entryBytes, vertexBytes, orbitBytes = 40_000, 9, 30, 150
	const pictureOperations, leastBytes = 1000, 4e6
	first, err := r.graphlets.Load().cost(ctx)
	if err != nil {
		return query.Cost{}, err
	}
	f, err := stream.Of(r.vertices).Forecast(ctx)
	vertices := float64(min(r.host.Len(), maxProfiles))
	rows := min(f.Likely, vertices*float64(profileLen(r.host)))
	orbits := min(rows, 3*f.Most, maxBytes/orbitBytes)
	bytes := vertices*vertexBytes + rows*entryBytes + orbits*orbitBytes
	written := min(pageBytes+bytes, maxBytes)
	page := forecast.Step((2*f.Likely+written+orbits*pictureOperations)*forecast.Branch, 1.5*profileBytes(r.host, r.options.Order, rows)+4*written)
	second := f.Cost(0).Plus(page)
	r.meter.Weigh(first.Seconds, second.Seconds)
	cost := first.GivenShare(0.5).Then(second).Plus(forecast.Step(0, leastBytes)).Writing(rows*min(1, maxBytes/max(1, bytes)), written, f.AtMost)
	if r.options.Memory > 0 {
		cost.MemoryBytes = min(cost.MemoryBytes, float64(r.options.Memory))
	}
	return query.Cost(cost), err
}
