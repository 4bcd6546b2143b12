// Package spatial says which points are adjacent: those of an edge of the Delaunay
// triangulation, each point and its nearest neighbours, or those within a radius.
package spatial

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/adjacency"
	"orbitcat/query/host/internal/draft"
	"orbitcat/query/internal/bulk"
)

// MaxCoordinate bounds the size of a coordinate, so that squares stay finite.
const MaxCoordinate = 1e100

// A Point is a place, and the vertex that is there. In two dimensions At[2] is 0.
type Point struct {
	At     [3]float64
	Vertex int32
}

// A Method is a way to join points.
type Method int

// The methods.
const (
	Delaunay Method = iota
	Nearest
	Radius
)

// A Rule says which points to join.
type Rule struct {
	Method   Method
	K        int     // for Nearest
	Reach    float64 // the length of the longest edge; +Inf for any
	Directed bool    // Nearest gives an arc from each point that chose, and not one edge for a pair
	MaxEdges int     // more edges than this are an error
}

// ParseRule reads delaunay, nearest:K or radius:R.
func ParseRule(s string) (rule Rule, err error) {
	rule = Rule{Reach: math.Inf(1), MaxEdges: adjacency.MaxEdges}
	name, value, hasValue := strings.Cut(strings.ToLower(s), ":")
	valid := false
	switch name {
	case "delaunay":
		valid = !hasValue
	case "nearest":
		rule.Method = Nearest
		rule.K, err = strconv.Atoi(value)
		valid = err == nil && rule.K > 0
	case "radius":
		rule.Method = Radius
		rule.Reach, err = strconv.ParseFloat(value, 64)
		valid = err == nil && rule.Reach >= 0 && rule.Reach <= MaxCoordinate
	}
	if !valid {
		return rule, fmt.Errorf("--join takes delaunay, nearest:K with K from 1, or radius:R with R from 0, not %q", s)
	}
	return rule, nil
}

// Join returns, in several runs, the edges among points whose vertices are 0, 1, ... in
// order. It reorders and rescales the points. The time is O(n log n), plus that for the edges.
func Join(ctx context.Context, points []Point, rule Rule) ([][]draft.Edge, error) {
	reach, whole := toWholeNumbers(points, rule.Reach)
	out := &edgeList{squaredReach: reach * reach, left: rule.MaxEdges, step: 3*len(points) + 1}
	switch {
	case len(points) < 2:
	case rule.Method == Delaunay:
		joinDelaunay(ctx, points, whole, out)
	case rule.Method == Nearest:
		newTree(points).joinNearest(ctx, min(rule.K, len(points)-1), rule.Directed, out)
	default:
		newTree(points).joinWithin(ctx, 0, 0, out)
	}
	if out.overflowed {
		return nil, fmt.Errorf("joining the %d points gives more than %d edges, which is all that there is room for; "+
			"are many of them at one place, or is --join too wide?", len(points), rule.MaxEdges)
	}
	return append(out.full, out.run), ctx.Err()
}

// An edgeList gathers edges up to a limit, in runs that are never copied.
type edgeList struct {
	full         [][]draft.Edge
	run          []draft.Edge
	step         int // the length of a run
	left         int // of the limit
	overflowed   bool
	squaredReach float64
}

// fits reports whether there is room for n more edges.
func (l *edgeList) fits(n int) bool {
	l.overflowed = l.overflowed || n > l.left
	return !l.overflowed
}

func (l *edgeList) add(from, to int32) { l.addAll([]draft.Edge{{From: from, To: to}}) }

func (l *edgeList) addAll(edges []draft.Edge) {
	if !l.fits(len(edges)) {
		return
	}
	if len(edges) > cap(l.run)-len(l.run) {
		if len(l.run) > 0 {
			l.full = append(l.full, l.run)
		}
		l.run = bulk.Make[draft.Edge](max(l.step, len(edges)))[:0]
	}
	l.run, l.left = append(l.run, edges...), l.left-len(edges)
}

// squaredLength rounds each product, so that processors which could fuse it with
// the sum give the same result as the others.
func squaredLength(x, y, z float64) float64 { return float64(x*x) + float64(y*y) + float64(z*z) }

func squaredDistance(a, b *Point) float64 {
	return squaredLength(a.At[0]-b.At[0], a.At[1]-b.At[1], a.At[2]-b.At[2])
}

// toWholeNumbers multiplies the points and the reach by the least power of ten that
// makes all coordinates whole, and reports whether there is one. Decimals then mean
// what they say: 0.3 and 0.4 are 0.1 apart, which as binary fractions they are not.
func toWholeNumbers(points []Point, reach float64) (scaledReach float64, whole bool) {
	const maxScale, maxWhole = 1e15, 1e15
	scale, largest := 1.0, 0.0
	becomesWhole := func(x float64) bool { return math.RoundToEven(x*scale)/scale == x }
	for i := range points {
		for _, x := range &points[i].At {
			for scale <= maxScale && !becomesWhole(x) {
				scale *= 10
			}
			if size := math.Abs(x); size > largest {
				largest = size
			}
		}
		if scale > maxScale || largest*scale > maxWhole {
			return reach, false
		}
	}
	for i := range points {
		for axis, x := range &points[i].At {
			points[i].At[axis] = math.RoundToEven(x * scale)
		}
	}
	if becomesWhole(reach) {
		return math.RoundToEven(reach * scale), true
	}
	return reach * scale, true
}
