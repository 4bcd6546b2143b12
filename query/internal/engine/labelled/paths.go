package labelled

import "orbitcat/query/internal/bulk"

// A path leads from the root in two steps.
type path struct {
	middle
	end int32 // a vertex, and then its place in endpoints
}

// lookFar groups all two-step paths from the root by where they end, but
// for those of a spared hub.
func (c *neighbourhood) lookFar() {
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
				paths = append(paths, path{middle{int32(a), base + uint32(ax.link)}, ax.to})
			}
		}
	}
	c.group(paths)
}

// lookShared is lookFar without the ends that only one path leads to, which in
// sparse hosts are most. If earliest is set, it keeps to the paths whose end is
// the earliest of their three vertices.
func (c *neighbourhood) lookShared(earliest bool) {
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
			paths[n] = path{middle{int32(a), base + uint32(ax.link)}, ax.to}
			n += seen[ax.to] & 1
		}
	}
	c.group(paths[:n])
}

// group fills in the endpoints.
func (c *neighbourhood) group(paths []path) {
	slot, endpoints := c.slot, c.endpoints
	for i := range paths {
		p := &paths[i]
		s := slot[p.end]
		if s == 0 {
			endpoints = bulk.Push(endpoints, endpoint{vertex: p.end})
			s = int32(len(endpoints))
			slot[p.end] = s
		}
		p.end = s - 1
		endpoints[s-1].middles.hi++
	}
	total := uint32(0)
	for i := range endpoints {
		n := endpoints[i].middles.hi
		endpoints[i].middles = span{total, total}
		total += n
	}
	middles := bulk.Resize(c.middles, len(paths))
	for _, p := range paths {
		s := &endpoints[p.end].middles
		middles[s.hi] = p.middle
		s.hi++
	}
	wedges := c.wedges[:0]
	c.grouper.open(c.wedgeSize)
	for i := range endpoints {
		x := &endpoints[i]
		x.wedges.lo = uint32(len(wedges))
		if group := middles[x.middles.lo:x.middles.hi]; len(group) == 1 {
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
	c.endpoints, c.middles, c.wedges, c.paths = endpoints, middles, wedges, paths
}

func (c *neighbourhood) middlesTo(x *endpoint) []middle { return c.middles[x.middles.lo:x.middles.hi] }
func (c *neighbourhood) wedgesTo(x *endpoint) histogram { return c.wedges[x.wedges.lo:x.wedges.hi] }

// shared returns the endpoint of x if two or more paths lead there, or else nil.
func (c *neighbourhood) shared(x int32) *endpoint {
	if s := c.slot[x]; s != 0 {
		if to := &c.endpoints[s-1]; to.middles.hi-to.middles.lo > 1 {
			return to
		}
	}
	return nil
}

// wedgesBut returns the wedges to x without the path along the arcs ra and ax.
// The result lasts until the next call.
func (c *neighbourhood) wedgesBut(x *endpoint, ra, ax arc) histogram {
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
