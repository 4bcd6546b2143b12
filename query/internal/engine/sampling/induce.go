package sampling

// A keyBatch holds the keys of the patterns that a batch of maps induce.
type keyBatch struct {
	words  [maxWords][batchSize]uint64
	broken [batchSize]uint64 // has its top bit if the map is not injective
}

// induce sets the keys of the first count maps, which are known to have some edges.
func (k *keyBatch) induce(d *drawer, l *layout, count int, edges uint64) {
	var first uint64
	if l.linkBits > 1 {
		edges = 0 // their codes are not known
	}
	for _, p := range l.pairs {
		if edges&pairBit(int(p.a), int(p.b)) != 0 {
			first |= 1 << p.shift
		}
	}
	for i := range count {
		k.words[0][i], k.broken[i] = first, 0
	}
	for w := 1; w < l.words; w++ {
		clear(k.words[w][:count])
	}
	for _, p := range l.pairs {
		switch {
		case edges&pairBit(int(p.a), int(p.b)) != 0:
		case d.signatures == nil:
			k.readMatrix(d, l, p, count)
		default:
			k.readLinks(d, l, p, count)
		}
	}
	for v := 0; v < l.order && l.colourBits > 0; v++ {
		f := l.fields[v][v]
		words, colours := k.words[f.word][:count], d.colours
		for i, u := range d.at[v][:count] {
			words[i] |= uint64(colours[u]) << (f.shift % 64)
		}
	}
}

// readMatrix fills in a pair's field if all vertices are in the matrix.
func (k *keyBatch) readMatrix(d *drawer, l *layout, p pair, count int) {
	us, vs, words := d.at[p.a][:count], d.at[p.b][:count], k.words[p.word][:count]
	matrix, rowBits, cellBits, mask, place := d.matrix, d.rowBits, uint(1)<<d.cellShift, uint64(l.linkMask), uint64(1)<<p.shift
	for i, u := range us {
		v := vs[i]
		at := uint(u)*rowBits + uint(v)*cellBits
		words[i] |= matrix[at/64] >> (at % 64) & mask * place
		k.broken[i] |= uint64(u^v) - 1
	}
}

// readLinks fills in a pair's field for any vertices. Most pairs outside the
// matrix are told apart from links by their signatures.
func (k *keyBatch) readLinks(d *drawer, l *layout, p pair, count int) {
	us, vs, words := d.at[p.a][:count], d.at[p.b][:count], k.words[p.word][:count]
	var doubtful [batchSize]uint8
	doubts, signatures := uint(0), d.signatures
	for i, u := range us {
		v := vs[i]
		k.broken[i] |= uint64(u^v) - 1
		doubtful[doubts%batchSize] = uint8(i)
		doubts += uint(signatures[u] >> signatureBit(v) & (signatures[v] >> signatureBit(u)) & 1)
	}
	for _, i := range doubtful[:doubts] {
		var code uint32
		if u, v := us[i], vs[i]; max(u, v) < d.inMatrix {
			at := uint(u)*d.rowBits + uint(v)<<d.cellShift
			code = uint32(d.matrix[at/64]>>(at%64)) & l.linkMask
		} else {
			code = d.search(u, v, l)
		}
		words[i] |= uint64(code) << (p.shift % 64)
	}
}

// keepInjective moves the keys of the injective maps to the front, and returns their number.
func (k *keyBatch) keepInjective(l *layout, count int) int {
	var kept uint
	for w := range l.words {
		words := &k.words[w]
		kept = 0
		for i, broken := range k.broken[:count] {
			words[kept%batchSize] = words[i]
			kept += uint(^broken >> 63)
		}
	}
	return int(kept)
}
