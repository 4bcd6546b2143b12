package motifs

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"orbitcat/query/internal/spool"
)

// A ledger holds accounts by ascending key, and need not fit in memory. A record
// is a key, a byte with the length of the account, and the account.
type ledger struct {
	*spool.Spool
	keyLen  int
	records int64
	record  []byte
}

func appendRecord(b, key []byte, a *account) []byte {
	b = append(append(b, key...), 0)
	start := len(b)
	b = a.append(b)
	b[start-1] = byte(len(b) - start)
	return b
}

func (l *ledger) put(key []byte, a *account) error {
	l.record = appendRecord(l.record[:0], key, a)
	return l.putRecord(l.record)
}

func (l *ledger) putRecord(record []byte) error {
	l.records++
	return l.Add(record)
}

// A cursor reads a ledger.
type cursor struct {
	ctx    context.Context
	blocks spool.Reader
	keyLen int
	record []byte // nil at the end, and after an error
	rest   []byte // of the block
	err    error
}

func (l *ledger) cursor(ctx context.Context) *cursor {
	c := &cursor{ctx: ctx, blocks: l.Reader(), keyLen: l.keyLen}
	c.advance()
	return c
}

func (c *cursor) advance() {
	if len(c.rest) == 0 {
		if c.err = c.ctx.Err(); c.err == nil {
			c.rest, c.err = c.blocks.Next()
		}
		if len(c.rest) == 0 {
			c.record = nil
			return
		}
	}
	end := c.keyLen + 1 + int(c.rest[c.keyLen])
	c.record, c.rest = c.rest[:end], c.rest[end:]
}

func (c *cursor) key() []byte { return c.record[:c.keyLen] }

// addTo adds the current account to a.
func (c *cursor) addTo(a *account) { a.add(c.record[c.keyLen+1:]) }

// seek moves on to a key, and reports whether the ledger has it.
func (c *cursor) seek(key []byte) bool {
	for ; c.record != nil; c.advance() {
		if order := bytes.Compare(c.key(), key); order >= 0 {
			return order == 0
		}
	}
	return false
}

// A pile sums ledgers. Each is over twice as long as the next, so there are few,
// and a record is merged a few times only, however seldom graphlets recur.
type pile struct {
	room    *spool.Room
	keyLen  int
	ledgers []*ledger
}

// begin returns a new ledger on top of the pile, for the caller to fill.
func (p *pile) begin() *ledger {
	l := &ledger{Spool: p.room.New(), keyLen: p.keyLen}
	p.ledgers = append(p.ledgers, l)
	return l
}

// take moves another pile's ledgers to this one.
func (p *pile) take(other *pile) {
	p.ledgers, other.ledgers = append(p.ledgers, other.ledgers...), nil
}

// settle merges the top ledgers while they are about as long as each other.
func (p *pile) settle(ctx context.Context) (err error) {
	for n := len(p.ledgers); n > 1 && err == nil && 2*p.ledgers[n-1].records >= p.ledgers[n-2].records; n-- {
		err = p.mergeTop(ctx)
	}
	return err
}

// sum merges all the ledgers into one, which stays in the pile.
func (p *pile) sum(ctx context.Context) (*ledger, error) {
	for len(p.ledgers) > 1 {
		slices.SortFunc(p.ledgers, func(a, b *ledger) int { return cmp.Compare(b.records, a.records) })
		if err := p.mergeTop(ctx); err != nil {
			return nil, err
		}
	}
	return p.ledgers[0], nil
}

func (p *pile) mergeTop(ctx context.Context) (err error) {
	n := len(p.ledgers)
	first, second := p.ledgers[n-2], p.ledgers[n-1]
	defer first.Discard()
	defer second.Discard()
	p.ledgers = p.ledgers[:n-2]
	sum, a, b := p.begin(), first.cursor(ctx), second.cursor(ctx)
	for err == nil && a.record != nil && b.record != nil {
		order := bytes.Compare(a.key(), b.key())
		if order > 0 {
			a, b = b, a
		}
		if order != 0 {
			err = sum.putRecord(a.record)
		} else {
			var both account
			a.addTo(&both)
			b.addTo(&both)
			err = sum.put(a.key(), &both)
			b.advance()
		}
		a.advance()
	}
	for _, c := range [...]*cursor{a, b} {
		for ; err == nil && c.record != nil; c.advance() {
			err = sum.putRecord(c.record)
		}
	}
	return cmp.Or(err, a.err, b.err)
}

func (p *pile) discard() {
	for _, l := range p.ledgers {
		l.Discard()
	}
	p.ledgers = nil
}

// A batch holds records of distinct keys, in any order, until they go to a pile.
type batch struct {
	records []byte
	starts  []uint32
}

func (b *batch) put(key []byte, a *account) {
	b.starts, b.records = append(b.starts, uint32(len(b.records))), appendRecord(b.records, key, a)
}

func (b *batch) moveTo(ctx context.Context, p *pile) error {
	l, n := p.begin(), uint32(p.keyLen)
	slices.SortFunc(b.starts, func(i, j uint32) int { return bytes.Compare(b.records[i:i+n], b.records[j:j+n]) })
	for _, i := range b.starts {
		if err := l.putRecord(b.records[i:][:n+1+uint32(b.records[i+n])]); err != nil {
			return err
		}
	}
	b.records, b.starts = b.records[:0], b.starts[:0]
	return p.settle(ctx)
}
