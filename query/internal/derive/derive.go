// Package derive turns an engine's counts into other counts. A derivation maps
// each form to a weighted sum of forms, its images, whichever engine counted:
// to its spanning subgraphs, say, or to the choices among its labels.
// Derivations compose in a [Chain].
//
// A worker remembers the images of the forms that it has met, so that a form
// which recurs costs a few additions. It knows forms by their entries, and never
// by an engine's numbers for them. A root whose images are too many to remember
// has them listed one by one into package sorter, whose memory is bounded.
package derive

import (
	"context"
	"math"
	"math/big"
	"sync"
	"sync/atomic"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// A Space says which forms a job counts.
type Space struct {
	Directed bool
	Kind     graphlet.Kind
	Scope    graphlet.Scope
}

// An Emit takes one image with its weight, and reports whether to go on. The
// image may be in any labelling that has the roots first. Emit may change it, but
// must restore it before it returns.
type Emit func(image graphlet.Form, weight uint64) bool

// A Step is one derivation. It is used by several goroutines at once.
type Step interface {
	// Images emits the images of f, and returns false as soon as emit does. It may
	// change f, but must restore it. An edge orbit starts with its root's U.
	Images(s Space, f graphlet.Form, emit Emit) bool
	// Size returns about how many images Images emits, without listing them.
	Size(s Space, f graphlet.Form) float64
	// Type returns the type that holds the images of t's forms.
	Type(t graphlet.Type) graphlet.Type
}

// A Chain applies its steps in turn. An empty one changes nothing.
type Chain []Step

// Type returns the type that holds the images of t's forms.
func (c Chain) Type(t graphlet.Type) graphlet.Type {
	for _, step := range c {
		t = step.Type(t)
	}
	return t
}

// Wrap returns an engine for hosts of one type that derives its counts from another's.
// It takes what it needs of the job's memory, and leaves the rest to that engine.
func (c Chain) Wrap(engine tally.Prepare) tally.Prepare {
	if len(c) == 0 {
		return engine
	}
	var once sync.Once // the jobs of a collection are of one type
	var each float64
	return func(ctx context.Context, job tally.Job) (tally.Counter, error) {
		var own int64
		if job.Memory > 0 {
			once.Do(func() { each = c.MostBytes(job) / float64(workers(job)) })
			own = max(1, int64(min(float64(job.Memory/2), each*float64(workers(job)))))
			job.Memory = max(1, job.Memory-Held(own))
		}
		inner, err := engine(ctx, job)
		if err != nil {
			return nil, err
		}
		return c.Counter(inner, job, own), nil
	}
}

// Held returns how much of its share of the memory a chain keeps from the engine. Its
// memos fill at most half of the share, and an engine leaves room for garbage too.
func Held(share int64) int64 { return share / 3 * 2 }

// Counter derives its counts from those of a prepared job. Its workers together
// hold about memory bytes beside the engine's, or any amount if that is 0.
func (c Chain) Counter(inner tally.Counter, job tally.Job, memory int64) tally.Counter {
	if len(c) == 0 {
		return inner
	}
	d := &counter{chain: c, inner: inner, job: job, space: spaceOf(job)}
	if memory > 0 {
		d.share = max(1, memory/int64(min(workers(job), d.MaxWorkers())))
	}
	return d
}

// MostBytes bounds the memory that the chain can use for a job: that in which each
// worker remembers every form of the type.
func (c Chain) MostBytes(job tally.Job) float64 {
	const least = 1 << 20
	var bytes float64
	for i := range c {
		for order := max(job.MinOrder, int(job.Kind)); order <= job.MaxOrder; order++ {
			t := c[:i].Type(job.Host.Type(order))
			length := graphlet.FormLen(order, t.Directed)
			bytes += formsOf(t, job.Kind, job.Scope) * float64(bytesOfForm(length)+bytesOfImage*int64(length))
			if _, ok := c[i].(gradual); !ok {
				bytes += formsOf(c[i].Type(t), job.Kind, job.Scope) * float64(bytesOfForm(length))
			}
		}
	}
	return (least + 3*bytes) * float64(workers(job)) // a worker forgets at a third of its share
}

func formsOf(t graphlet.Type, kind graphlet.Kind, scope graphlet.Scope) float64 {
	if t.Order < int(kind) {
		kind = graphlet.Graphlet
	}
	size, _ := new(big.Float).SetInt(t.Size(kind, scope)).Float64()
	return size
}

func spaceOf(job tally.Job) Space { return Space{job.Host.Directed(), job.Kind, job.Scope} }

func workers(job tally.Job) int {
	if job.OneRoot() {
		return 1
	}
	return max(1, job.Threads)
}

// A counter is a prepared job with a chain.
type counter struct {
	chain Chain
	inner tally.Counter
	job   tally.Job
	space Space
	share int64 // the bytes of one worker; 0 for no limit

	warned atomic.Bool // that memory is short
}

func (c *counter) NewWorker() tally.Worker { return c.Recycle(nil) }

// Recycle implements tally.Recycler. The images of a form do not depend on the host.
func (c *counter) Recycle(old tally.Worker) tally.Worker {
	w, ok := old.(*worker)
	if !ok || w.space != c.space || &w.chain[0] != &c.chain[0] {
		w = &worker{memo: newMemo(c.chain, c.space)}
	}
	if r, ok := c.inner.(tally.Recycler); ok && w.inner != nil {
		w.inner = r.Recycle(w.inner)
	} else {
		w.inner = c.inner.NewWorker()
	}
	w.job, w.share, w.warned = c.job, c.share, &c.warned
	if estimator, ok := w.inner.(tally.Estimator); ok {
		return &estimatingWorker{inner: estimator, chain: c.chain, space: c.space, share: c.share}
	}
	return w
}

// MaxWorkers implements tally.Limiter.
func (c *counter) MaxWorkers() int {
	if l, ok := c.inner.(tally.Limiter); ok {
		return max(1, l.MaxWorkers())
	}
	return math.MaxInt
}

// images emits the images of f under the whole chain.
func (c Chain) images(s Space, f graphlet.Form, weight uint64, emit Emit) bool {
	if len(c) == 0 {
		return emit(f, weight)
	}
	return c[0].Images(s, f, func(image graphlet.Form, w uint64) bool { return c[1:].images(s, image, weight*w, emit) })
}

// A canoniser finds the canonical forms of images, for one goroutine.
type canoniser struct {
	graphlet.Canoniser
	form graphlet.Form
}

// canonical returns a form that is valid until the next call, and whether it is an
// edge orbit that can only start with f's second vertex.
func (c *canoniser) canonical(s Space, f graphlet.Form) (_ graphlet.Form, flipped bool) {
	if len(f) == 1 {
		return f, false
	}
	c.form = c.Canonical(c.form, f, s.Directed, s.Kind)
	return c.form, s.Kind == graphlet.EdgeOrbit && c.Labelling()[0] != 0
}

// fromU copies a canonical form to dst, with its roots exchanged if it is flipped.
func fromU(dst, f graphlet.Form, flipped, directed bool) graphlet.Form {
	dst = append(dst[:0], f...)
	if !flipped {
		return dst
	}
	exchange := func(i, j, k, l int) {
		a, b := graphlet.Index(i, j, directed), graphlet.Index(k, l, directed)
		dst[a], dst[b] = f[b], f[a]
	}
	exchange(0, 0, 1, 1)
	exchange(0, 1, 1, 0)
	for v := 2; v < f.Order(directed); v++ {
		exchange(0, v, 1, v)
		exchange(v, 0, v, 1)
	}
	return dst
}
