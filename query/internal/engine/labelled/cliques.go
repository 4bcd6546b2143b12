package labelled

import (
	"math/bits"

	"orbitcat/query/internal/bulk"
)

// cliqueScratch holds the graph on the earlier vertices that are joined to both
// the root and its neighbour a. Ranking by degree keeps it small.
type cliqueScratch struct {
	index  []int32  // by neighbour, its place in this graph plus 1
	rows   []uint64 // a bit matrix of the links to earlier vertices
	labels []uint16 // their labels, from the earlier vertex; only if there are several
	masks  []uint64 // with a single link label, the vertices of each colour
}

// popcountColours is the most colours for which it pays to count the last
// vertex of a clique a colour at a time.
const popcountColours = 4

// loopCliques counts kClique5 where a is the last of the root's four neighbours.
func (w *worker) loopCliques(a int32) {
	members := w.upFrom(a)
	n := len(members)
	if n < 3 {
		return
	}
	s, words := &w.cliques, (n+63)/64
	w.linkMembers(members, words)
	cliques, l := &w.accumulators[kClique5], w.linkSize
	byColour := l == 1 && w.colourSize <= popcountColours
	if byColour {
		s.masks = bulk.Zeroed(s.masks, int(w.colourSize)*words)
		for d, m := range members {
			s.masks[int(m.key)*words+d/64] |= 1 << (d % 64)
		}
	}
	label := func(from, to int) uint64 {
		if l == 1 {
			return 0
		}
		return uint64(s.labels[to*n+from])
	}
	for b := 2; b < n && w.ctx.Err() == nil; b++ {
		rowB := s.rows[b*words:][:words]
		triangle := w.step(w.near[a])*w.wedgeSize + uint64(members[b].key)
		for i, cs := range rowB {
			for ; cs != 0; cs &= cs - 1 {
				c := i*64 + bits.TrailingZeros64(cs)
				rowC := s.rows[c*words:][:i+1]
				base := (triangle*w.cornerSize + uint64(members[c].key)*l + label(c, b)) * w.cornerSize * l
				if byColour {
					for colour := range w.colourSize {
						found, mask := 0, s.masks[int(colour)*words:]
						for j, row := range rowC {
							found += bits.OnesCount64(row & rowB[j] & mask[j])
						}
						if found > 0 {
							cliques.add(base+colour, uint64(found))
						}
					}
					continue
				}
				keys := w.keys[:0]
				for j, row := range rowC {
					for ds := row & rowB[j]; ds != 0; ds &= ds - 1 {
						d := j*64 + bits.TrailingZeros64(ds)
						keys = append(keys, (uint64(members[d].key)*l+label(d, b))*l+label(d, c))
					}
				}
				cliques.addKeys(base, keys)
			}
		}
	}
}

func (w *worker) linkMembers(members []middle, words int) {
	s, n := &w.cliques, len(members)
	if len(s.index) < len(w.near) {
		s.index = make([]int32, 2*len(w.near))
	}
	s.rows = bulk.Zeroed(s.rows, n*words)
	if w.linkSize > 1 {
		s.labels = bulk.Resize(s.labels, n*n)
	}
	for b, m := range members {
		for _, up := range w.upFrom(m.from) {
			if c := int(s.index[up.from]) - 1; c >= 0 {
				s.rows[b*words+c/64] |= 1 << (c % 64)
				if w.linkSize > 1 {
					s.labels[b*n+c] = uint16(w.linkOf(up))
				}
			}
		}
		s.index[m.from] = int32(b + 1)
	}
	for _, m := range members {
		s.index[m.from] = 0
	}
}
