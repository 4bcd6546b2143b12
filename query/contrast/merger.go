package contrast

import (
	"container/heap"
	"slices"
)

// A merger goes through the lists of all graphs together, key by key.
type merger struct {
	words   int
	cursors []cursor // a heap of those that have counts left
	found   []occurrence
}

// A cursor is what is left of one graph's list.
type cursor struct {
	countList
	graph int32
}

// newMerger takes the keys from one bound up to another. Either may be nil.
func newMerger(lists []countList, words int, from, to []uint64) *merger {
	m := &merger{words: words}
	for graph, l := range lists {
		start, end := 0, len(l.counts)
		if from != nil {
			start, _ = l.search(from)
		}
		if to != nil {
			end, _ = l.search(to)
		}
		if start < end {
			m.cursors = append(m.cursors, cursor{countList{l.keys[start*words : end*words], l.counts[start:end]}, int32(graph)})
		}
	}
	heap.Init(m)
	return m
}

// next returns the lowest key that is left, or nil, and its counts by graph. The next call reuses those.
func (m *merger) next() (key []uint64, found []occurrence) {
	if len(m.cursors) == 0 {
		return nil, nil
	}
	key, m.found = m.cursors[0].keys[:m.words], m.found[:0]
	for len(m.cursors) > 0 && slices.Equal(m.cursors[0].keys[:m.words], key) {
		c := &m.cursors[0]
		m.found = append(m.found, occurrence{c.graph, c.counts[0]})
		if c.keys, c.counts = c.keys[m.words:], c.counts[1:]; len(c.counts) == 0 {
			heap.Pop(m)
		} else {
			heap.Fix(m, 0)
		}
	}
	return key, m.found
}

func (m *merger) Len() int { return len(m.cursors) }

func (m *merger) Less(i, j int) bool {
	a, b := &m.cursors[i], &m.cursors[j]
	for w, word := range a.keys[:m.words] {
		if word != b.keys[w] {
			return word < b.keys[w]
		}
	}
	return a.graph < b.graph
}

func (m *merger) Swap(i, j int) { m.cursors[i], m.cursors[j] = m.cursors[j], m.cursors[i] }

func (m *merger) Push(c any) { m.cursors = append(m.cursors, c.(cursor)) }

func (m *merger) Pop() any {
	m.cursors = m.cursors[:len(m.cursors)-1]
	return nil
}
