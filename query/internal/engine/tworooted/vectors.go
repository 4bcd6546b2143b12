package tworooted

import (
	"math/bits"
	"slices"
	"sync/atomic"
)

// searchSteps is what a search for one vertex in a list costs, in steps along the list.
const searchSteps = 24

// A vector holds a number for each vertex, few of which may be above 0.
type vector struct {
	values  []uint64
	support []int32 // the vertices whose value is not 0
	// dense says that so much is being added that the support is found afterwards.
	dense bool
}

func newVector(vertices int) vector {
	return vector{values: make([]uint64, vertices), support: make([]int32, 0, vertices+1)}
}

// add adds n, which must not be 0, at each of some vertices.
func (r *vector) add(vertices []int32, n uint64) {
	values := r.values
	if r.dense {
		for _, at := range vertices {
			values[at] += n
		}
		return
	}
	support, size := r.support[:cap(r.support)], len(r.support)
	for _, at := range vertices {
		old := values[at]
		values[at], support[size] = old+n, at
		size += int((old - 1) >> 63) // 1 if it was 0, without a branch
	}
	r.support = support[:size]
}

// addEach adds at each of some vertices its count of triangles.
func (r *vector) addEach(vertices []int32, counts []atomic.Uint32) {
	values, counts := r.values, counts[:len(vertices)]
	if r.dense {
		for i, at := range vertices {
			values[at] += uint64(counts[i].Load() - 1)
		}
		return
	}
	for i, at := range vertices {
		r.addAt(at, uint64(counts[i].Load()-1))
	}
}

// sum adds up the values at an ascending list of vertices. A hub's list is searched, and not read.
func (r *vector) sum(list []int32) (sum uint64) {
	values := r.values
	if len(list) > searchSteps*len(r.support) {
		for _, at := range r.support {
			if _, found := slices.BinarySearch(list, at); found {
				sum += values[at]
			}
		}
		return sum
	}
	for _, at := range list {
		sum += values[at]
	}
	return sum
}

// addAt adds any n at one vertex.
func (r *vector) addAt(at int32, n uint64) {
	if !r.dense && n != 0 && r.values[at] == 0 {
		r.support = append(r.support, at)
	}
	r.values[at] += n
}

// finish must follow the additions.
func (r *vector) finish() {
	if !r.dense {
		return
	}
	support, size := r.support[:cap(r.support)], 0
	for at, value := range r.values {
		support[size] = int32(at)
		size += int(-value >> 63)
	}
	r.support, r.dense = support[:size], false
}

func (r *vector) clear() {
	for _, at := range r.support {
		r.values[at] = 0
	}
	r.support = r.support[:0]
}

// marks is a set of vertices.
type marks struct {
	in   []uint8 // by vertex: 1 or 0
	list []int32 // ascending
}

// set makes the set a copy of an ascending list.
func (m *marks) set(list []int32) {
	for _, at := range m.list {
		m.in[at] = 0
	}
	m.list = append(m.list[:0], list...)
	for _, at := range list {
		m.in[at] = 1
	}
}

// meet returns the vertices of an ascending list that are in a set. They are valid
// until the next call. A hub's list is searched, and not read.
func (w *Worker) meet(m *marks, list []int32) []int32 {
	met, size := w.met, 0
	if len(list) > searchSteps*len(m.list) {
		w.steps += callSteps + searchSteps*len(m.list)
		for _, at := range m.list {
			i, found := slices.BinarySearch(list, at)
			if found {
				met[size] = at
				size++
			}
			list = list[i:]
		}
		return met[:size]
	}
	w.steps += callSteps + len(list)
	in := m.in
	for _, at := range list {
		met[size] = at
		size += int(in[at])
	}
	return met[:size]
}

// sums holds a row while its terms are added, and gives it in order without sorting.
type sums struct {
	values  []uint64
	touched []uint64 // a bit for each vertex
	words   []uint64 // a bit for each word of those
}

func newSums(vertices int) sums {
	return sums{make([]uint64, vertices), make([]uint64, vertices/64+1), make([]uint64, vertices/64/64+1)}
}

// add adds n at each of some vertices, and notes them for drain.
func (s *sums) add(vertices []int32, n uint64) {
	values, touched, words := s.values, s.touched, s.words
	for _, at := range vertices {
		values[at] += n
		touched[at>>6] |= 1 << (at & 63)
		words[at>>12] |= 1 << (at >> 6 & 63)
	}
}

// take adds a multiple of a vector, notes its support for drain, and clears it.
func (s *sums) take(r *vector, times uint64) {
	values, touched, words, from := s.values, s.touched, s.words, r.values
	for _, at := range r.support {
		values[at] += times * from[at]
		from[at] = 0
		touched[at>>6] |= 1 << (at & 63)
		words[at>>12] |= 1 << (at >> 6 & 63)
	}
	r.support = r.support[:0]
}

// drain writes the vertices that have a sum, and those sums shifted down, and returns
// how many they are. It sets all to 0.
func (s *sums) drain(vertices []int32, counts []uint64, shift uint) (size int) {
	values := s.values
	for i, words := range s.words {
		for s.words[i] = 0; words != 0; words &= words - 1 {
			word := 64*i + bits.TrailingZeros64(words)
			for touched := s.touched[word]; touched != 0; touched &= touched - 1 {
				at := 64*word + bits.TrailingZeros64(touched)
				value := values[at]
				vertices[size], counts[size], values[at] = int32(at), value>>(shift&63), 0
				size += int((value | -value) >> 63)
			}
			s.touched[word] = 0
		}
	}
	return size
}
