package labelled

import "orbitcat/query/internal/engine/tally"

// A term says that n occurrences have the signature key. It is never zero.
type term struct{ key, n uint64 }

// A histogram is a histogram of signatures, in no order. A signature is a number in
// mixed radix, so to multiply two terms is to write one key after the other,
// for which the functions here need the size of the second key's range.
type histogram []term

// appendProduct appends the product of p and q.
func appendProduct(dst, p, q histogram, size uint64) histogram {
	for _, s := range p {
		for _, t := range q {
			dst = append(dst, term{s.key*size + t.key, s.n * t.n})
		}
	}
	return dst
}

// appendSubsets appends the histogram of the sets of k different things from
// those that p counts, after the term before. Counts wrap at 2^64.
func appendSubsets(dst histogram, before term, p histogram, size uint64, k int) histogram {
	if k == 0 {
		return append(dst, before)
	}
	for i, t := range p {
		key := before.key
		for j := 1; j <= k && uint64(j) <= t.n; j++ {
			key = key*size + t.key
			chosen := term{key, before.n * choose(t.n, j)}
			if j == k {
				dst = append(dst, chosen)
			} else {
				dst = appendSubsets(dst, chosen, p[i+1:], size, k-j)
			}
		}
	}
	return dst
}

// one is the term that multiplies nothing.
var one = term{0, 1}

// choose returns the binomial coefficient modulo 2^64, for 1 <= k <= min(n, 4).
func choose(n uint64, k int) uint64 {
	switch {
	case k == 1:
		return n
	case k == 2:
		return n * (n - 1) / 2
	case n > 1<<16:
		return chooseWide(n, k).Lo
	case k == 3:
		return n * (n - 1) * (n - 2) / 6
	}
	return n * (n - 1) * (n - 2) * (n - 3) / 24
}

func chooseWide(n uint64, k int) tally.Count {
	c := tally.Of(1)
	for j := range uint64(k) {
		c, _ = c.Mul(tally.Of(n - j)).Div(j + 1)
	}
	return c
}
