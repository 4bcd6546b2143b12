package order6

import (
	"math"
	"math/bits"

	"orbitcat/query/internal/bulk"
)

func (f *frame) masksOf(d domain) []uint64 {
	if f.masked&(1<<d) == 0 {
		f.masked |= 1 << d
		arcs, size := f.arcsOf(arcsBetween(common, d)), f.size(d)
		f.masks[d] = bulk.Zeroed(f.masks[d], (len(arcs.rows)+63)/64*size)
		for first := 0; first < len(arcs.rows); first += 64 {
			setBits(f.masks[d][first/64*size:], &adjacency{rows: arcs.rows[first:min(first+64, len(arcs.rows))], heads: arcs.heads})
		}
	}
	return f.masks[d]
}

// A digit is one binary digit of the weights of up to 64 common neighbours, with
// a bit for each. A sum of weights is a sum of population counts, shifted.
type digit struct {
	mask        uint64
	word, shift int
}

// appendDigits appends the digits of some weights that are not zero. nil stands for ones.
func appendDigits(digits []digit, weights []uint64, size int) []digit {
	for first := 0; first < size; first += 64 {
		if weights == nil {
			digits = append(digits, digit{math.MaxUint64, first / 64, 0})
			continue
		}
		some := weights[first:min(size, first+64)]
		var used uint64
		for _, weight := range some {
			used |= weight
		}
		for ; used != 0; used &= used - 1 {
			d := digit{word: first / 64, shift: bits.TrailingZeros64(used)}
			for i, weight := range some {
				d.mask |= weight >> (d.shift & 63) & 1 << (i & 63)
			}
			digits = append(digits, d)
		}
	}
	return digits
}

// countHats sets each arc to the sum of some weights over the common neighbours of
// its ends and the pivots.
func (m *machine) countHats(hats, weights []uint64, d domain) {
	if d == linkX {
		m.countApexes(hats, weights)
		return
	}
	arcs, tails, heads := m.arcsOf(d), m.masksOf(domainFacts[d].tails), m.masksOf(domainFacts[d].heads)
	width := m.size(domainFacts[d].heads)
	m.digits = appendDigits(m.digits[:0], weights, m.size(common))
	if len(m.digits) == 0 || m.digits[0].shift != 0 {
		clear(hats)
	}
	for i, digit := range m.digits {
		tails, heads := tails[digit.word*len(arcs.rows):][:len(arcs.rows)], heads[digit.word*width:]
		if i > 0 || digit.shift != 0 {
			addCommonBits(hats, arcs, tails, heads, digit.mask, uint(digit.shift))
			continue
		}
		if weights != nil {
			for j := range resize(&m.scaled, len(tails)) {
				m.scaled[j] = tails[j] & digit.mask
			}
			tails = m.scaled
		}
		commonBits(hats, arcs, tails, heads)
	}
}

// countApexes is countHats for the edges among x's neighbours, with x as the only pivot.
// It reads the row of each edge's lower end, which spares those of hubs.
func (m *machine) countApexes(hats, weights []uint64) {
	link := m.arcsOf(linkX)
	if m.found&(1<<nearX) == 0 {
		m.found |= 1 << nearX
		m.matrix.pack(m.graph, m.pivot[0], 1)
	}
	clear(hats)
	m.digits = appendDigits(m.digits[:0], weights, len(m.nearX))
	words := (len(m.nearX) + 63) / 64
	sets := resize(&m.scaled, 2*words)
	for shift, left := 0, len(m.digits); left > 0; shift++ {
		clear(sets)
		mask, ofA, before := sets[:words], sets[words:], left
		for _, d := range m.digits {
			if d.shift == shift {
				mask[d.word], left = d.mask, left-1
			}
		}
		if left == before {
			continue
		}
		// The arcs from each b to those above it are met in their order, and end its row.
		next := bulk.Resize(m.scratch[0], len(m.nearX))
		m.scratch[0] = next
		for a, r := range link.rows {
			for _, w := range m.matrix.row(a) {
				ofA[w.word] = w.bits & mask[w.word]
			}
			arc := r.first
			for ; arc < r.end && int(link.heads[arc]) < a; arc++ {
				b, size := link.heads[arc], 0
				for _, w := range m.matrix.row(int(b)) {
					size += bits.OnesCount64(w.bits & ofA[w.word])
				}
				hats[arc] += uint64(size) << (shift & 63)
				hats[next[b]] = hats[arc]
				next[b]++
			}
			next[a] = arc
			for _, w := range m.matrix.row(a) {
				ofA[w.word] = 0
			}
		}
	}
}

// countHatPairs sets each arc among the common neighbours to the sum, over the arcs
// among its hats, of one weight at the tail times another at the head.
func (m *machine) countHatPairs(pairs, tails, heads []uint64) {
	arcs, masks, size := m.arcsOf(commonToCommon), m.masksOf(common), len(tails)
	m.digits = appendDigits(m.digits[:0], heads, size)
	hats := resize(&m.scaled, (size+63)/64)
	for u := range uint32(size) {
		for i, v := range arcs.row(u) {
			if v > u {
				break
			}
			for word := range hats {
				hats[word] = masks[word*size+int(u)] & masks[word*size+int(v)]
			}
			var sum uint64
			for word, rest := range hats {
				for ; rest != 0; rest &= rest - 1 {
					hat := 64*word + bits.TrailingZeros64(rest)
					for _, d := range m.digits {
						sum += tails[hat] * uint64(bits.OnesCount64(hats[d.word]&masks[d.word*size+hat]&d.mask)) << (d.shift & 63)
					}
				}
			}
			pairs[int(arcs.rows[u].first)+i] = sum
			pairs[int(arcs.rows[v].first)+search32(arcs.row(v), u)] = sum
		}
	}
}

// spread adds the weight of each arc of a domain to the common neighbours that are
// adjacent to both of its ends. If the weights are the same both ways, it reads half of them.
func (f *frame) spread(sums, weights []uint64, d domain, symmetric bool) {
	arcs, tails, heads := f.arcsOf(d), f.masksOf(domainFacts[d].tails), f.masksOf(domainFacts[d].heads)
	width := f.size(domainFacts[d].heads)
	for first := 0; first < len(sums); first += 64 {
		rest, heads := weights, heads[first/64*width:]
		for u, tail := range tails[first/64*len(arcs.rows):][:len(arcs.rows)] {
			row := arcs.row(uint32(u))
			own := rest[:len(row)]
			rest = rest[len(row):]
			if symmetric {
				row = row[:search32(row, uint32(u))]
			}
			spreadRow(sums[first:], own, row, tail, heads, uint(oneIf(symmetric)))
		}
	}
}

//go:noinline
func spreadRow(sums, weights []uint64, row []uint32, tail uint64, heads []uint64, shift uint) {
	for i, v := range row {
		if weight := weights[i] << (shift & 1); weight != 0 {
			for both := tail & heads[v]; both != 0; both &= both - 1 {
				sums[bits.TrailingZeros64(both)] += weight
			}
		}
	}
}
