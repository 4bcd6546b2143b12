package picture

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"orbitcat/catalogue/graphlet"
)

func artist(directed bool, vertexColours, edgeColours int) *Artist {
	return &Artist{Directed: directed, VertexLabels: make([]string, vertexColours), EdgeLabels: make([]string, edgeColours)}
}

func randomForm(random *rand.Rand, a *Artist, order int) graphlet.Form {
	f, density := make(graphlet.Form, graphlet.FormLen(order, a.Directed)), random.Float64()
	for i := range f {
		if random.Float64() < density {
			f[i] = uint16(1 + random.IntN(len(a.EdgeLabels)))
		}
	}
	for v := range order {
		f[graphlet.Index(v, v, a.Directed)] = uint16(random.IntN(len(a.VertexLabels)))
	}
	return f
}

func TestFiguresShowTheirFormsClearly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, a := range []*Artist{artist(false, 1, 1), artist(true, 3, 2), artist(true, 12, 6)} {
		for i := range 160 {
			order := 1 + i%graphlet.MaxOrder
			f := randomForm(random, a, order)
			fig := a.Lay(f, graphlet.VertexOrbit)
			shown := make(graphlet.Form, len(f))
			for v, vertex := range fig.Vertices {
				shown[graphlet.Index(v, v, a.Directed)] = vertex.Colour
				for _, other := range fig.Vertices[:v] {
					if vertex.At.minus(other.At).length() < 2*ringRadius {
						t.Errorf("%v: two vertices touch", f)
					}
				}
			}
			for _, l := range fig.Links {
				shown[graphlet.Index(l.U, l.V, a.Directed)], shown[graphlet.Index(l.V, l.U, a.Directed)] = l.Out, l.In
				for v, vertex := range fig.Vertices {
					if v != l.U && v != l.V && distance(vertex.At, fig.Vertices[l.U].At, fig.Vertices[l.V].At) < ringRadius {
						t.Errorf("%v: link %d-%d runs through vertex %d", f, l.U, l.V, v)
					}
				}
			}
			if !slices.Equal(shown, f) {
				t.Errorf("the figure of %v shows %v", f, shown)
			}
			for _, m := range a.Marks(fig) {
				radius := m.Size
				if m.Text != "" {
					radius /= 2 // a text's size is its height
				}
				for _, p := range m.Points {
					if !(max(math.Abs(p.X), math.Abs(p.Y))+radius <= a.Side(order)/2) {
						t.Errorf("%v: mark %+v leaves the picture", f, m)
					}
				}
			}
		}
	}
}

func TestAnyLabellingLooksTheSame(t *testing.T) {
	random, a := rand.New(rand.NewPCG(2, 2)), artist(true, 3, 2)
	look := func(f graphlet.Form) []string {
		var elements []string
		for _, m := range a.Marks(a.Lay(f, graphlet.Graphlet)) {
			elements = append(elements, m.SVG())
		}
		slices.Sort(elements)
		return elements
	}
	for i := range 100 {
		f := randomForm(random, a, 2+i%5)
		if g := f.Permute(true, random.Perm(2+i%5)); !slices.Equal(look(f), look(g)) {
			t.Errorf("%v and %v look different", f, g)
		}
	}
}

func TestTheRootsOrbitIsMarked(t *testing.T) {
	for _, c := range []struct {
		name string
		form graphlet.Form
		kind graphlet.Kind
		want []Role // of the vertices and then the links
	}{
		{"a path's end", graphlet.Form{0, 0, 0, 1, 1, 0}, graphlet.VertexOrbit, []Role{Root, Twin, Plain, Plain, Plain}},
		{"a path's middle", graphlet.Form{0, 1, 0, 1, 0, 0}, graphlet.VertexOrbit, []Role{Root, Plain, Plain, Plain, Plain}},
		{"ends of two colours", graphlet.Form{0, 0, 1, 1, 1, 0}, graphlet.VertexOrbit, []Role{Root, Plain, Plain, Plain, Plain}},
		{"a triangle's side", graphlet.Form{0, 1, 1, 1, 1, 0}, graphlet.EdgeOrbit, []Role{Plain, Plain, Plain, Root, Plain, Twin}},
		{"a graphlet", graphlet.Form{0, 1, 0}, graphlet.Graphlet, []Role{Plain, Plain, Plain}},
	} {
		fig := artist(false, 2, 1).Lay(c.form, c.kind)
		var got []Role
		for _, v := range fig.Vertices {
			got = append(got, v.Role)
		}
		for _, l := range fig.Links {
			got = append(got, l.Role)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: roles %v, want %v", c.name, got, c.want)
		}
	}
}

func TestMutualArcsLieApartAndPointTheRightWay(t *testing.T) {
	a := artist(true, 1, 2)
	fig := a.Lay(graphlet.Form{0, 1, 0, 2}, graphlet.Graphlet) // colour 1 from 0 to 1, colour 2 back
	tips := map[string]Point{}
	for _, m := range a.Marks(fig) {
		if len(m.Points) == 3 {
			tips[m.Fill] = m.Points[0]
		}
	}
	first, second := tips[a.EdgeStyle(1).Stroke], tips[a.EdgeStyle(2).Stroke]
	if first.minus(fig.Vertices[1].At).length() > ringRadius || second.minus(fig.Vertices[0].At).length() > ringRadius {
		t.Errorf("arrowheads at %v and %v, vertices %v", first, second, fig.Vertices)
	}
	if gap := math.Abs(first.X - second.X); gap < headWidth {
		t.Errorf("the arcs are %v apart", gap)
	}
}

func TestColoursDifferWithoutTheirInks(t *testing.T) {
	for n := 1; n <= 50; n++ {
		a, vertices, edges := artist(false, n, n), map[string]bool{}, map[string]bool{}
		for c := range uint16(n) {
			v, e := a.VertexStyle(c), a.EdgeStyle(c+1)
			vertices[fmt.Sprint(v.outline(Point{}), v.Numeral)], edges[fmt.Sprint(e.Dash, e.Numeral)] = true, true
		}
		if len(vertices) != n || len(edges) != n {
			t.Errorf("%d colours have %d vertex looks and %d edge looks in grey", n, len(vertices), len(edges))
		}
	}
}

func TestColoursOnASheetDifferWithoutTheirNumerals(t *testing.T) {
	for _, test := range []struct{ colours, step int }{{8, 1}, {17, 1}, {24, 1}, {3000, 168}} {
		a, fig := artist(false, test.colours, test.colours), Figure{}
		for c := 0; c < test.colours; c += test.step {
			fig.Vertices, fig.Links = append(fig.Vertices, Vertex{Colour: uint16(c)}), append(fig.Links, Link{Out: uint16(c + 1)})
		}
		a.Distinguish([]Figure{fig})
		fills, lines := map[string]bool{}, map[string]bool{}
		for _, v := range fig.Vertices {
			e := a.EdgeStyle(v.Colour + 1)
			fills[a.VertexStyle(v.Colour).Fill], lines[fmt.Sprint(e.Stroke, e.Dash)] = true, true
		}
		if n := len(fig.Vertices); len(fills) != n || len(lines) != n {
			t.Errorf("%d of %d colours have %d fills and %d kinds of line", n, test.colours, len(fills), len(lines))
		}
	}
}

func TestPositiveEdgesAreSolid(t *testing.T) {
	a := &Artist{EdgeLabels: []string{"-", "+"}}
	if a.EdgeStyle(1).Dash == nil || a.EdgeStyle(2).Dash != nil {
		t.Errorf("negative: %+v, positive: %+v", a.EdgeStyle(1), a.EdgeStyle(2))
	}
}
