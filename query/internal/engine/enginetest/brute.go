package enginetest

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"strconv"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/host"
	"orbitcat/query/internal/engine/tally"
)

// A matrix holds a small graph, with its vertex colours on the diagonal.
type matrix struct {
	n        int
	directed bool
	a        [graphlet.MaxOrder][graphlet.MaxOrder]uint16
}

// The smallest serialisations of one matrix, as text.
type smallest struct {
	whole  string
	vertex []string // by first vertex
	pair   []Key    // at n×u+v: u and v come first, flipped if only v can lead
}

// A bruteForce counts by the definitions alone: it visits every vertex set and
// tries every permutation. It uses neither an engine nor the canoniser.
type bruteForce struct {
	memo map[matrix]*smallest
}

func newBruteForce() *bruteForce { return &bruteForce{memo: map[matrix]*smallest{}} }

// count returns the counts at every root that has any, with both directions of
// each link. The host must be small: there are 2^N sets.
func (b *bruteForce) count(job tally.Job) map[tally.Root]Counts {
	result := map[tally.Root]Counts{}
	add := func(root tally.Root, key Key) {
		if result[root] == nil {
			result[root] = Counts{}
		}
		result[root][key] = result[root][key].Add(tally.Of(1))
	}
	var set []int32
	for mask := uint(1); mask < 1<<job.Host.Len(); mask++ {
		if n := bits.OnesCount(mask); n < job.MinOrder || n > job.MaxOrder {
			continue
		}
		set = set[:0]
		for rest := mask; rest != 0; rest &= rest - 1 {
			set = append(set, int32(bits.TrailingZeros(rest)))
		}
		m := induced(job.Host, set)
		if job.Scope == graphlet.Connected && !m.connected() {
			continue
		}
		s := b.smallest(m)
		if job.Kind == graphlet.Graphlet {
			add(tally.Root{}, Key{Form: s.whole})
		}
		for i, u := range set {
			if job.Kind == graphlet.VertexOrbit {
				add(tally.Root{U: u}, Key{Form: s.vertex[i]})
			}
			for j, v := range set {
				if job.Kind == graphlet.EdgeOrbit && m.adjacent(i, j) {
					add(tally.Root{U: u, V: v}, s.pair[i*m.n+j])
				}
			}
		}
	}
	return result
}

func induced(g *host.Graph, set []int32) matrix {
	m := matrix{n: len(set), directed: g.Directed()}
	for i, u := range set {
		m.a[i][i] = g.Colour(u)
		out, _ := g.Arcs(u)
		for j, v := range set {
			if at := slices.Index(g.Neighbours(u), v); at >= 0 {
				m.a[i][j] = out[at]
			}
		}
	}
	return m
}

func (m *matrix) adjacent(i, j int) bool { return i != j && m.a[i][j]|m.a[j][i] != 0 }

func (m *matrix) connected() bool {
	reached := []int{0}
	for at := 0; at < len(reached); at++ {
		for v := range m.n {
			if m.adjacent(reached[at], v) && !slices.Contains(reached, v) {
				reached = append(reached, v)
			}
		}
	}
	return len(reached) == m.n
}

// appendColumn appends the entries that the last vertex of order adds to a
// serialisation, as bytes that compare as the entries do.
func (m *matrix) appendColumn(dst []byte, order []int) []byte {
	v := order[len(order)-1]
	for _, u := range order {
		dst = binary.BigEndian.AppendUint16(dst, m.a[u][v])
	}
	for i := len(order) - 2; m.directed && i >= 0; i-- {
		dst = binary.BigEndian.AppendUint16(dst, m.a[v][order[i]])
	}
	return dst
}

// byFirstTwo returns, at n×u+v, the smallest serialisation that starts with u and v.
func (m *matrix) byFirstTwo() []string {
	best := make([]string, m.n*m.n)
	order := make([]int, m.n)
	for i := range order {
		order[i] = i
	}
	var try func(i int, prefix []byte)
	try = func(i int, prefix []byte) {
		if i == m.n {
			if at := m.n*order[0] + order[1%m.n]; best[at] == "" || string(prefix) < best[at] {
				best[at] = string(prefix)
			}
		}
		for j := i; j < m.n; j++ {
			order[i], order[j] = order[j], order[i]
			try(i+1, m.appendColumn(prefix, order[:i+1]))
			order[i], order[j] = order[j], order[i]
		}
	}
	try(0, make([]byte, 0, 2*m.n*m.n))
	return best
}

func (b *bruteForce) smallest(m matrix) *smallest {
	if s := b.memo[m]; s != nil {
		return s
	}
	least := func(forms []string) string {
		return text(slices.Min(slices.DeleteFunc(slices.Clone(forms), func(f string) bool { return f == "" })))
	}
	best := m.byFirstTwo()
	s := &smallest{whole: least(best), pair: make([]Key, len(best))}
	for u := range m.n {
		s.vertex = append(s.vertex, least(best[u*m.n:(u+1)*m.n]))
		for v := range m.n {
			if uv, vu := best[u*m.n+v], best[v*m.n+u]; m.adjacent(u, v) {
				s.pair[u*m.n+v] = Key{text(min(uv, vu)), vu < uv}
			}
		}
	}
	b.memo[m] = s
	return s
}

func text(serialisation string) string {
	var dst []byte
	for i := 0; i < len(serialisation); i += 2 {
		dst = append(strconv.AppendInt(dst, int64(serialisation[i])<<8|int64(serialisation[i+1]), 10), ',')
	}
	return string(dst[:len(dst)-1])
}

// matrixOf reads a serialisation.
func matrixOf(f graphlet.Form, directed bool) matrix {
	m := matrix{directed: directed}
	for ; len(f) > 0; m.n++ {
		j := m.n
		for i := 0; i <= j; i, f = i+1, f[1:] {
			m.a[i][j], m.a[j][i] = f[0], f[0]
		}
		for i := j - 1; directed && i >= 0; i, f = i-1, f[1:] {
			m.a[j][i] = f[0]
		}
	}
	return m
}
