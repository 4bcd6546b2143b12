package spatial

// A box is the smallest that holds some points.
type box struct{ low, high [3]float64 }

func boxOf(points []Point) box {
	b := box{points[0].At, points[0].At}
	for i := range points {
		for axis, x := range &points[i].At {
			if x < b.low[axis] {
				b.low[axis] = x
			}
			if x > b.high[axis] {
				b.high[axis] = x
			}
		}
	}
	return b
}

// widest returns the axis along which the box is longest.
func (b *box) widest() (axis int) {
	for i := 1; i < len(b.low); i++ {
		if b.high[i]-b.low[i] > b.high[axis]-b.low[axis] {
			axis = i
		}
	}
	return axis
}

// cut returns the two boxes into which a plane across an axis parts b.
func (b *box) cut(axis int, at float64) (below, above box) {
	below, above = *b, *b
	below.high[axis], above.low[axis] = at, at
	return below, above
}

// before orders points along an axis. The order along y is that along x of the plane
// turned by a right angle, so that the triangulation can treat the two alike.
func before(a, b *Point, axis int) bool {
	switch {
	case a.At[axis] != b.At[axis]:
		return a.At[axis] < b.At[axis]
	case axis != 0 && a.At[0] != b.At[0]:
		return a.At[0] > b.At[0]
	case a.At[1] != b.At[1]:
		return a.At[1] < b.At[1]
	}
	return a.Vertex < b.Vertex
}

// halve reorders four or more points so that those before the place that it returns
// come first along the axis, and the one at that place comes next. Each side gets at
// least two points, and a quarter. This is quickselect, stopped early.
func halve(points []Point, axis int) int {
	least := max(2, len(points)/4)
	state := uint64(len(points))
	for low, high := 0, len(points); ; {
		var drawn [3]int
		for i := range drawn {
			state = state*6364136223846793005 + 1442695040888963407
			drawn[i] = low + int(state>>32*uint64(high-low)>>32)
		}
		at := low + partition(points[low:high], middleOf(points, drawn, axis)-low, axis)
		switch {
		case at < least:
			low = at + 1
		case at > len(points)-least:
			high = at
		default:
			return at
		}
	}
}

// middleOf returns which of three places holds the point that is between the others.
func middleOf(points []Point, places [3]int, axis int) int {
	a, b, c := &points[places[0]], &points[places[1]], &points[places[2]]
	switch ab := before(a, b, axis); {
	case ab == before(b, c, axis):
		return places[1]
	case ab == before(a, c, axis):
		return places[2]
	}
	return places[0]
}

// partition moves the points that are before a pivot to the front, and returns the
// pivot's new place. It swaps at every step, which is quicker than a branch that the
// processor cannot predict.
func partition(points []Point, pivotAt, axis int) int {
	last := len(points) - 1
	pivot := points[pivotAt]
	points[pivotAt] = points[last]
	front, bound := 0, pivot.At[axis]
	for i := range points[:last] {
		x, step := points[i].At[axis], 0
		if x < bound {
			step = 1
		}
		if x == bound && before(&points[i], &pivot, axis) {
			step = 1
		}
		points[i], points[front] = points[front], points[i]
		front += step
	}
	points[last], points[front] = points[front], pivot
	return front
}
