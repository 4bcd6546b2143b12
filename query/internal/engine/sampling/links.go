package sampling

// A keyBatch holds the keys of the patterns that a batch of maps induce.
type keyBatch struct {
	words  [maxWords][batchSize]uint64
	broken [batchSize]uint32 // all ones if the map is not injective, and otherwise 0
}

// induce sets the keys of the first count maps, which are known to have some edges.
func (k *keyBatch) induce(d *drawer, l *keyLayout, count int, edges skeleton) {
	if l.linkBits > 1 {
		edges = 0 // their codes are not known
	}
	for i := range count {
		k.words[0][i], k.broken[i] = uint64(edges), 0
	}
	for w := 1; w < l.words; w++ {
		clear(k.words[w][:count])
	}
	read := matrixRead{broken: &k.broken, matrix: d.matrix, count: count, rowBits: d.rowBits, cellShift: d.cellShift, mask: l.linkMask}
	for i, p := range l.pairs {
		switch {
		case edges>>i&1 != 0:
		case d.signatures == nil:
			read.us, read.vs, read.words, read.shift = &d.at[p.a], &d.at[p.b], &k.words[p.word], uint32(p.shift)
			read.run()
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

// A matrixRead fills in a pair's field of each key, if all vertices are in the matrix.
type matrixRead struct {
	us, vs, broken                  *[batchSize]uint32
	words                           *[batchSize]uint64
	matrix                          []uint32
	count                           int
	rowBits, cellShift, mask, shift uint32
}

func (r *matrixRead) run() {
	if vectors() {
		readMatrixVectors(r)
		return
	}
	for i, u := range r.us[:r.count] {
		v := r.vs[i]
		at := u*r.rowBits + v<<(r.cellShift%32)
		r.words[i] |= uint64(r.matrix[at/32]>>(at%32)&r.mask) << (r.shift % 64)
		r.broken[i] |= -uint32(equal(u, v))
	}
}

// readLinks fills in a pair's field for any vertices. Most pairs outside the
// matrix are told apart from links by their signatures.
func (k *keyBatch) readLinks(d *drawer, l *keyLayout, p pair, count int) {
	us, vs, words := d.at[p.a][:count], d.at[p.b][:count], k.words[p.word][:count]
	var doubtful [batchSize]uint8
	doubts, signatures := uint(0), d.signatures
	for i, u := range us {
		v := vs[i]
		k.broken[i] |= -uint32(equal(u, v))
		doubtful[doubts%batchSize] = uint8(i)
		doubts += uint(signatures[u] >> signatureBit(v) & (signatures[v] >> signatureBit(u)) & 1)
	}
	for _, i := range doubtful[:doubts] {
		var code uint32
		if u, v := us[i], vs[i]; max(u, v) < d.inMatrix {
			code = d.cell(u, v) & l.linkMask
		} else {
			code = d.search(max(u, v), min(u, v))
			if u < v {
				code = l.reverse(code)
			}
		}
		words[i] |= uint64(code) << (p.shift % 64)
	}
}

// keepInjective moves the keys of the injective maps to the front, and returns their number.
func (k *keyBatch) keepInjective(l *keyLayout, count int) int {
	var kept uint
	for w := range l.words {
		words := &k.words[w]
		kept = 0
		for i, broken := range k.broken[:count] {
			words[kept%batchSize] = words[i]
			kept += uint(broken + 1)
		}
	}
	return int(kept)
}
