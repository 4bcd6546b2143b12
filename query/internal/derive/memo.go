package derive

import (
	"context"
	"errors"
	"math/bits"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// errTooMany reports that a root's images are better not remembered.
var errTooMany = errors.New("the images are too many to remember")

// A sided pattern is twice a pattern, plus 1 if it is a flipped edge orbit.
type sided uint32

func sidedOf(pattern int32, flipped bool) sided {
	if flipped {
		return sided(2*pattern + 1)
	}
	return sided(2 * pattern)
}

// A memo holds the forms that a worker has met and, once they are asked for, their
// images under each step, or for a gradual step their children.
type memo struct {
	chain Chain
	space Space
	table tally.Table
	spans [][2][]span // by step, unflipped and flipped, and by pattern
	terms []term
	bytes int64 // about what all that takes, with the sums

	canoniser   canoniser
	source      graphlet.Form
	round       []tally.Entry
	next, total sums
}

// A span is where a form's images lie among the terms. It is zero until they are known.
type span struct{ first, end uint32 }

// A term is an image with its weight.
type term struct {
	image  sided
	weight uint32
}

// Slices grow by copying, so each thing is reckoned at twice its size.
const bytesOfImage = 2 * 8

func bytesOfForm(length int) int64 { return 2 * int64(128+2*length) }

func newMemo(chain Chain, space Space) memo {
	return memo{chain: chain, space: space, spans: make([][2][]span, len(chain)), terms: make([]term, 1)}
}

func (m *memo) forget() {
	m.table.Reset()
	for i, s := range m.spans {
		m.spans[i] = [2][]span{s[0][:0], s[1][:0]}
	}
	m.terms, m.bytes = m.terms[:1], 0
}

// intern returns the pattern of a canonical form.
func (m *memo) intern(f graphlet.Form) int32 {
	known := m.table.Len()
	pattern := m.table.Intern(f)
	if int(pattern) == known {
		m.bytes += bytesOfForm(len(f))
	}
	return pattern
}

// spanOf returns where the images of an entry's form lie, or will.
func (m *memo) spanOf(step int, e tally.Entry) *span {
	spans := &m.spans[step][sidedOf(0, e.Flipped)]
	if int(e.Pattern) >= len(*spans) {
		*spans = append(*spans, make([]span, m.table.Len()-len(*spans))...)
	}
	return &(*spans)[e.Pattern]
}

// termsOf returns the images of an entry's form, or under a gradual step its children.
func (m *memo) termsOf(step int, e tally.Entry) []term {
	s := m.spanOf(step, e)
	if s.first == 0 {
		*s = m.expand(m.chain[step], e)
	}
	return m.terms[s.first:s.end]
}

func (m *memo) expand(step Step, e tally.Entry) span {
	first := len(m.terms)
	add := func(image graphlet.Form, weight uint64) bool {
		form, flipped := m.canoniser.canonical(m.space, image)
		p := sidedOf(m.intern(form), flipped)
		for ; weight > 0; weight -= min(weight, 1<<32-1) {
			m.terms = append(m.terms, term{p, uint32(min(weight, 1<<32-1))})
		}
		return true
	}
	m.source = fromU(m.source, m.table.Form(e.Pattern), e.Flipped, m.space.Directed)
	if g, ok := step.(gradual); ok {
		g.children(m.space, m.source, add)
	} else {
		step.Images(m.space, m.source, add)
	}
	m.bytes += bytesOfImage * int64(len(m.terms)-first)
	return span{uint32(first), uint32(len(m.terms))}
}

// unknownImages returns about how many images a step would add to the memo for some entries.
func (m *memo) unknownImages(step int, entries []tally.Entry) (images float64) {
	for _, e := range entries {
		if m.spanOf(step, e).first == 0 {
			images += m.chain[step].Size(m.space, m.table.Form(e.Pattern))
		}
	}
	return images
}

// apply takes one step, and returns the new entries in the memory of the old.
// If the memo outgrows limit, it leaves the entries as they are and returns errTooMany.
func (m *memo) apply(ctx context.Context, step int, entries []tally.Entry, limit int64) ([]tally.Entry, error) {
	g, isGradual := m.chain[step].(gradual)
	anyOrder := isGradual && g.anyOrder()
	for round, deleted := entries, uint64(1); len(round) > 0; deleted++ {
		if err := m.spread(ctx, step, round, limit, isGradual, anyOrder); err != nil {
			m.next, m.total = sums{}, sums{}
			return entries, err
		}
		if !isGradual {
			return m.next.drain(entries[:0]), nil
		}
		m.round = m.next.drain(m.round[:0])
		round = m.round
		// Any of the deleted arcs may have been the last.
		for i := 0; anyOrder && deleted > 1 && i < len(round); i++ {
			round[i].Count, _ = round[i].Count.Div(deleted)
		}
	}
	return m.total.drain(entries[:0]), nil
}

// spread adds each entry's count to the next sums of its terms. Under a gradual step,
// the entries that are images themselves go to the total.
func (m *memo) spread(ctx context.Context, step int, entries []tally.Entry, limit int64, isGradual, anyOrder bool) error {
	const pollEvery = 1 << 10
	for i, e := range entries {
		if m.bytes > limit {
			return errTooMany
		}
		if i%pollEvery == pollEvery-1 && ctx.Err() != nil {
			return ctx.Err()
		}
		terms := m.termsOf(step, e)
		m.next.reach(m.table.Len())
		var carry uint64
		if anyOrder || isGradual && len(terms) == 0 {
			m.total.reach(m.table.Len())
			carry = m.total.add(sidedOf(e.Pattern, e.Flipped), e.Count)
		}
		for _, t := range terms {
			count, over := e.Count, uint64(0)
			if t.weight > 1 {
				count, over = times(count, uint64(t.weight))
			}
			carry |= over | m.next.add(t.image, count)
		}
		if carry != 0 {
			return tally.ErrOverflow
		}
	}
	return nil
}

// times returns a product, and something above 0 if it does not fit.
func times(c tally.Count, weight uint64) (product tally.Count, over uint64) {
	var middle, carry uint64
	middle, product.Lo = bits.Mul64(c.Lo, weight)
	over, product.Hi = bits.Mul64(c.Hi, weight)
	product.Hi, carry = bits.Add64(product.Hi, middle, 0)
	return product, over | carry
}

// sums holds a count for each side of each pattern, few of which are above zero.
type sums struct {
	counts  [2][]tally.Count // unflipped and flipped, by pattern; the second grows on demand
	touched []sided
}

// reach makes room for the unflipped patterns below n.
func (s *sums) reach(n int) {
	if more := n - len(s.counts[0]); more > 0 {
		s.counts[0] = append(s.counts[0], make([]tally.Count, more)...)
	}
}

// add adds a count above zero, and returns the carry out of 128 bits.
func (s *sums) add(p sided, c tally.Count) (carry uint64) {
	if p&1 == 1 && int(p/2) >= len(s.counts[1]) {
		s.counts[1] = append(s.counts[1], make([]tally.Count, len(s.counts[0])-len(s.counts[1]))...)
	}
	sum := &s.counts[p&1][p/2]
	if sum.IsZero() {
		s.touched = append(s.touched, p)
	}
	sum.Lo, carry = bits.Add64(sum.Lo, c.Lo, 0)
	sum.Hi, carry = bits.Add64(sum.Hi, c.Hi, carry)
	return carry
}

// drain appends the sums to dst, and sets them to zero.
func (s *sums) drain(dst []tally.Entry) []tally.Entry {
	for _, p := range s.touched {
		sum := &s.counts[p&1][p/2]
		dst = append(dst, tally.Entry{Count: *sum, Pattern: int32(p / 2), Flipped: p&1 == 1})
		*sum = tally.Count{}
	}
	s.touched = s.touched[:0]
	return dst
}
