package derive

import (
	"context"
	"fmt"
	"math"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// An estimatingWorker derives estimates. A derived estimate is the weighted sum of
// the engine's, and so is unbiased too. Its interval takes the hits of different
// forms to be independent, which makes it a little too wide, if anything.
type estimatingWorker struct {
	inner tally.Estimator
	chain Chain
	space Space
	share int64

	table     tally.Table
	sums      []estimateSum // by pattern
	entries   []tally.Entry
	canoniser canoniser
	source    graphlet.Form
}

// An estimateSum adds up the estimates of the forms that have one image.
type estimateSum struct {
	tally.Estimate
	variance float64
	weight   float64 // of the form that is being added
	forms    int
}

func (w *estimatingWorker) Table() *tally.Table { return &w.table }

func (w *estimatingWorker) Count(ctx context.Context, root tally.Root) ([]tally.Entry, error) {
	entries, err := w.inner.Count(ctx, root)
	if err != nil {
		return nil, err
	}
	from := w.inner.Table()
	// Sums of floating-point numbers depend on their order, which threads must not change.
	slices.SortFunc(entries, func(a, b tally.Entry) int { return slices.Compare(from.Form(a.Pattern), from.Form(b.Pattern)) })
	w.table.Reset()
	w.sums, w.entries = w.sums[:0], w.entries[:0]
	var images []int32
	var bytes int64
	add := func(image graphlet.Form, weight uint64) bool {
		form, _ := w.canoniser.canonical(w.space, image)
		pattern := w.table.Intern(form)
		if int(pattern) == len(w.sums) {
			w.sums, w.entries = append(w.sums, estimateSum{}), append(w.entries, tally.Entry{Count: tally.Of(1), Pattern: pattern})
			bytes += bytesOfForm(len(form))
		}
		if w.sums[pattern].weight == 0 {
			images = append(images, pattern)
		}
		w.sums[pattern].weight += float64(weight)
		return (w.share == 0 || bytes <= w.share) && ctx.Err() == nil
	}
	for _, e := range entries {
		w.source, images = append(w.source[:0], from.Form(e.Pattern)...), images[:0]
		if !w.chain.images(w.space, w.source, 1, add) {
			return nil, w.failure(ctx, entries)
		}
		estimate := w.inner.Estimate(e)
		for _, pattern := range images {
			w.sums[pattern].add(estimate)
		}
	}
	return w.entries, nil
}

// failure says why the images of some entries were given up.
func (w *estimatingWorker) failure(ctx context.Context, entries []tally.Entry) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var bytes float64
	for _, e := range entries {
		f := w.inner.Table().Form(e.Pattern)
		bytes += w.chain.size(w.space, f) * float64(bytesOfForm(len(f)))
	}
	return fmt.Errorf("the estimates at one root need up to %.0f times the memory that there is; give that much --memory, or fewer --samples",
		math.Ceil(bytes/float64(w.share)))
}

func (s *estimateSum) add(e tally.Estimate) {
	value := float64(s.weight * e.Value)
	s.Value, s.variance = s.Value+value, s.variance+value*value/float64(max(e.Hits, 1))
	s.Low, s.High, s.Hits = s.Low+float64(s.weight*e.Low), s.High+float64(s.weight*e.High), e.Hits
	s.weight = 0
	s.forms++
}

// Estimate implements tally.Estimator. The interval is the score interval of a Poisson
// count, corrected for continuity, whose hits are Kish's effective number. The sums
// of the parts' own bounds serve where they are closer, as for exact parts.
func (w *estimatingWorker) Estimate(e tally.Entry) tally.Estimate {
	const z2 = 1.959963984540054 * 1.959963984540054
	s := w.sums[e.Pattern]
	if s.forms == 1 {
		return s.Estimate
	}
	hits := s.Value * s.Value / s.variance
	bound := func(side float64) float64 {
		h := hits + side/2
		return (h + z2/2 + float64(side*math.Sqrt(z2*(z2/4+h)))) * s.Value / hits
	}
	return tally.Estimate{Value: s.Value, Low: max(s.Low, bound(-1)), High: min(s.High, bound(1)), Hits: int64(hits + 0.5)}
}
