package spatial

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

type pair [2]int32

// layouts make point i of n.
var layouts = map[string]func(r *rand.Rand, i, n int) [3]float64{
	"uniform":  func(r *rand.Rand, _, _ int) [3]float64 { return [3]float64{9 * r.Float64(), 9 * r.Float64()} },
	"pixels":   func(r *rand.Rand, _, _ int) [3]float64 { return [3]float64{float64(r.IntN(9)), float64(r.IntN(9))} },
	"one":      func(*rand.Rand, int, int) [3]float64 { return [3]float64{3, 4} },
	"upright":  func(r *rand.Rand, _, n int) [3]float64 { return [3]float64{1, float64(r.IntN(3 * n))} },
	"diagonal": func(_ *rand.Rand, i, _ int) [3]float64 { return [3]float64{float64(i), float64(-2 * i)} },
	"grid": func(_ *rand.Rand, i, n int) [3]float64 {
		side := int(math.Sqrt(float64(n)))
		return [3]float64{float64(i % side), float64(i / side)}
	},
	"rounded grid": func(_ *rand.Rand, i, n int) [3]float64 {
		side := int(math.Sqrt(float64(n)))
		return [3]float64{float64(i%side) / 3, float64(i/side) / 3}
	},
	"rounded line": func(_ *rand.Rand, i, _ int) [3]float64 { return [3]float64{float64(i) / 3, float64(i) / 7} },
	"circle": func(_ *rand.Rand, i, n int) [3]float64 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
		return [3]float64{5 * cos, 5 * sin}
	},
	"all scales": func(r *rand.Rand, _, _ int) [3]float64 {
		return [3]float64{math.Ldexp(r.Float64(), r.IntN(600)-300), math.Ldexp(r.Float64(), r.IntN(600)-300)}
	},
	"voxels": func(r *rand.Rand, _, _ int) [3]float64 {
		return [3]float64{float64(r.IntN(5)), float64(r.IntN(5)), float64(r.IntN(5))}
	},
}

func pointsOf(layout string, n int) []Point {
	r, points := rand.New(rand.NewPCG(1, uint64(n))), make([]Point, n)
	for i := range points {
		points[i] = Point{layouts[layout](r, i, n), int32(i)}
	}
	return points
}

func ordered(u, v int32, directed bool) pair {
	if directed {
		return pair{u, v}
	}
	return pair{min(u, v), max(u, v)}
}

func joined(t *testing.T, points []Point, rule Rule) map[pair]bool {
	t.Helper()
	rule.MaxEdges = 1 << 20
	edges, err := Join(t.Context(), slices.Clone(points), rule)
	if err != nil {
		t.Fatal(err)
	}
	set := make(map[pair]bool)
	for _, e := range slices.Concat(edges...) {
		p := ordered(e.From, e.To, rule.Directed)
		if set[p] || e.From == e.To {
			t.Fatalf("%v is a loop or a repeat", p)
		}
		set[p] = true
	}
	return set
}

func TestNearestAndRadiusAgainstSorting(t *testing.T) {
	inf := math.Inf(1)
	for layout := range layouts {
		for _, n := range []int{1, 2, 5, 150} {
			points := pointsOf(layout, n)
			for _, rule := range []Rule{
				{Method: Radius, K: n, Reach: 0}, {Method: Radius, K: n, Reach: 2}, {Method: Nearest, K: 1, Reach: inf},
				{Method: Nearest, K: 6, Reach: inf}, {Method: Nearest, K: 6, Reach: 1}, {Method: Nearest, K: 3, Reach: inf, Directed: true},
			} {
				want := make(map[pair]bool)
				for i, p := range points {
					others := slices.Delete(slices.Clone(points), i, i+1)
					slices.SortStableFunc(others, func(a, b Point) int { return cmp.Compare(squaredDistance(&p, &a), squaredDistance(&p, &b)) })
					for _, q := range others[:min(rule.K, n-1)] {
						if squaredDistance(&p, &q) <= rule.Reach*rule.Reach {
							want[ordered(p.Vertex, q.Vertex, rule.Directed)] = true
						}
					}
				}
				if got := joined(t, points, rule); !maps.Equal(got, want) {
					t.Errorf("%d points, %s, %+v: %d edges, want %d others", n, layout, rule, len(got), len(want))
				}
			}
		}
	}
}

// product returns, in exact arithmetic, the cross or else the dot product of b-a and d-c.
func product(cross bool, a, b, c, d Point) *big.Float {
	exact := func() *big.Float { return new(big.Float).SetPrec(4000) }
	diff := func(p, q Point, axis int) *big.Float {
		return exact().Sub(big.NewFloat(q.At[axis]), big.NewFloat(p.At[axis]))
	}
	if cross {
		return exact().Sub(exact().Mul(diff(a, b, 0), diff(c, d, 1)), exact().Mul(diff(a, b, 1), diff(c, d, 0)))
	}
	return exact().Add(exact().Mul(diff(a, b, 0), diff(c, d, 0)), exact().Mul(diff(a, b, 1), diff(c, d, 1)))
}

