package format

import (
	"math/bits"
	"sync"

	"orbitcat/catalogue/graphlet"
)

// A Space numbers the forms of one order by reading their entries as the digits
// of an integer. A form splits into its parent, whose integer is a key, and its
// last vertex, whose integer is an extension. Both sort as the forms do.
type Space struct {
	Order     int
	Keys      uint64 // every key is below this
	Size      int    // every extension is below this
	Words     int    // the 64-bit words in a set of extensions
	ParentLen int    // the entries in a parent

	directed bool
	radix    []uint32 // of each entry in a form
	lastRow  int      // where a parent's own last vertex starts
	siblings uint64   // the ways to add that vertex

	mu        sync.RWMutex
	connected map[components][]uint64
}

// extensions returns the number of ways to add a last vertex, or some number
// above MaxExtensions.
func extensions(t graphlet.Type, order int) uint64 {
	size := uint64(t.VertexColours)
	links := graphlet.FormLen(order, t.Directed) - graphlet.FormLen(order-1, t.Directed) - 1
	for ; links > 0 && size <= MaxExtensions; links-- {
		size *= uint64(t.EdgeColours) + 1
	}
	return size
}

func newSpace(t graphlet.Type, order int) *Space {
	s := &Space{
		Order:     order,
		Keys:      1,
		Size:      int(extensions(t, order)),
		ParentLen: graphlet.FormLen(order-1, t.Directed),
		directed:  t.Directed,
		radix:     make([]uint32, graphlet.FormLen(order, t.Directed)),
		siblings:  1,
	}
	s.Words = (s.Size + 63) / 64
	for i := range s.radix {
		s.radix[i] = uint32(t.EdgeColours) + 1
	}
	for v := range order {
		s.radix[graphlet.Index(v, v, t.Directed)] = uint32(t.VertexColours)
	}
	for _, r := range s.radix[:s.ParentLen] {
		s.Keys *= uint64(r)
	}
	if order > 1 {
		s.lastRow, s.siblings = graphlet.FormLen(order-2, t.Directed), extensions(t, order-1)
	}
	return s
}

// FormLen returns the number of entries in a form.
func (s *Space) FormLen() int { return len(s.radix) }

// Split returns the key and extension of a form of the space's length, and
// whether all its colours lie within the type.
func (s *Space) Split(f graphlet.Form) (key uint64, extension int, ok bool) {
	key, over := value(f[:s.ParentLen], s.radix)
	last, lastOver := value(f[s.ParentLen:], s.radix[s.ParentLen:])
	return key, int(last), over|lastOver >= 0
}

// value is the inverse of putDigits. over is negative if a digit is too large.
func value(f graphlet.Form, radix []uint32) (x uint64, over int64) {
	radix = radix[:len(f)]
	for i, digit := range f {
		x = x*uint64(radix[i]) + uint64(digit)
		over |= int64(radix[i]) + ^int64(digit)
	}
	return x, over
}

// PutKey writes the parent's entries into the start of f.
func (s *Space) PutKey(f graphlet.Form, key uint64) {
	putDigits(f, s.radix[:s.ParentLen], key)
}

// PutExtension writes the last vertex's entries into the end of f.
func (s *Space) PutExtension(f graphlet.Form, extension int) {
	putDigits(f[s.ParentLen:], s.radix[s.ParentLen:], uint64(extension))
}

// Advance turns the extension in f into the one that is step greater.
func (s *Space) Advance(f graphlet.Form, step int) {
	carry := uint32(step)
	for i := len(s.radix) - 1; ; i-- {
		sum, r := uint32(f[i])+carry, s.radix[i]
		if sum < r {
			f[i] = uint16(sum)
			return
		}
		f[i], carry = uint16(sum%r), sum/r
	}
}

func putDigits(f graphlet.Form, radix []uint32, x uint64) {
	for i := len(radix) - 1; i >= 0; i-- {
		r := uint64(radix[i])
		f[i], x = uint16(x%r), x/r
	}
}

// components holds a graph's connected components as sets of vertices, a byte each.
type components uint64

// with returns the components after vertex v has joined with the given neighbours.
func (c components) with(v int, neighbours uint8) components {
	var rest components
	joined := uint8(1) << v
	for shift := 0; c != 0; c >>= 8 {
		if part := uint8(c); part&neighbours != 0 {
			joined |= part
		} else {
			rest |= components(part) << shift
			shift += 8
		}
	}
	return rest<<8 | components(joined)
}

// neighbours returns the earlier vertices that are adjacent to v.
func (s *Space) neighbours(f graphlet.Form, v int) (set uint8) {
	row := f[graphlet.FormLen(v, s.directed):]
	for u := range v {
		link := uint32(row[u])
		if s.directed {
			link |= uint32(row[2*v-u])
		}
		set |= uint8(-link>>31) << u
	}
	return set
}

// connecting returns the extensions that reach every one of the components.
func (s *Space) connecting(c components) []uint64 {
	s.mu.RLock()
	set := s.connected[c]
	s.mu.RUnlock()
	if set != nil {
		return set
	}
	set = make([]uint64, s.Words)
	f := make(graphlet.Form, len(s.radix))
	for x := range s.Size {
		if x > 0 {
			s.Advance(f, 1)
		}
		if c.with(s.Order-1, s.neighbours(f, s.Order-1))>>8 == 0 {
			set[x/64] |= 1 << (x % 64)
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.connected == nil {
		s.connected = make(map[components][]uint64)
	}
	s.connected[c] = set
	return set
}

// A Scanner decodes parents. Successive keys mostly differ only in their last
// vertex, so it keeps what it knows of the others.
type Scanner struct {
	space  *Space
	parent graphlet.Form

	base   uint64 // the least key that shares all but the last vertex with parent
	prefix components
	whole  components
	set    []uint64
}

// NewScanner returns a scanner for the space's keys.
func (s *Space) NewScanner() *Scanner {
	return &Scanner{space: s, parent: make(graphlet.Form, s.ParentLen), base: s.Keys}
}

// Scan returns the parent with that key, which is valid until the next call, and
// the set of extensions that make it connected.
func (sc *Scanner) Scan(key uint64) (parent graphlet.Form, connecting []uint64) {
	s, last := sc.space, sc.space.Order-2
	if key < sc.base || key-sc.base >= s.siblings {
		s.PutKey(sc.parent, key)
		sc.base, sc.prefix = key-key%s.siblings, 0
		for v := range last {
			sc.prefix = sc.prefix.with(v, s.neighbours(sc.parent, v))
		}
	} else {
		putDigits(sc.parent[s.lastRow:], s.radix[s.lastRow:s.ParentLen], key-sc.base)
	}
	var whole components
	if last >= 0 {
		whole = sc.prefix.with(last, s.neighbours(sc.parent, last))
	}
	if sc.set == nil || whole != sc.whole {
		sc.whole, sc.set = whole, s.connecting(whole)
	}
	return sc.parent, sc.set
}

// CountSet counts the extensions in a set, given those that are connected.
func CountSet(set, connecting []uint64) Count {
	var all, connected int
	connecting = connecting[:len(set)]
	for i, w := range set {
		all += bits.OnesCount64(w)
		connected += bits.OnesCount64(w & connecting[i])
	}
	return Count{graphlet.Connected: uint64(connected), graphlet.All: uint64(all)}
}
