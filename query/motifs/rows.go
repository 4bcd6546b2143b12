package motifs

import (
	"context"
	"encoding/binary"
	"math"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/sorter"
	"orbitcat/query/internal/fdr"
)

// appendKey appends the key of a form: bytes that sort as the forms do.
func appendKey(key []byte, l *sorter.KeyLayout, f graphlet.Form) []byte {
	var words [sorter.MaxWords]uint64
	l.Pack(words[:], f, false)
	for _, word := range words[:l.Words] {
		key = binary.BigEndian.AppendUint64(key, word)
	}
	return key
}

// formOf returns the form whose key ends some bytes.
func formOf(l *sorter.KeyLayout, key []byte) graphlet.Form {
	var words [sorter.MaxWords]uint64
	for i := range l.Words {
		words[i] = binary.BigEndian.Uint64(key[len(key)-8*(l.Words-i):])
	}
	f := make(graphlet.Form, len(l.Fields))
	l.Unpack(f, words[:])
	return f
}

// rankLen is the length of what appendRank appends.
const rankLen = 16

// appendRank appends bytes that put an account in its place among the rows.
func (o *Options) appendRank(key []byte, a *account) []byte {
	high, low := a.count.Hi, a.count.Lo
	if o.Sort == ByZ {
		_, _, z := a.moments(o.Random)
		bits := math.Float64bits(z)
		high, low = bits^(uint64(int64(bits)>>63)|1<<63), 0 // which ascends with z
	}
	return binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(key, ^high), ^low)
}

// arrange reads the summed accounts once, and returns how many rows have each p-value.
// Unless the rows are sorted by form, it copies the accounts to ranked, in their order.
func (r *Run) arrange(ctx context.Context, sums []*ledger, ranked *ledger) (map[float64]int64, error) {
	o, rows, progress := &r.options, map[float64]int64{}, r.meter.Track(rowsPart, arrangingShare)
	var most int64 // of the rows, which are that many if no graphlet recurs
	for _, l := range sums {
		most += l.records
	}
	var b batch
	var key []byte
	c := newCursor(ctx, sums...)
	for done := int64(1); c.record != nil; done++ {
		var a account
		c.addTo(&a)
		rows[a.p(o.Tail, o.Random)]++
		if o.Profile {
			_, _, z := a.moments(o.Random)
			r.squaredZ += float64(z * z)
		}
		if done%progressRows == 0 {
			progress(done, most)
		}
		if o.Sort != ByForm {
			key = append(o.appendRank(key[:0], &a), c.key()...)
			b.put(key, &a)
		}
		c.advance()
		if int64(len(b.records)) >= r.budget.batch || c.record == nil {
			if err := b.moveTo(ctx, ranked); err != nil {
				return nil, err
			}
		}
	}
	progress(1, 1)
	return rows, c.err
}

// yieldRows hands on the rows of the summed accounts, and reports whether all were taken.
func (r *Run) yieldRows(ctx context.Context, sums []*ledger, yield func(Row, error) bool) (all bool, err error) {
	ranked := newLedger(rankLen+sums[0].keyLen, r.ledgerBytes())
	defer ranked.Close()
	byP, err := r.arrange(ctx, sums, ranked)
	if err != nil {
		return false, err
	}
	var rows int64
	for _, n := range byP {
		rows += n
	}
	qs := fdr.Adjust(byP)
	r.result.warn(r.options, qs)
	if r.options.Sort != ByForm {
		sums = []*ledger{ranked}
	}
	c, progress := newCursor(ctx, sums...), r.meter.Track(rowsPart, 1-arrangingShare)
	for done := int64(1); c.record != nil; done++ {
		var a account
		c.addTo(&a)
		row := Row{Form: formOf(r.layout, c.key()), Count: a.count.Big(), Estimate: a.estimate, P: a.p(r.options.Tail, r.options.Random)}
		row.Mean, row.SD, row.Z = a.moments(r.options.Random)
		if r.squaredZ > 0 {
			row.Profile = row.Z / math.Sqrt(r.squaredZ)
		}
		row.Q = qs[row.P]
		if !yield(row, nil) {
			return false, nil
		}
		c.advance()
		if done%progressRows == 0 {
			progress(done, rows)
		}
	}
	return c.err == nil, c.err
}
