package derive

import (
	"context"
	"math/bits"
	"unsafe"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/engine/tally"
)

// A lister sums the images of one root without remembering where they came from.
type lister struct {
	space  Space
	typ    graphlet.Type // of the keys, whose colours are mixed if there are stages
	memory int64
	stages *stages // nil unless the chain ends with a Recolour
	orders [graphlet.MaxOrder + 1]*orderSums

	canoniser            canoniser
	source, mixed, image graphlet.Form
	choices              []choice
	between, result      sorter.Result
}

// orderSums are the sums of the images of one order.
type orderSums struct {
	layout    *sorter.KeyLayout
	orderings *orderings // nil if they are too many, or the keys too long
	memory    int64
	sums      []*imageSums // by the number of choices left to make; nil until needed
}

// imageSums are sums by form.
type imageSums struct {
	layout  *sorter.KeyLayout
	sorter  sorter.Sorter
	records []uint64 // on their way to the sorter
	used    bool
	// A sorter's counts add up to less than 2^64. Once they have reached half of
	// that, an image gets 1 there, and the rest of its count here, by its key.
	total  uint64
	excess map[string]tally.Count

	ctx context.Context // of the root that is being counted
	err error
}

// begin starts on a root of a host of some type. The chain is always the same.
func (l *lister) begin(space Space, chain Chain, t graphlet.Type, memory int64) {
	last := len(chain) - 1
	if r, ok := chain[last].(*Recolour); ok && l.stages == nil {
		l.stages = newStages(r)
	}
	if l.stages != nil {
		t = l.stages.rename.Type(chain[:last].Type(t))
	} else {
		t = chain.Type(t)
	}
	if t != l.typ || memory < l.memory || (memory == 0) != (l.memory == 0) {
		l.orders, l.memory = [graphlet.MaxOrder + 1]*orderSums{}, memory
	}
	l.space, l.typ = space, t
}

// reset forgets the sums, and removes their temporary files.
func (l *lister) reset() {
	for _, o := range l.orders {
		for i := 0; o != nil && i < len(o.sums); i++ {
			if s := o.sums[i]; s != nil && s.used {
				s.sorter.Reset()
				s.records, s.total, s.excess, s.used, s.err = s.records[:0], 0, nil, false, nil
			}
		}
	}
}

func (l *lister) orderOf(image graphlet.Form) *orderSums {
	order := image.Order(l.space.Directed)
	if l.orders[order] == nil {
		t := l.typ
		t.Order = order
		o := &orderSums{layout: sorter.NewLayout(t), sums: make([]*imageSums, len(image)+1)}
		if l.stages != nil {
			o.orderings = newOrderings(o.layout, l.space.Kind)
		}
		if l.memory > 0 { // half for the highest order, a quarter for the next, and so on
			o.memory = max(1, l.memory>>(l.typ.Order-order+1))
		}
		l.orders[order] = o
	}
	return l.orders[order]
}

// waiting returns the sums of the forms with some choices left. The more that are
// left, the fewer the forms, and the less memory they get.
func (o *orderSums) waiting(ctx context.Context, left int) *imageSums {
	if o.sums[left] == nil {
		memory := o.memory
		if memory > 0 && o.orderings != nil {
			memory = max(1, 2*memory/int64((left+2)*(left+3)))
		}
		o.sums[left] = &imageSums{layout: o.layout, sorter: sorter.New(o.layout, memory)}
	}
	s := o.sums[left]
	if !s.used {
		s.ctx, s.used = ctx, true
	}
	return s
}

