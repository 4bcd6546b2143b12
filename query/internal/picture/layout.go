package picture

import (
	"math"
	"math/rand/v2"
	"slices"

	"orbitcat/catalogue/graphlet"
)

// A Point is a place in a picture, in pixels from its centre. Y grows downwards.
type Point struct{ X, Y float64 }

func (p Point) plus(q Point) Point    { return Point{p.X + q.X, p.Y + q.Y} }
func (p Point) minus(q Point) Point   { return Point{p.X - q.X, p.Y - q.Y} }
func (p Point) times(k float64) Point { return Point{p.X * k, p.Y * k} }
func (p Point) dot(q Point) float64   { return p.X*q.X + p.Y*q.Y }
func (p Point) cross(q Point) float64 { return p.X*q.Y - p.Y*q.X }
func (p Point) length() float64       { return math.Sqrt(p.dot(p)) }
func (p Point) unit() Point           { return p.times(1 / p.length()) }
func (p Point) left() Point           { return Point{p.Y, -p.X} }

// tie is the difference below which two costs are equal. It lies far above
// rounding errors, so every processor chooses the same layout.
const tie = 1e-6

// reach is how far from the centre a vertex may lie in a picture of an order.
func reach(order int) float64 {
	return [graphlet.MaxOrder + 1]float64{0, 26, 26, 34, 42, 52, 62, 70, 78}[order]
}

// frames returns the sets of places that the vertices of a picture may take.
// Each is its own mirror image. The first is convex, and so suits any graph.
func frames(order int) [][]Point {
	var all [][]Point
	switch order {
	case 1:
		all = [][]Point{{{0, 0}}}
	case 2:
		all = [][]Point{{{0, -1}, {0, 1}}}
	case 3:
		all = [][]Point{{{0, -.87}, {1, .87}, {-1, .87}}}
	case 4:
		all = [][]Point{
			{{-.85, -.85}, {.85, -.85}, {.85, .85}, {-.85, .85}}, // square
			{{0, -1}, {0, .24}, {-1, 1}, {1, 1}},                 // star
			{{0, -1}, {0, .06}, {-.66, 1}, {.66, 1}},             // triangle with a tail
		}
	case 5:
		all = [][]Point{
			ring(5),
			{{0, 0}, {-.85, -.85}, {.85, -.85}, {.85, .85}, {-.85, .85}}, // cross
			{{0, -1}, {-.62, -.16}, {.62, -.16}, {-.62, 1}, {.62, 1}},    // house
			{{0, -1}, {0, -.16}, {-.9, .3}, {.9, .3}, {0, 1}},            // kite
		}
	default:
		all = [][]Point{ring(order), append(ring(order-1), Point{})}
	}
	for _, frame := range all {
		for i, p := range frame {
			frame[i] = Point{math.Round(p.X * reach(order)), math.Round(p.Y * reach(order))}
		}
	}
	return all
}

// ring returns the corners of a regular polygon with a level base.
func ring(n int) []Point {
	corners := make([]Point, n)
	for i := range corners {
		sin, cos := math.Sincos(math.Pi * float64(2*i+1) / float64(n))
		corners[i] = Point{sin, cos}
	}
	return corners
}

// A skeleton is a form without its colours and directions.
type skeleton struct {
	order int
	links [][2]int
	hops  [graphlet.MaxOrder][graphlet.MaxOrder]float64 // distances, at most 3
}

func newSkeleton(f graphlet.Form) *skeleton {
	s := &skeleton{order: f.Order(false)}
	for j := range s.order {
		for i := range j {
			s.hops[i][j], s.hops[j][i] = 3, 3
			if f[graphlet.Index(i, j, false)] != 0 {
				s.links = append(s.links, [2]int{i, j})
				s.hops[i][j], s.hops[j][i] = 1, 1
			}
		}
	}
	for k := range s.order {
		for i := range s.order {
			for j := range s.order {
				s.hops[i][j] = min(s.hops[i][j], s.hops[i][k]+s.hops[k][j])
			}
		}
	}
	return s
}