// hasEmptyCircle reports whether some circle through a and b has no point inside, and whether
// all other points are on one side of their line or on it. The circles through a and b are
// ordered by the cotangent of the angle under which their points see the two.
func hasEmptyCircle(points []Point, a, b Point) (empty, onHull bool) {
	var dots, crosses [2]*big.Float // of the point with the widest angle on each side
	times := func(x, y *big.Float) *big.Float { return new(big.Float).Mul(x, y) }
	for _, p := range points {
		dot, cross := product(false, p, a, p, b), product(true, p, a, p, b)
		if cross.Sign() == 0 {
			if dot.Sign() < 0 {
				return false, false
			}
			continue
		}
		side := (cross.Sign() + 1) / 2
		cross.Abs(cross)
		if dots[side] == nil || times(dot, crosses[side]).Cmp(times(dots[side], cross)) < 0 {
			dots[side], crosses[side] = dot, cross
		}
	}
	if dots[0] == nil || dots[1] == nil {
		return true, true
	}
	return new(big.Float).Add(times(dots[0], crosses[1]), times(dots[1], crosses[0])).Sign() >= 0, false
}

// A set of edges is a Delaunay triangulation if each has an empty circle, none cross, and
// there are as many as Euler's formula asks for.
func TestDelaunayByItsDefinition(t *testing.T) {
	for layout := range layouts {
		for _, n := range []int{2, 3, 4, 5, 7, 12, 45} {
			if layout == "voxels" {
				continue
			}
			points := pointsOf(layout, n)
			got := joined(t, points, Rule{Reach: math.Inf(1)})
			first := func(v int32) int32 {
				return int32(slices.IndexFunc(points, func(p Point) bool { return p.At == points[v].At }))
			}
			var edges [][2]Point
			places, hull := 0, 0
			for v := range int32(n) {
				if first(v) == v {
					places++
				}
				for u := range v {
					if want := first(u) == first(v) || got[ordered(first(u), first(v), false)]; got[pair{u, v}] != want {
						t.Fatalf("%d points, %s: %d and %d are not joined as their places are", n, layout, u, v)
					}
					if got[pair{u, v}] && first(u) == u && first(v) == v {
						edges = append(edges, [2]Point{points[u], points[v]})
					}
				}
			}
			parts := func(e, f [2]Point) bool {
				return product(true, e[0], e[1], e[0], f[0]).Sign()*product(true, e[0], e[1], e[0], f[1]).Sign() < 0
			}
			for i, e := range edges {
				empty, onHull := hasEmptyCircle(points, e[0], e[1])
				if !empty || slices.ContainsFunc(edges[:i], func(f [2]Point) bool { return parts(e, f) && parts(f, e) }) {
					t.Fatalf("%d points, %s: %v has no empty circle, or crosses another edge", n, layout, e)
				}
				if onHull {
					hull++
				}
			}
			want := 3*places - 3 - hull
			if !slices.ContainsFunc(points, func(p Point) bool {
				return len(edges) > 0 && product(true, edges[0][0], edges[0][1], edges[0][0], p).Sign() != 0
			}) {
				want = places - 1
			}
			if len(edges) != want {
				t.Errorf("%d points, %s: %d edges, want %d", n, layout, len(edges), want)
			}
		}
	}
}

func TestDecimalsAreExact(t *testing.T) {
	var points []Point
	for i := range 50 {
		points = append(points, Point{[3]float64{float64(i) / 10, 7.25}, int32(i)})
	}
	for _, rule := range []Rule{{Method: Radius, Reach: 0.1}, {Method: Delaunay, Reach: 0.1}, {Method: Nearest, K: 1, Reach: 1}} {
		if got := joined(t, points, rule); len(got) != 49 {
			t.Errorf("%+v: %d edges among 50 points that are 0.1 apart", rule, len(got))
		}
	}
}

func TestTooManyEdgesAndCancelling(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, text := range []string{"delaunay", "radius:1", "nearest:4000"} {
		rule, _ := ParseRule(text)
		if _, err := Join(cancelled, pointsOf("uniform", 5000), rule); err == nil {
			t.Errorf("%s: cancelling gave no error", text)
		}
		rule.MaxEdges = 1e6
		if _, err := Join(t.Context(), pointsOf("one", 5000), rule); err == nil {
			t.Errorf("%s: too many edges gave no error", text)
		}
	}
}

func BenchmarkJoin(b *testing.B) {
	const n = 200000
	for _, layout := range []string{"uniform", "grid", "rounded grid", "rounded line", "circle"} {
		for _, text := range []string{"delaunay", "nearest:6", "radius:0.025"} {
			rule, _ := ParseRule(text)
			points := pointsOf(layout, n)
			if layout == "circle" && rule.Method == Radius {
				continue
			}
			b.Run(fmt.Sprint(layout, "/", text), func(b *testing.B) {
				for b.Loop() {
					if _, err := Join(b.Context(), slices.Clone(points), rule); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
