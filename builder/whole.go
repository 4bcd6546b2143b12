package builder

import (
	"context"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/writer"
)

// A wholeWorker is what one thread needs to build segments of a whole type.
type wholeWorker struct {
	encoder  writer.Encoder
	extender *extender
}

// fillWhole appends all the segments that w lacks.
func fillWhole(ctx context.Context, w *writer.Writer, t graphlet.Type, opts Options) error {
	masks := make([]*masks, t.Order+1)
	for order := 1; order <= t.Order; order++ {
		masks[order] = newMasks(t, order)
	}
	done, total := w.Progress()
	opts.Threads = int(min(uint64(opts.threads()), max(total-done, 1)))
	pending := w.Pending()
	return fill(ctx, w, opts, func(yield func(task[wholeWorker]) bool) {
		var (
			last    writer.Segment
			parents *cursor
		)
		for s := range pending {
			if s.Kind != last.Kind || s.Order != last.Order {
				parents = newCursor(masks, s.Kind, s.Order-1)
			}
			last = s
			keys := parents.keys(ctx, make([]uint64, 0, s.Parents), s.First, s.Parents)
			build := func(own *wholeWorker) ([]byte, error) {
				if e := own.extender; e == nil || e.order != s.Order || e.roots != int(s.Kind) {
					own.extender = newExtender(masks[s.Order], s.Kind)
				}
				return own.encoder.Encode(s, keys, own.extender.extend)
			}
			if !yield(build) {
				return
			}
		}
	})
}