// layouts returns the equally good ways to place the vertices, among which
// colours and directions will choose. Orders up to 5 try every way; larger
// ones improve a few fixed starts by exchanging vertices.
func (s *skeleton) layouts() [][]Point {
	var best [][]Point
	least := math.Inf(1)
	offer := func(at []Point) {
		cost := s.cost(at, least+tie)
		if cost < least-tie {
			best, least = best[:0], cost
		}
		if cost < least+tie {
			upturned := slices.Clone(at)
			for i := range upturned {
				upturned[i].Y *= -1
			}
			best = append(best, slices.Clone(at), upturned)
		}
	}
	for _, at := range frames(s.order) {
		if s.order <= 5 {
			permute(at, 0, offer)
			continue
		}
		random := rand.NewPCG(1, 1)
		for range 8 {
			for i := range at {
				j := random.Uint64() % uint64(i+1)
				at[i], at[j] = at[j], at[i]
			}
			s.improve(at)
			offer(at)
		}
	}
	return best
}

// permute visits every order of at[from:].
func permute(at []Point, from int, visit func([]Point)) {
	if from == len(at) {
		visit(at)
	}
	for i := from; i < len(at); i++ {
		at[from], at[i] = at[i], at[from]
		permute(at, from+1, visit)
		at[from], at[i] = at[i], at[from]
	}
}

// improve exchanges pairs of vertices for as long as that lowers the cost.
func (s *skeleton) improve(at []Point) {
	least := s.cost(at, math.Inf(1))
	for again := true; again; {
		again = false
		for j := range at {
			for i := range j {
				at[i], at[j] = at[j], at[i]
				if cost := s.cost(at, least); cost < least-tie {
					least, again = cost, true
				} else {
					at[i], at[j] = at[j], at[i]
				}
			}
		}
	}
}

// cost says how hard a layout is to read. It stops adding once it has passed bound.
func (s *skeleton) cost(at []Point, bound float64) float64 {
	const (
		hidden   = 1000 // a link that grazes a vertex seems to end there
		crossing = 0.3
		sharp    = 0.2 // arrowheads collide in a sharp angle
		lopsided = 0.35
	)
	cost := s.stress(at)
	if cost <= bound && !s.symmetric(at) {
		cost += lopsided
	}
	for k, l := range s.links {
		if cost > bound {
			break
		}
		a, b := at[l[0]], at[l[1]]
		for v, p := range at {
			if v != l[0] && v != l[1] && distance(p, a, b) < ringRadius+3 {
				cost += hidden
			}
		}
		for _, m := range s.links[:k] {
			c, d := at[m[0]], at[m[1]]
			switch {
			case a == c || b == d:
				if narrow(b.minus(a), d.minus(c)) {
					cost += sharp
				}
			case a == d || b == c:
				if narrow(b.minus(a), c.minus(d)) {
					cost += sharp
				}
			case parts(a, b, c, d) && parts(c, d, a, b):
				cost += crossing
			}
		}
	}
	return cost
}

// symmetric reports whether the links look the same in a mirror.
func (s *skeleton) symmetric(at []Point) bool {
	mirror := mirrorImages(at)
	return !slices.ContainsFunc(s.links, func(l [2]int) bool { return s.hops[mirror[l[0]]][mirror[l[1]]] != 1 })
}

// narrow reports whether two directions are less than about 34° apart.
func narrow(p, q Point) bool {
	const cos = 0.83
	dot := p.dot(q)
	return dot > 0 && dot*dot > cos*cos*p.dot(p)*q.dot(q)
}

// stress is the squared relative error between distances on the page and in
// the graph, at the scale that makes it least.
func (s *skeleton) stress(at []Point) float64 {
	var pairs, sum, squares float64
	for j := range at {
		for i := range j {
			ratio := at[i].minus(at[j]).length() / s.hops[i][j]
			pairs, sum, squares = pairs+1, sum+ratio, squares+ratio*ratio
		}
	}
	if pairs == 0 {
		return 0
	}
	return pairs - sum*sum/squares
}

// mirrorImages returns, for each vertex, the one opposite it from left to right.
func mirrorImages(at []Point) (mirror [graphlet.MaxOrder]int) {
	for v, p := range at {
		mirror[v] = v
		for w, q := range at {
			if math.Abs(p.X+q.X)+math.Abs(p.Y-q.Y) < 3 {
				mirror[v] = w
			}
		}
	}
	return mirror
}

// parts reports whether c and d lie on opposite sides of the line through a and b.
func parts(a, b, c, d Point) bool {
	along := b.minus(a)
	return along.cross(c.minus(a))*along.cross(d.minus(a)) < 0
}

// distance returns how far p is from the segment between a and b.
func distance(p, a, b Point) float64 {
	along := b.minus(a)
	t := min(max(p.minus(a).dot(along)/along.dot(along), 0), 1)
	return p.minus(a.plus(along.times(t))).length()
}
