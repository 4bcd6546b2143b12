package derive

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"orbitcat/query/internal/engine/tally"
)

const (
	// Without a budget, a worker forgets its forms between roots once they take
	// keptBytes, and gives up remembering a root's at mostBytes.
	keptBytes = 256 << 20
	mostBytes = 8 << 30

	// An image costs several times as much to remember as to list. A step that is not
	// gradual may add so many to the memo at one root: few for the only root of a host.
	newImages, newImagesOfGraph = 1 << 16, 1 << 12
)

// A worker derives the counts of one root after another.
type worker struct {
	memo
	job   tally.Job
	share int64 // of memory; 0 for no limit
	inner tally.Worker

	// own holds the pattern here, plus 1, of each pattern of the inner worker's latest
	// table. It is void once that is another table, or has been emptied.
	own   []int32
	from  *tally.Table
	epoch int

	entries []tally.Entry
	lister  lister
	listing bool         // the root's images go to the lister
	peak    int64        // of the memo, whose slices keep their size
	forced  float64      // the images of gradual steps that were listed
	warned  *atomic.Bool // shared by the workers of a job
}

func (w *worker) Table() *tally.Table {
	if w.listing {
		return &w.lister.result.Table
	}
	return &w.table
}

func (w *worker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	return w.Stream(ctx, root, nil)
}

// Stream implements tally.Streamer.
func (w *worker) Stream(ctx context.Context, root tally.Root, part func([]tally.Entry) error) ([]tally.Entry, error) {
	if w.bytes > min(w.limit()/3*2, keptBytes) {
		w.forget()
		w.from = nil
	}
	w.entries, w.listing = w.entries[:0], false
	defer w.lister.reset()
	entries, err := tally.Stream(ctx, w.inner, root, func(entries []tally.Entry) error { return w.take(ctx, entries, true) })
	if err == nil {
		err = w.take(ctx, entries, false)
	}
	for step := 0; step < len(w.chain) && err == nil && !w.listing; step++ {
		if w.worthRemembering(step) {
			w.entries, err = w.apply(ctx, step, w.entries, w.limit())
		} else {
			err = errTooMany
		}
		if errors.Is(err, errTooMany) {
			err = w.startListing(ctx, step)
		}
	}
	switch {
	case err != nil:
		return nil, err
	case w.listing:
		return w.lister.drain(ctx, part)
	}
	return w.entries, nil
}

// limit returns the bytes that the memo may take. The rest of the share is the lister's, or garbage.
func (w *worker) limit() int64 {
	if w.share == 0 {
		return mostBytes
	}
	return min(w.share/2, mostBytes)
}

func (w *worker) worthRemembering(step int) bool {
	if _, ok := w.chain[step].(gradual); ok {
		return true
	}
	images := w.unknownImages(step, w.entries)
	if w.job.OneRoot() && images > newImagesOfGraph {
		return false
	}
	return images <= newImages && w.bytes+int64(images)*(bytesOfForm(maxEntries)+bytesOfImage) <= w.limit()
}

// take adds some of the inner worker's entries to the root's. If they are only a part,
// the root has many forms, which only a gradual step gains by remembering.
func (w *worker) take(ctx context.Context, entries []tally.Entry, isPart bool) error {
	from := w.inner.Table()
	_, isGradual := w.chain[0].(gradual)
	if w.from != from || w.epoch != from.Epoch() {
		w.own, w.from, w.epoch = w.own[:0], from, from.Epoch()
	}
	w.own = append(w.own, make([]int32, from.Len()-len(w.own))...)
	for i := 0; i < len(entries) && !w.listing; i++ {
		e := entries[i]
		if w.own[e.Pattern] == 0 {
			if w.bytes > w.limit() || isPart && !isGradual {
				entries = entries[i:]
				if err := w.startListing(ctx, 0); err != nil {
					return err
				}
				break
			}
			w.own[e.Pattern] = w.intern(from.Form(e.Pattern)) + 1
		}
		e.Pattern = w.own[e.Pattern] - 1
		w.entries = append(w.entries, e)
	}
	if w.listing {
		return w.list(ctx, w.chain, from, entries)
	}
	return nil
}

// startListing hands the root's entries to the lister, for the steps from one on.
func (w *worker) startListing(ctx context.Context, step int) error {
	var memory int64
	if w.share > 0 {
		memory = max(w.share/4*3-max(w.bytes, w.peak), w.share/4, 1)
	}
	w.peak = max(w.peak, w.bytes)
	w.lister.begin(w.space, w.chain, w.job.Host.Type(w.job.MaxOrder), memory)
	w.listing = true
	return w.list(ctx, w.chain[step:], &w.table, w.entries)
}

// list is lister.add, with a notice if a gradual step will be slow for want of memory.
func (w *worker) list(ctx context.Context, chain Chain, table *tally.Table, entries []tally.Entry) error {
	const slow = 5e6 // images, which take a few seconds
	if _, isGradual := chain[0].(gradual); isGradual && w.share > 0 && !w.warned.Load() && w.job.Notice != nil {
		for _, e := range entries {
			w.forced += chain[0].Size(w.space, table.Form(e.Pattern))
		}
		if w.forced > slow && !w.warned.Swap(true) {
			// A root has no more forms than images, and a derivation gets a quarter of the memory or more.
			need := min(w.chain.MostBytes(w.job), w.forced*float64(bytesOfForm(maxEntries)), mostBytes)
			w.job.Notice(fmt.Sprintf("the subgraphs' forms do not fit in the memory, so they are listed one by one, which is slow; "+
				"a --memory that is higher by up to %.0f MB holds them", 4*need/1e6+1))
		}
	}
	return w.lister.add(ctx, chain, table, entries)
}
