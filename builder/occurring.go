package builder

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"golang.org/x/sync/errgroup"

	"orbitcat/catalogue/graphlet"
	"orbitcat/catalogue/schema"
	"orbitcat/catalogue/writer"
)

// segmentForms is the length of a segment of what occurs.
const segmentForms = 1 << 15

// Occurring says what a catalogue of what occurs holds.
type Occurring struct {
	Order    int
	Directed bool

	// The labels are as a host has them.
	VertexLabels, EdgeLabels []string

	// Graphlets yields canonical, connected graphlets of orders 2 to Order, in
	// any order and any number of times. A form may change after it is yielded.
	Graphlets iter.Seq2[graphlet.Form, error]
}

// BuildOccurring writes to path a sparse catalogue of some graphlets, of one of
// order 1 for each vertex label, and of all their orbits. The forms are sorted
// through temporary files beside it, so they need not fit in memory. It has no
// shards and keeps no checkpoint.
func BuildOccurring(ctx context.Context, path string, o Occurring, opts Options) (Result, error) {
	labels, err := schema.New(o.VertexLabels, o.EdgeLabels, o.Directed, nil)
	if err != nil {
		return Result{}, err
	}
	out, err := openScratch(ctx, osDisk(), path, ".saving", opts)
	if err != nil {
		return Result{}, err
	}
	defer out.release()
	w, err := writer.NewSparse(out.file, writer.SparseSpec{Schema: labels, Order: o.Order, EdgeOrbits: opts.EdgeOrbits, Shard: opts.Shard, Shards: opts.Shards})
	if err != nil {
		return Result{}, err
	}
	c := collection{typ: labels.Type(o.Order), beside: out.path, w: w, opts: opts}
	defer func() {
		for _, s := range c.graphlets {
			s.close()
		}
	}()
	if err := c.gather(ctx, o.Graphlets); err != nil {
		return Result{}, err
	}
	if err := c.write(ctx); err != nil {
		return Result{}, err
	}
	return out.commit(w)
}

// A collection is a catalogue of what occurs, being made.
type collection struct {
	typ       graphlet.Type
	beside    string
	w         *writer.Writer
	opts      Options
	graphlets []*sorter // by order less 1
}

func (c *collection) newSorter(ctx context.Context, order int) *sorter {
	t := c.typ
	t.Order = order
	return newSorter(ctx, t, c.beside, c.opts.threads())
}

func (c *collection) gather(ctx context.Context, graphlets iter.Seq2[graphlet.Form, error]) error {
	var buffers []*sortBuffer
	for order := 1; order <= c.typ.Order; order++ {
		c.graphlets = append(c.graphlets, c.newSorter(ctx, order))
		buffers = append(buffers, c.graphlets[order-1].newBuffer())
	}
	for colour := range c.typ.VertexColours {
		if err := buffers[0].add(graphlet.Form{uint16(colour)}); err != nil {
			return err
		}
	}
	for f, err := range graphlets {
		if err != nil {
			return err
		}
		t := c.typ
		if order := f.Order(t.Directed); order > 0 && order < t.Order {
			t.Order = order
		}
		if err := t.Check(f); err != nil {
			return err
		}
		if err := buffers[t.Order-1].add(f); err != nil {
			return err
		}
	}
	for _, b := range buffers {
		if err := b.flush(); err != nil {
			return err
		}
	}
	return nil
}

// write appends every table. Progress counts the tables' shares of the work.
func (c *collection) write(ctx context.Context) error {
	weight := func(kind graphlet.Kind, order int) uint64 {
		return c.graphlets[order-1].added * uint64(1+int(kind)*order)
	}
	var done, total uint64
	for kind, order := range tables(c.typ.Order, c.opts.EdgeOrbits) {
		total += weight(kind, order)
	}
	for kind, order := range tables(c.typ.Order, c.opts.EdgeOrbits) {
		if err := c.writeTable(ctx, kind, order); err != nil {
			return err
		}
		done += weight(kind, order)
		if c.opts.Progress != nil {
			c.opts.Progress(done, total)
		}
	}
	return nil
}

func (c *collection) writeTable(ctx context.Context, kind graphlet.Kind, order int) error {
	sorted := c.graphlets[order-1]
	if kind != graphlet.Graphlet {
		sorted = c.newSorter(ctx, order)
		defer sorted.close()
		if err := c.addOrbits(ctx, sorted, kind, order); err != nil {
			return err
		}
	}
	var readErr error
	number := c.w.Next()
	err := fill(ctx, c.w, Options{Threads: c.opts.Threads}, func(yield func(task[sparseWorker]) bool) {
		readErr = sorted.read(segmentForms, func(keys []byte) bool {
			own := number
			number++
			return yield(func(worker *sparseWorker) ([]byte, error) {
				encoder := worker.encoderFor(c.w)
				for f := range sorted.forms(keys) {
					encoder.Add(kind, order, f)
				}
				return encoder.Segment(own)
			})
		})
	})
	return errors.Join(err, readErr)
}

// addOrbits gives a sorter the orbits of the graphlets of an order.
func (c *collection) addOrbits(ctx context.Context, sorted *sorter, kind graphlet.Kind, order int) error {
	graphlets, batches := c.graphlets[order-1], make(chan []byte)
	group, groupCtx := errgroup.WithContext(ctx)
	for range c.opts.threads() {
		group.Go(func() error {
			var orbits graphlet.Orbits
			buffer := sorted.newBuffer()
			for keys := range batches {
				for f := range graphlets.forms(keys) {
					if kind == graphlet.VertexOrbit && (!f.Connected(c.typ.Directed) || !slices.Equal(orbits.Of(f, c.typ.Directed, graphlet.Graphlet)[0], f)) {
						return fmt.Errorf("form %v is not the canonical form of a connected graphlet", f)
					}
					for _, orbit := range orbits.Of(f, c.typ.Directed, kind) {
						if err := buffer.add(orbit); err != nil {
							return err
						}
					}
				}
			}
			return buffer.flush()
		})
	}
	err := graphlets.read(1<<12, func(keys []byte) bool {
		select {
		case batches <- keys:
			return true
		case <-groupCtx.Done():
			return false
		}
	})
	close(batches)
	return errors.Join(err, group.Wait(), ctx.Err())
}
