package picture

import (
	"maps"
	"math"
	"slices"
	"strconv"
)

// The inks. These, but for the greys, are from the palette of Okabe and Ito, "Color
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
	Fill                string
	Shape               string // as Graphviz names it
	Numeral, NumeralInk string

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
	roomy := [...]VertexStyle{
		{Shape: "circle", radius: 10},
		{Shape: "square", corners: 4, radius: 12, turn: 0.5},
		{Shape: "hexagon", corners: 6, radius: 11, turn: 0.5},
		{Shape: "diamond", corners: 4, radius: 12.5},
		{Shape: "pentagon", corners: 5, radius: 11.5},
	}
	i := rank(a.vertexRanks, colour, int(colour))
	s := roomy[i%len(roomy)]
	s.Fill, s.Numeral, s.NumeralInk = manyFills[i%len(manyFills)], strconv.Itoa(int(colour)), Ink
	if isDark(s.Fill) {
		s.NumeralInk = Paper
	}
	return s
}

// manyFills are for more than seven colours: the inks, and then lighter and darker ones. Their
// number has no factor in common with that of the shapes, so 120 colours have different looks.
var manyFills = [24]string{
	sky, orange, green, yellow, purple, vermilion, blue, grey, "#332288", Paper, "#999933", "#882255",
	"#ffccdd", "#663300", "#a6ead3", "#444444", "#bbaaff", "#aa33cc", "#ff8877", "#005544", "#ffd9a0", "#99dd44", "#d6ecff", "#22ccbb",
}

// isDark reports whether white shows better than black on a fill.
func isDark(fill string) bool {
	rgb, _ := strconv.ParseUint(fill[1:], 16, 32) // the fills are constants
	return 299*(rgb>>16)+587*(rgb>>8&255)+114*(rgb&255) < 125000
}

// Distinguish makes the colours of some figures look as different as they can. It matters only
// if the type has more colours than there are inks; otherwise a colour looks the same on every sheet.
func (a *Artist) Distinguish(figures []Figure) {
	vertex, edge := make(map[uint16]int), make(map[uint16]int)
	for _, fig := range figures {
		for _, v := range fig.Vertices {
			vertex[v.Colour] = 0
		}
		for _, l := range fig.Links {
			edge[l.Out], edge[l.In] = 0, 0
		}
	}
	delete(edge, 0)
	for _, ranks := range []map[uint16]int{vertex, edge} {
		for i, colour := range slices.Sorted(maps.Keys(ranks)) {
			ranks[colour] = i
		}
	}
	if len(a.VertexLabels) > len(manyFills) {
		a.vertexRanks = vertex
	}
	if len(a.EdgeLabels) > len(manyStrokes) {
		a.edgeRanks = edge
	}
}

// rank returns a colour's place in ranks, or else its own.
func rank(ranks map[uint16]int, colour uint16, own int) int {
	if i, ok := ranks[colour]; ok {
		return i
	}
	return own
}

// manyStrokes are for more than four edge colours, each with every pattern of dashes in turn.
var manyStrokes = [...]string{Ink, vermilion, blue, green, purple, orange, sky}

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
		i = rank(a.edgeRanks, colour, i)
		return EdgeStyle{Stroke: manyStrokes[i%len(manyStrokes)], Dash: styles[i/len(manyStrokes)%len(styles)].Dash, Numeral: strconv.Itoa(int(colour))}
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
