package schedule

import (
	"sync"
	"sync/atomic"
)

// A Claim is one thread's part in a search that several make together. All take
// the same first steps, and so number the branches at one depth alike; each
// branch goes to whoever claims its number first. Thus even the work at a single
// hub is spread over all threads. The zero Claim takes every branch.
type Claim struct {
	claims        *atomic.Int64
	seen, claimed int64
	share         Share
	met           int64 // the branches of all shares
}

// Together runs a search on some threads at once, and returns the first error.
func Together(threads int, search func(thread int, claim Claim) error) error {
	return Share{}.Together(threads, search)
}

// Together is the function of that name for only the share's branches.
func (s Share) Together(threads int, search func(thread int, claim Claim) error) error {
	if threads == 1 {
		return search(0, s.Claim())
	}
	var first atomic.Pointer[error]
	claim := Claim{claims: new(atomic.Int64), share: s}
	Tasks(threads, threads, func(thread int) {
		if err := search(thread, claim); err != nil {
			first.CompareAndSwap(nil, &err)
			claim.claims.Store(1 << 62) // no branch is left for the others
		}
	})
	if err := first.Load(); err != nil {
		return *err
	}
	return nil
}

// Claim returns the claim of a thread that searches the share alone.
func (s Share) Claim() Claim { return Claim{share: s} }

// Next reports whether the next branch is this thread's.
func (c *Claim) Next() bool {
	if c.met++; !c.share.Has(c.met) {
		return false
	}
	if c.claims == nil {
		return true
	}
	if c.seen++; c.seen > c.claimed {
		c.claimed = c.claims.Add(1)
	}
	return c.seen == c.claimed
}

// ClaimDepth returns the position in a vertex set at which threads divide a search
// for the sets of an order that start with some roots: deep enough for small
// parts, but above the last placement where there is a choice, as they would then
// claim too often.
func ClaimDepth(order, roots int) int {
	roots = max(1, roots)
	return min(max(roots, min(order-4, roots+1)), max(order-3, roots-1))
}

// Estimated returns the function to which the threads of a search report their
// steps, or nil if progress is. The total is an estimate, made only if the search
// lasts. As the steps near or pass it, progress slows down and never arrives.
func Estimated(progress func(done, total int64), estimate func() float64) func(steps int64) {
	if progress == nil {
		return nil
	}
	const quiet, total, sure = 1 << 24, 1 << 20, 0.8
	var done atomic.Int64
	estimate = sync.OnceValue(estimate)
	return func(steps int64) {
		if now := done.Add(steps); now >= quiet {
			share := float64(now) / max(1, estimate())
			if share > sure {
				share = 1 - (1-sure)*(1-sure)/(share+1-2*sure)
			}
			progress(1+int64(share*(total-2)), total)
		}
	}
}