// add adds the images of some entries under the last steps of the chain.
func (l *lister) add(ctx context.Context, chain Chain, table *tally.Table, entries []tally.Entry) (err error) {
	var count tally.Count
	last := chain[len(chain)-1]
	addImages := func(f graphlet.Form, weight uint64) bool {
		weighted, over := times(count, weight)
		if l.stages != nil && over == 0 {
			if o := l.orderOf(f); o.orderings != nil {
				l.mixed, _ = l.stages.rename.lowest(l.mixed[:0], nil, l.space, f)
				err = l.addMixed(ctx, o, l.mixed, weighted)
				return err == nil
			}
		}
		return last.Images(l.space, f, func(image graphlet.Form, weight uint64) bool {
			product, overAgain := times(weighted, weight)
			if over|overAgain != 0 {
				err = tally.ErrOverflow
				return false
			}
			var key [sorter.MaxWords]uint64
			s := l.orderOf(image).waiting(ctx, 0)
			form, flipped := l.canoniser.canonical(l.space, image)
			s.layout.Pack(key[:], form, flipped)
			s.add(key[:s.layout.Words], product)
			err = s.err
			return err == nil
		})
	}
	for _, e := range entries {
		count, l.source = e.Count, fromU(l.source, table.Form(e.Pattern), e.Flipped, l.space.Directed)
		if !chain[:len(chain)-1].images(l.space, l.source, 1, addImages) {
			return err
		}
	}
	return ctx.Err()
}

func keyText(key []uint64) string {
	return string(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(key))), 8*len(key)))
}

// add adds a count to an image. A failure is left in s.err.
func (s *imageSums) add(key []uint64, count tally.Count) {
	const recordsAtOnce = 4096
	if count.Hi != 0 || count.Lo >= 1<<63-min(s.total, 1<<63) {
		s.addExcess(keyText(key), count.Sub(tally.Of(1)))
		count = tally.Of(1)
	}
	s.total += count.Lo
	if len(key) == 1 { // as most are, and a call to copy would take longer than all else here
		s.records = append(s.records, key[0], count.Lo)
	} else {
		s.records = append(append(s.records, key...), count.Lo)
	}
	if len(s.records) >= recordsAtOnce {
		s.flush()
	}
}

func (s *imageSums) addExcess(key string, count tally.Count) {
	if s.excess == nil {
		s.excess = make(map[string]tally.Count)
	}
	s.excess[key] = s.sum(s.excess[key], count)
}

func (s *imageSums) sum(a, b tally.Count) tally.Count {
	lo, carry := bits.Add64(a.Lo, b.Lo, 0)
	hi, carry := bits.Add64(a.Hi, b.Hi, carry)
	if carry != 0 {
		s.err = tally.ErrOverflow
	}
	return tally.Count{Lo: lo, Hi: hi}
}

func (s *imageSums) flush() {
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	if s.err == nil {
		s.err = s.sorter.Add(s.ctx, s.records)
	}
	s.records = s.records[:0]
}

// drain returns the sums as a tally.Streamer does.
func (l *lister) drain(ctx context.Context, part func([]tally.Entry) error) ([]tally.Entry, error) {
	l.result.Begin()
	for _, o := range l.orders {
		if o == nil {
			continue
		}
		if err := l.finish(ctx, o); err != nil {
			return nil, err
		}
		if err := o.sums[0].drain(ctx, &l.result, part); err != nil {
			return nil, err
		}
	}
	return l.result.Entries(), nil
}

// drain is sorter.Result.Drain for the sums, which may be nil.
func (s *imageSums) drain(ctx context.Context, result *sorter.Result, part func([]tally.Entry) error) error {
	if s == nil || !s.used {
		return nil
	}
	s.flush()
	if s.err != nil {
		return s.err
	}
	handOn := part
	if part != nil && s.excess != nil {
		handOn = func(entries []tally.Entry) error {
			if err := s.restoreExcess(result); err != nil {
				return err
			}
			return part(entries)
		}
	}
	if err := result.Drain(ctx, s.layout, []sorter.Sorter{s.sorter}, handOn); err != nil {
		return err
	}
	return s.restoreExcess(result)
}

// restoreExcess completes the counts of the result's entries of this order.
func (s *imageSums) restoreExcess(result *sorter.Result) error {
	var key [sorter.MaxWords]uint64
	entries := result.Entries()
	for i := 0; i < len(entries) && s.excess != nil; i++ {
		if form := result.Table.Form(entries[i].Pattern); len(form) == len(s.layout.Fields) {
			s.layout.Pack(key[:], form, entries[i].Flipped)
			entries[i].Count = s.sum(entries[i].Count, s.excess[keyText(key[:s.layout.Words])])
		}
	}
	return s.err
}
