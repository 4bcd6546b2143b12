package picture

import (
	"math"
	"slices"
	"strconv"
)

// The inks. All but the greys are from the palette of Okabe and Ito, "Color
// Universal Design" (2008), which readers with any common colour blindness
// can tell apart.
const (
	Ink       = "#222222"
	Faint     = "#666666"
	Paper     = "#ffffff"
	grey      = "#bbbbbb"
	orange    = "#e69f00"
	sky       = "#56b4e9"
	green     = "#009e73"
	yellow    = "#f0e442"
	blue      = "#0072b2"
	vermilion = "#d55e00"
	purple    = "#cc79a7"
)

// edgeStyles is how many edge colours can be told apart without numerals.
const edgeStyles = 4

// A VertexStyle is the look of a vertex colour. Its shape or its numeral
// tells it from the others without the help of its fill.
type VertexStyle struct {
	Fill    string
	Shape   string // as Graphviz names it
	Numeral string

	corners int     // 0 for a circle
	radius  float64 // of the circle through the corners
	turn    float64 // of the first corner from the top, in steps between corners
}

// An EdgeStyle is the look of an edge colour. Its dashes or its numeral tell
// it from the others without the help of its stroke.
type EdgeStyle struct {
	Stroke  string
	Dash    []float64 // lengths on and off; nil is solid
	Numeral string
}

// VertexStyle returns the look of a vertex colour.
func (a *Artist) VertexStyle(colour uint16) VertexStyle {
	styles := [...]VertexStyle{
		{Fill: sky, Shape: "circle", radius: 8},
		{Fill: orange, Shape: "square", corners: 4, radius: 10, turn: 0.5},
		{Fill: green, Shape: "triangle", corners: 3, radius: 10.5},
		{Fill: yellow, Shape: "diamond", corners: 4, radius: 10},
		{Fill: purple, Shape: "invtriangle", corners: 3, radius: 10.5, turn: 0.5},
		{Fill: blue, Shape: "pentagon", corners: 5, radius: 9.5},
		{Fill: vermilion, Shape: "star", corners: 10, radius: 11},
	}
	if len(a.VertexLabels) <= len(styles) {
		return styles[colour]
	}
	pale := [...]string{sky, orange, yellow, purple, grey, Paper} // numerals show on these
	return VertexStyle{Fill: pale[int(colour)%len(pale)], Shape: "circle", Numeral: strconv.Itoa(int(colour)), radius: 10}
}

// EdgeStyle returns the look of an edge colour, which counts from 1.
func (a *Artist) EdgeStyle(colour uint16) EdgeStyle {
	styles := [edgeStyles]EdgeStyle{
		{Stroke: Ink},
		{Stroke: vermilion, Dash: []float64{4.5, 2.5}},
		{Stroke: blue, Dash: []float64{1.5, 2}},
		{Stroke: green, Dash: []float64{7, 2, 1.5, 2}},
	}
	i := int(colour) - 1
	if len(a.EdgeLabels) > len(styles) {
		return EdgeStyle{Stroke: styles[i%len(styles)].Stroke, Numeral: strconv.Itoa(int(colour))}
	}
	// Readers of signed networks expect positive edges solid and negative ones dashed.
	signs := []string{"+", "-", "0"}
	if !slices.ContainsFunc(a.EdgeLabels, func(label string) bool { return !slices.Contains(signs, label) }) {
		i = slices.Index(signs, a.EdgeLabels[i])
	}
	return styles[i]
}

// outline returns the corners of the shape about a centre, or nil for a circle.
func (s VertexStyle) outline(centre Point) []Point {
	var corners []Point
	for i := range s.corners {
		r := s.radius
		if s.Shape == "star" && i%2 == 1 {
			r /= 2
		}
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) + s.turn) / float64(s.corners))
		corners = append(corners, centre.plus(Point{sin, -cos}.times(r)))
	}
	return corners
}
