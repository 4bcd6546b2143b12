package motifs

import (
	"bytes"
	"context"
	"slices"

	"orbitcat/catalogue/runs"
)

// A ledger holds sorted runs of accounts, and need not fit in memory. Accounts with
// one key add up. A record is a key, a byte with the length of the account, and the account.
type ledger struct {
	runs.Pile[byte]
	keyLen  int
	records int64 // that have been put in
	record  []byte
}

// newLedger returns a ledger that holds some bytes in memory. The caller must close it.
func newLedger(keyLen int, memory int64) *ledger {
	const width = 4 // graphlets mostly recur, so merging early keeps the ledger small
	l := &ledger{keyLen: keyLen}
	l.Pile = runs.Pile[byte]{Format: runs.Bytes(l.mergeBlocks), Width: width, Memory: memory}
	return l
}

func appendRecord(b, key []byte, a *account) []byte {
	b = append(append(b, key...), 0)
	start := len(b)
	b = a.append(b)
	b[start-1] = byte(len(b) - start)
	return b
}

// first returns the first record of a block.
func (l *ledger) first(block []byte) []byte { return block[:l.keyLen+1+int(block[l.keyLen])] }

func (l *ledger) mergeBlocks(dst, a, b []byte) (merged, restOfA, restOfB []byte) {
	for n := l.keyLen; len(a) > 0 && len(b) > 0; {
		x, y := l.first(a), l.first(b)
		switch bytes.Compare(x[:n], y[:n]) {
		case -1:
			dst, a = append(dst, x...), a[len(x):]
		case 1:
			dst, b = append(dst, y...), b[len(y):]
		default:
			var both account
			both.add(x[n+1:])
			both.add(y[n+1:])
			dst, a, b = appendRecord(dst, x[:n], &both), a[len(x):], b[len(y):]
		}
	}
	return dst, a, b
}

// put adds an account to the current run, whose keys must ascend.
func (l *ledger) put(key []byte, a *account) error {
	l.record, l.records = appendRecord(l.record[:0], key, a), l.records+1
	return l.Append(l.record)
}

// A cursor reads the sums of some ledgers, by ascending key.
type cursor struct {
	ledger *ledger // any of them
	next   runs.Run[byte]
	record []byte // nil at the end, and after an error
	rest   []byte // of the block
	err    error
}

func newCursor(ctx context.Context, ledgers ...*ledger) *cursor {
	var all []runs.Run[byte]
	for _, l := range ledgers {
		all = append(all, l.Runs()...)
	}
	c := &cursor{ledger: ledgers[0], next: runs.Merge(ctx, ledgers[0].Format, all)}
	c.advance()
	return c
}

func (c *cursor) advance() {
	if len(c.rest) == 0 {
		c.rest, c.err = c.next()
	}
	if len(c.rest) == 0 {
		c.record = nil
		return
	}
	c.record = c.ledger.first(c.rest)
	c.rest = c.rest[len(c.record):]
}

func (c *cursor) key() []byte { return c.record[:c.ledger.keyLen] }

// addTo adds the current account to a.
func (c *cursor) addTo(a *account) { a.add(c.record[c.ledger.keyLen+1:]) }

// seek moves on to a key, and reports whether the ledgers have it.
func (c *cursor) seek(key []byte) bool {
	for ; c.record != nil; c.advance() {
		if order := bytes.Compare(c.key(), key); order >= 0 {
			return order == 0
		}
	}
	return false
}

// A batch holds records of distinct keys, in any order, until they go to a ledger.
type batch struct {
	records []byte
	starts  []uint32
}

func (b *batch) put(key []byte, a *account) {
	b.starts, b.records = append(b.starts, uint32(len(b.records))), appendRecord(b.records, key, a)
}

// moveTo makes the records a run of a ledger.
func (b *batch) moveTo(ctx context.Context, l *ledger) error {
	n := uint32(l.keyLen)
	slices.SortFunc(b.starts, func(i, j uint32) int { return bytes.Compare(b.records[i:i+n], b.records[j:j+n]) })
	for _, i := range b.starts {
		if err := l.Append(l.first(b.records[i:])); err != nil {
			return err
		}
	}
	b.records, b.starts = b.records[:0], b.starts[:0]
	return l.EndRun(ctx)
}
