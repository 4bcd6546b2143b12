package labelled

import (
	"context"
	"sync/atomic"

	"orbitcat/query/internal/engine/tally"
)

// How many patterns a host has shows only as they are counted. So whatever grows
// with them is charged to an account first. The inner loops return no errors: an
// account that is overdrawn, or whose context is cancelled, panics with an abort,
// which the worker's entry points recover.

const termBytes = 16

// An account is one worker's part of a job's memory.
type account struct {
	ctx   context.Context // of the current call
	limit int64           // of all accounts together, or 0
	total *atomic.Int64   // of all accounts
	own   int64           // what ends with the worker
}

type abort struct{ err error }

// keep charges bytes that outlive the worker.
func (a *account) keep(bytes int) {
	if a.total.Add(int64(bytes)) > a.limit && a.limit > 0 {
		panic(abort{tally.ErrMemory})
	}
	if err := a.ctx.Err(); err != nil {
		panic(abort{err})
	}
}

// charge charges bytes that the worker holds.
func (a *account) charge(bytes int) {
	a.own += int64(bytes)
	a.keep(bytes)
}

// release is for a worker that is done.
func (a *account) release() {
	a.total.Add(-a.own)
	a.own = 0
}

// settle is deferred by an entry point, and turns an abort into its error.
func (a *account) settle(err *error) {
	switch r := recover().(type) {
	case nil:
	case abort:
		a.release()
		*err = r.err
	default:
		panic(r)
	}
}

// reserve makes room in w.product for up to some terms.
func (w *worker) reserve(terms float64) {
	if terms > float64(max(1<<12, cap(w.product))) {
		n := int(min(terms, 1<<40))
		w.charge((n - cap(w.product)) * termBytes)
		w.product = make(histogram, 0, n)
	}
}

// subsetTerms returns the number of terms that appendSubsets gives.
func subsetTerms(p histogram, k int) float64 {
	if len(p) < 16 {
		return 0 // too few to matter
	}
	terms := [maxOrder]float64{1}
	for _, t := range p {
		for size := k; size > 0; size-- {
			for j := 1; j <= size && uint64(j) <= t.n; j++ {
				terms[size] += terms[size-j]
			}
		}
	}
	return terms[k]
}
