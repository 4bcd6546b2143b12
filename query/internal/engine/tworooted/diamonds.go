package tworooted

import "math/bits"

// diamonds is the memory of countDiamonds. Its masks have a bit for each y of a block.
type diamonds struct {
	middles      []middle // by vertex
	ends         []end    // by vertex
	xs, vs, seen []int32  // the vertices with a mask, and those that have had one
	reached      []int32
}

type middle struct {
	mask     uint64
	from, to int // where it leads in diamonds.reached, plus 1; 0 if that is not known yet
}

type end struct{ mask, count uint64 }

// countDiamonds counts the links x-y whose two ends are both between u and v.
//
//	  x
//	u | v
//	  y
//
// It takes the y in blocks of 64. Each x and each v gets a mask of the y that it is
// linked to, and each walk u-x-v then counts the bits that its two masks share.
func (w *Worker) countDiamonds(k *walk, out *vector) {
	d := &w.diamonds
	if d.ends == nil {
		d.middles, d.ends = make([]middle, len(out.values)), make([]end, len(out.values))
	}
	w.corners.set(k.uToX.from(w.root))
	bit, first := uint64(1), int32(0)
	for _, corner := range k.uToY.from(w.root) {
		linked := w.meet(&w.corners, k.yToX.from(corner))
		if len(linked) == 0 {
			continue
		}
		for _, at := range linked {
			if d.middles[at].mask == 0 {
				d.xs = append(d.xs, at)
			}
			d.middles[at].mask |= bit
		}
		for _, at := range w.reach(k.yToV.from(corner)) {
			if d.ends[at].mask == 0 {
				d.vs = append(d.vs, at)
			}
			d.ends[at].mask |= bit
		}
		if bit <<= 1; bit == 0 {
			w.countBlock(k, first, corner, out)
			bit, first = 1, corner+1
		}
	}
	w.countBlock(k, first, int32(len(out.values)), out)
	for _, at := range d.seen {
		d.middles[at] = middle{}
	}
	d.seen, d.reached = d.seen[:0], d.reached[:0]
}

// countBlock counts the diamonds whose y is in the block from first to last.
func (w *Worker) countBlock(k *walk, first, last int32, out *vector) {
	d := &w.diamonds
	// If x and y can change places, a link between two blocks is taken once and doubled.
	symmetric := k.uToX == k.uToY && k.xToV == k.yToV && k.xToY == k.yToX
	for _, at := range d.xs {
		mask, times := d.middles[at].mask, uint64(1)
		d.middles[at].mask = 0
		if symmetric && at > last {
			continue
		} else if symmetric && at < first {
			times = 2
		}
		reached := w.reachedFrom(k, at)
		addShared(d.ends, reached, mask, times)
		w.steps += callSteps + len(reached)
	}
	for _, at := range d.vs {
		out.addAt(at, d.ends[at].count)
		d.ends[at] = end{}
	}
	d.xs, d.vs = d.xs[:0], d.vs[:0]
}

func addShared(ends []end, vertices []int32, mask, times uint64) {
	for _, at := range vertices {
		e := &ends[at]
		e.count += times * uint64(bits.OnesCount64(e.mask&mask))
	}
}

// reachedFrom returns the second roots that an x leads to. Targets are picked out once for all blocks.
func (w *Worker) reachedFrom(k *walk, at int32) []int32 {
	if !w.targeted {
		return w.later(k.xToV.from(at))
	}
	d, m := &w.diamonds, &w.diamonds.middles[at]
	if m.from == 0 {
		m.from, d.seen = len(d.reached)+1, append(d.seen, at)
		d.reached = append(d.reached, w.reach(k.xToV.from(at))...)
		m.to = len(d.reached) + 1
	}
	return d.reached[m.from-1 : m.to-1]
}
