package motifs

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"orbitcat/query/internal/engine/tally"
)

// A ledger keeps running sums for each graphlet, and not its count in every
// random host. The sums are exact, so the order of the hosts does not matter.
type ledger struct {
	forms    tally.Table
	accounts []account // by place in forms
	hosts    int
}

type account struct {
	count        tally.Count // in the real host
	sum, squares wide        // of the counts in random hosts

	// How many random hosts have the graphlet, and of those, how many have it
	// more often and less often than the real host.
	present, above, below uint32
}

// A wide is an unsigned integer, low word first, with room for the sum of
// maxRandom squares of counts.
type wide [5]uint64

// add adds x × 2^(64·place).
func (w *wide) add(place int, x uint64) {
	for ; x != 0; place++ {
		w[place], x = bits.Add64(w[place], x, 0)
	}
}

func (w *wide) addProduct(place int, x, y uint64) {
	hi, lo := bits.Mul64(x, y)
	w.add(place, lo)
	w.add(place+1, hi)
}

func (w *wide) into(z *big.Int) *big.Int {
	var word big.Int
	z.SetUint64(0)
	for _, x := range slices.Backward(w[:]) {
		z.Lsh(z, 64).Add(z, word.SetUint64(x))
	}
	return z
}

// newLedger starts a ledger with the counts of the real host.
func newLedger(entries []tally.Entry, forms *tally.Table) *ledger {
	l := new(ledger)
	for _, e := range entries {
		l.account(forms, e).count = e.Count
	}
	return l
}

func (l *ledger) account(forms *tally.Table, e tally.Entry) *account {
	i := l.forms.Intern(forms.Form(e.Pattern))
	if int(i) == len(l.accounts) {
		l.accounts = append(l.accounts, account{})
	}
	return &l.accounts[i]
}

// add enters the counts of a random host.
func (l *ledger) add(entries []tally.Entry, forms *tally.Table) {
	l.hosts++
	for _, e := range entries {
		a, c := l.account(forms, e), e.Count
		a.present++
		switch cmp.Or(cmp.Compare(c.Hi, a.count.Hi), cmp.Compare(c.Lo, a.count.Lo)) {
		case 1:
			a.above++
		case -1:
			a.below++
		}
		a.sum.add(0, c.Lo)
		a.sum.add(1, c.Hi)
		a.squares.addProduct(0, c.Lo, c.Lo)
		a.squares.addProduct(1, c.Lo, c.Hi)
		a.squares.addProduct(1, c.Lo, c.Hi)
		a.squares.addProduct(2, c.Hi, c.Hi)
	}
}

// rows returns the statistics, by ascending form.
func (l *ledger) rows(tail Tail) []Row {
	rows := make([]Row, len(l.accounts))
	n, bigN := float64(l.hosts), big.NewInt(int64(l.hosts))
	var sum, x, y big.Int
	for i := range l.accounts {
		a := &l.accounts[i]
		row := Row{Form: l.forms.Form(int32(i)), Count: a.count.Big()}
		row.Mean = float(a.sum.into(&sum)) / n
		// Both differences are taken exactly: counts may agree in their first 53 bits.
		if l.hosts > 1 {
			x.Sub(x.Mul(bigN, a.squares.into(&x)), y.Mul(&sum, &sum))
			row.SD = math.Sqrt(float(&x) / (n * (n - 1)))
		}
		excess := float(x.Sub(x.Mul(bigN, row.Count), &sum)) / n
		row.Z = excess / cmp.Or(row.SD, 1/math.Sqrt(n))

		below := int(a.below)
		if !a.count.IsZero() {
			below += l.hosts - int(a.present)
		}
		over, under := float64(l.hosts-below+1)/(n+1), float64(l.hosts-int(a.above)+1)/(n+1)
		row.P = [...]float64{Over: over, Under: under, Both: min(1, 2*min(over, under))}[tail]
		rows[i] = row
	}
	slices.SortFunc(rows, func(a, b Row) int { return slices.Compare(a.Form, b.Form) })
	adjust(rows)
	return rows
}

func float(x *big.Int) float64 {
	f, _ := x.Float64()
	return f
}

// floor returns the least p-value that n random hosts can give.
func (t Tail) floor(n int) float64 {
	if t == Both {
		return 2 / float64(n+1)
	}
	return 1 / float64(n+1)
}

// adjust sets each Q to the least false discovery rate at which the step-up
// procedure of Benjamini and Hochberg (1995) would report the row.
func adjust(rows []Row) {
	ps := make([]float64, len(rows))
	for i, row := range rows {
		ps[i] = row.P
	}
	slices.Sort(ps)
	qs, least := make([]float64, len(ps)), 1.0
	for i, p := range slices.Backward(ps) {
		least = min(least, p*(float64(len(ps))/float64(i+1)))
		qs[i] = least
	}
	for i := range rows {
		rank, _ := slices.BinarySearch(ps, rows[i].P)
		rows[i].Q = qs[rank]
	}
}
