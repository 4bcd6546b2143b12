package tally

import (
	"errors"
	"sync/atomic"

	"orbitcat/query/internal/engine/schedule"
)

// A Part is one of several runs that divide a job, or the run that joins them.
// An engine that ignores it has its roots dealt to the parts. One whose roots share most
// of the work divides that work itself, in one of two ways:
//
//   - Tables. Each pass that no later pass reads takes only the part's Chunks, and
//     hands its sums to Exchange. After the last, Prepare returns Done. The join
//     runs the same code: it gets no chunks, and Exchange adds up the parts' sums.
//   - Counts. The engine calls Divide, and then counts only the part's share at
//     each root. The join adds those counts up, and needs no engine.
//
// What a part takes must not depend on the threads or the memory. The nil Part is
// the whole job, and all methods accept it.
type Part struct {
	Share schedule.Share
	// Joining is set in the run that adds up the parts' tables.
	Joining bool
	// Store saves the cells of a table or, in the join, adds those of all parts to
	// them. They are a []uint32, a []uint64 or a []Count.
	Store func(name string, cells any) error

	// heavy holds the roots that all parts count at, each its share, by the method heavyBy.
	heavy   map[Root]bool
	heavyBy string

	method atomic.Pointer[Method]
}

// A Method is how an engine has divided a job. Parts add up only if they have the same.
type Method struct {
	Name string // empty if the engine divides nothing
	// ByRoots says that the caller is to deal the roots to the parts. An engine
	// with a Name can then still divide the heaviest: see ShareAt.
	ByRoots bool
	// PerVertex says that the totals count a graphlet once for each of its
	// vertices, as only the sum of all parts can be divided by the order.
	PerVertex bool
}

// Method returns what the latest engine to take the job has announced.
func (p *Part) Method() Method {
	if m := p.method.Load(); m != nil {
		return *m
	}
	return Method{}
}

// ErrPartDone ends the preparation of a part whose tables are all saved.
var ErrPartDone = errors.New("the part is done")

// ErrPartMemory reports that an engine has run out of memory at a root that parts share.
var ErrPartMemory = errors.New("this count needs more memory to be cut into parts; allow more with --memory")

// Chunks returns those of a pass's chunks that are the part's.
func (p *Part) Chunks(all []schedule.Chunk) []schedule.Chunk {
	switch {
	case p == nil:
		return all
	case p.Joining:
		return nil
	}
	return p.Share.Chunks(all)
}

// Fraction returns about how much of a search is the part's.
func (p *Part) Fraction() float64 {
	if p == nil {
		return 1
	}
	return 1 / float64(max(1, p.Share.Count))
}

// Exchange saves a table that a pass has filled from the part's chunks or, in the
// join, adds the tables of all parts to it. Sums wrap. Every part must exchange the
// same names and lengths in the same order.
func Exchange[T uint32 | uint64 | Count](p *Part, name string, cells []T) error {
	if p == nil {
		return nil
	}
	return p.Store(name, cells)
}

// Saving reports whether the job ends with its tables, so that nothing need be
// derived from them.
func (p *Part) Saving() bool { return p != nil && !p.Joining }

// Done returns ErrPartDone if the job ends with its tables, and otherwise nil.
// The engine is named as the planner names it.
func (p *Part) Done(engine string) error {
	if !p.Saving() {
		return nil
	}
	p.Divide(Method{Name: engine})
	return ErrPartDone
}

// Divide announces how the engine divides the job, and returns its share at each root.
func (p *Part) Divide(m Method) schedule.Share {
	if p == nil || p.heavy != nil {
		return schedule.Share{}
	}
	p.method.Store(&m)
	if m.ByRoots {
		return schedule.Share{}
	}
	return p.Share
}

// DealRoots is called once the job is prepared, if its roots are dealt to the parts. It names
// those that are not. At all others, an engine that takes over must count everything.
func (p *Part) DealRoots(heavy map[Root]bool) { p.heavy, p.heavyBy = heavy, p.Method().Name }

// ShareAt returns the share at a root of an engine that divides by roots. It fails if
// the engine has taken over from another at a heavy root, whose shares are not its own.
func (p *Part) ShareAt(root Root, engine string) (schedule.Share, error) {
	switch {
	case p == nil || !p.heavy[root]:
		return schedule.Share{}, nil
	case engine != p.heavyBy:
		return schedule.Share{}, ErrPartMemory
	}
	return p.Share, nil
}
