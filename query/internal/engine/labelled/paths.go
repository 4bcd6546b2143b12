package labelled

import "orbitcat/query/internal/bulk"

// A path leads from the centre in two steps.
type path struct {
	spoke
	end int32 // a vertex, and then its place in reach
}

// lookFar groups all two-step paths from the centre by where they end, but
// for those of a spared hub.
func (c *centre) lookFar() {
	if c.sparingPays() {
		c.spareHub()
	}
	paths := c.paths[:0]
	for a, ra := range c.near {
		arcs := c.onward(int32(a))
		paths = bulk.Grow(paths, len(arcs))
		base := uint32(c.step(ra) * c.linkSize)
		for _, ax := range arcs {
			if ax.to != c.r {
				paths = append(paths, path{spoke{int32(a), base + uint32(ax.link)}, ax.to})
			}
		}
	}
	c.group(paths)
}

// lookShared is lookFar without the ends that only one path leads to, which in
// sparse hosts are most. If earliest is set, it keeps to the paths whose end is
// the earliest of their three vertices.
func (c *centre) lookShared(earliest bool) {
	if c.stamp += 2; c.seen == nil || c.stamp == 0 {
		c.seen, c.stamp = bulk.Make[uint32](int(c.cores)), 2
	}
	seen, stamp, onward, limit := c.seen, c.stamp, c.core, c.cores
	if earliest {
		onward, limit = c.up, c.r
	}
	total := 0
	for _, ra := range c.near {
		arcs := onward(ra.to)
		total += len(arcs)
		for _, ax := range arcs {
			if ax.to >= limit {
				break
			}
			mark := stamp
			if seen[ax.to] >= stamp {
				mark++
			}
			seen[ax.to] = mark
		}
	}
	seen[c.r] = 0
	paths, n := bulk.Resize(c.paths, total+1), uint32(0)
	for a, ra := range c.near {
		base := uint32(c.step(ra) * c.linkSize)
		for _, ax := range onward(ra.to) {
			if ax.to >= limit {
				break
			}
			paths[n] = path{spoke{int32(a), base + uint32(ax.link)}, ax.to}
			n += seen[ax.to] & 1
		}
	}
	c.group(paths[:n])
}

// group fills in the reaches.
func (c *centre) group(paths []path) {
	slot, reaches := c.slot, c.reach
	for i := range paths {
		p := &paths[i]
		s := slot[p.end]
		if s == 0 {
			reaches = bulk.Push(reaches, reach{vertex: p.end})
			s = int32(len(reaches))
			slot[p.end] = s
		}
		p.end = s - 1
		reaches[s-1].spokes.hi++
	}
	total := uint32(0)
	for i := range reaches {
		n := reaches[i].spokes.hi
		reaches[i].spokes = span{total, total}
		total += n
	}
	spokes := bulk.Resize(c.spokes, len(paths))
	for _, p := range paths {
		s := &reaches[p.end].spokes
		spokes[s.hi] = p.spoke
		s.hi++
	}
	wedges := c.wedges[:0]
	c.grouper.open(c.wedgeSize)
	for i := range reaches {
		x := &reaches[i]
		x.wedges.lo = uint32(len(wedges))
		if group := spokes[x.spokes.lo:x.spokes.hi]; len(group) == 1 {
			wedges = append(wedges, term{uint64(group[0].key), 1})
		} else {
			for j, s := range group {
				c.keys[j] = uint64(s.key)
			}
			c.grouper.addKeys(0, c.keys[:len(group)])
			wedges = c.grouper.drain(wedges)
		}
		x.wedges.hi = uint32(len(wedges))
	}
	c.reach, c.spokes, c.wedges, c.paths = reaches, spokes, wedges, paths
}

func (c *centre) spokesTo(x *reach) []spoke { return c.spokes[x.spokes.lo:x.spokes.hi] }
func (c *centre) wedgesTo(x *reach) poly    { return c.wedges[x.wedges.lo:x.wedges.hi] }

// shared returns the reach of x if two or more paths lead there, or else nil.
func (c *centre) shared(x int32) *reach {
	if s := c.slot[x]; s != 0 {
		if to := &c.reach[s-1]; to.spokes.hi-to.spokes.lo > 1 {
			return to
		}
	}
	return nil
}

// wedgesBut returns the wedges to x without the path along the arcs ra and ax.
// The result lasts until the next call.
func (c *centre) wedgesBut(x *reach, ra, ax arc) poly {
	own, others := c.step(ra)*c.linkSize+uint64(ax.link), c.others[:0]
	for _, t := range c.wedgesTo(x) {
		if t.key == own {
			t.n--
		}
		if t.n != 0 {
			others = append(others, t)
		}
	}
	c.others = others
	return others
}
