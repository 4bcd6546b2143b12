package motifs

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"orbitcat/query"
	"orbitcat/query/internal/engine/tally"
)

// An account holds the sums of one graphlet over some hosts, and not its count
// in each. The sums are exact, so the order of the hosts does not matter.
type account struct {
	count        tally.Count // in the real host
	estimate     query.Estimate
	sum, squares wide // of the counts in random hosts

	// How many random hosts have the graphlet, and of those, how many have it
	// more often and less often than the real host.
	present, above, below uint64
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

func (w *wide) big() *big.Int {
	var z, word big.Int
	for _, x := range slices.Backward(w[:]) {
		z.Lsh(&z, 64).Add(&z, word.SetUint64(x))
	}
	return &z
}

// enter adds the count c of a random host, which the real host has actual times.
func (a *account) enter(c, actual tally.Count) {
	a.present++
	switch cmp.Or(cmp.Compare(c.Hi, actual.Hi), cmp.Compare(c.Lo, actual.Lo)) {
	case 1:
		a.above++
	case -1:
		a.below++
	}
	a.sum.add(0, c.Lo)
	a.squares.addProduct(0, c.Lo, c.Lo)
	if c.Hi != 0 {
		a.sum.add(1, c.Hi)
		a.squares.addProduct(1, c.Lo, c.Hi)
		a.squares.addProduct(1, c.Lo, c.Hi)
		a.squares.addProduct(2, c.Hi, c.Hi)
	}
}

// large reports whether the account has more than append writes for all. The
// squares are never less than the sum.
func (a *account) large() bool {
	return a.count.Hi|a.squares[1]|a.squares[2]|a.squares[3]|a.squares[4] != 0 || a.estimate.Value != 0
}

// append appends the account as varints, in under 256 bytes.
func (a *account) append(b []byte) []byte {
	for _, x := range [...]uint64{a.count.Lo, a.present, a.above, a.below, a.sum[0], a.squares[0]} {
		b = binary.AppendUvarint(b, x)
	}
	if !a.large() {
		return b
	}
	e := a.estimate
	for _, x := range [...]uint64{a.count.Hi, uint64(e.Hits), math.Float64bits(e.Value), math.Float64bits(e.Low), math.Float64bits(e.High)} {
		b = binary.AppendUvarint(b, x)
	}
	for place := 1; place < len(a.sum); place++ {
		b = binary.AppendUvarint(binary.AppendUvarint(b, a.sum[place]), a.squares[place])
	}
	return b
}

// add adds an account as append wrote it. At most one of the two is of the real host.
func (a *account) add(b []byte) {
	next := func() uint64 {
		x, size := binary.Uvarint(b)
		b = b[size:]
		return x
	}
	a.count.Lo += next()
	a.present += next()
	a.above += next()
	a.below += next()
	a.sum.add(0, next())
	a.squares.add(0, next())
	if len(b) == 0 {
		return
	}
	a.count.Hi += next()
	a.estimate.Hits += int64(next())
	for _, x := range [...]*float64{&a.estimate.Value, &a.estimate.Low, &a.estimate.High} {
		*x += math.Float64frombits(next())
	}
	for place := 1; place < len(a.sum); place++ {
		a.sum.add(place, next())
		a.squares.add(place, next())
	}
}

// moments returns the mean and the deviation over some random hosts, and the z-score.
func (a *account) moments(hosts int) (mean, sd, z float64) {
	// Both differences are taken exactly: counts may agree in their first 53 bits.
	var sum, spread, excess float64
	if n := uint64(hosts); a.count.Hi == 0 && a.count.Lo|a.squares[0] < 1<<62/n && a.squares == (wide{a.squares[0]}) {
		sum, spread, excess = float64(a.sum[0]), float64(n*a.squares[0]-a.sum[0]*a.sum[0]), float64(int64(n*a.count.Lo-a.sum[0]))
	} else {
		n, s, x, y := big.NewInt(int64(hosts)), a.sum.big(), new(big.Int), new(big.Int)
		sum, spread = float(s), float(x.Sub(x.Mul(n, a.squares.big()), y.Mul(s, s)))
		excess = float(x.Sub(x.Mul(n, a.count.Big()), s))
	}
	n := float64(hosts)
	if hosts > 1 {
		sd = math.Sqrt(spread / (n * (n - 1)))
	}
	return sum / n, sd, excess / n / cmp.Or(sd, 1/math.Sqrt(n))
}

func float(x *big.Int) float64 {
	f, _ := x.Float64()
	return f
}

// p returns the p-value among some random hosts.
func (a *account) p(tail Tail, hosts int) float64 {
	n, below := uint64(hosts), a.below
	if !a.count.IsZero() {
		below += n - a.present
	}
	over, under := float64(n-below+1)/float64(n+1), float64(n-a.above+1)/float64(n+1)
	return [...]float64{Over: over, Under: under, Both: min(1, 2*min(over, under))}[tail]
}

// floor returns the least p-value that n random hosts can give.
func (t Tail) floor(n int) float64 {
	if t == Both {
		return 2 / float64(n+1)
	}
	return 1 / float64(n+1)
}
