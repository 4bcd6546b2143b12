package parts

import (
	"cmp"
	"container/heap"
	"slices"

	"orbitcat/query/internal/engine/schedule"
)

// deal returns the ascending numbers of the items that fall to a share. From the
// heaviest down, each goes to the share that has least so far.
func deal(weights []float64, share schedule.Share) (own []int) {
	order := make([]int32, len(weights))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(cmp.Compare(weights[b], weights[a]), cmp.Compare(a, b)) })
	type load struct {
		share  int
		weight float64
	}
	loads := &queue[load]{less: func(a, b load) bool { return a.weight < b.weight || a.weight == b.weight && a.share < b.share }}
	for i := range min(share.Count, len(weights)) {
		loads.items = append(loads.items, load{share: i})
	}
	for _, item := range order {
		least := &loads.items[0]
		if least.share == share.Index {
			own = append(own, int(item))
		}
		least.weight += weights[item]
		heap.Fix(loads, 0)
	}
	slices.Sort(own)
	return own
}

// A queue is a heap.Interface over any items.
type queue[T any] struct {
	items []T
	less  func(a, b T) bool
}

func (q *queue[T]) Len() int           { return len(q.items) }
func (q *queue[T]) Less(i, j int) bool { return q.less(q.items[i], q.items[j]) }
func (q *queue[T]) Swap(i, j int)      { q.items[i], q.items[j] = q.items[j], q.items[i] }
func (q *queue[T]) Push(item any)      { q.items = append(q.items, item.(T)) }

func (q *queue[T]) Pop() any {
	last := q.items[len(q.items)-1]
	q.items = q.items[:len(q.items)-1]
	return last
}
