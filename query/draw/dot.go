package draw

import (
	"context"
	"fmt"
	"io"
	"strings"

	"orbitcat/query/internal/picture"
)

// WriteDOT writes the sheet as one graph for Graphviz, with every position
// pinned. Picture i is the subgraph "picture_i", and vertex v of its form is
// the node "pi_v".
func (s Sheet) WriteDOT(ctx context.Context, w io.Writer) error {
	p, err := s.plan(ctx)
	if err != nil {
		return err
	}
	d := &dotWriter{artist: &p.artist}
	if s.Type.Directed {
		d.WriteString("di")
	}
	d.WriteString("graph sheet {\n\tgraph [layout=neato, inputscale=72, splines=line, outputorder=edgesfirst, pad=0.2];\n")
	fmt.Fprintf(d, "\tnode [fontname=Helvetica, fontsize=10, fixedsize=true, width=0.25, height=0.25, style=filled, color=%q, label=\"\"];\n", picture.Ink)
	d.WriteString("\tedge [fontname=Helvetica, fontsize=9, penwidth=1.4, arrowsize=0.65];\n")
	keys, _, top := picture.FlowLegend(p.Title, p.legend, float64(p.Columns)*p.width)
	if p.Title != "" {
		d.text("title", picture.Point{X: picture.TextWidth(p.Title, titleSize) / 2, Y: titleSize}, p.Title, titleSize)
	}
	d.WriteString("\tsubgraph legend {\n")
	for i, key := range p.legend {
		d.key(fmt.Sprint("key", i), keys[i], key)
	}
	d.WriteString("\t}\n")
	for i, fig := range p.figures {
		centre := p.centre(i)
		centre.Y += top
		fmt.Fprintf(d, "\tsubgraph picture_%d { // %v\n", i, p.Pictures[i].Form)
		d.figure(fmt.Sprintf("p%d_", i), centre, fig)
		for k, m := range p.captions(i) {
			d.text(fmt.Sprintf("caption%d_%d", i, k), shift(centre, 0, m.Points[0].Y), m.Text, m.Size)
		}
		d.WriteString("\t}\n")
	}
	d.WriteString("}\n")
	_, err = io.WriteString(w, d.String())
	return err
}

type dotWriter struct {
	strings.Builder
	artist *picture.Artist
}

func shift(p picture.Point, x, y float64) picture.Point { return picture.Point{X: p.X + x, Y: p.Y + y} }

func (d *dotWriter) figure(prefix string, centre picture.Point, fig picture.Figure) {
	name := func(v int) string { return fmt.Sprint(prefix, v) }
	for i, v := range fig.Vertices {
		d.node(name(i), shift(centre, v.At.X, v.At.Y), d.vertexLook(v.Colour)+dotVertexRole(v.Role))
	}
	for _, l := range fig.Links {
		if l.Out != 0 {
			d.edge(name(l.U), name(l.V), d.edgeLook(l.Out)+dotEdgeRole(l.Role))
		}
		if l.In != 0 && d.artist.Directed {
			d.edge(name(l.V), name(l.U), d.edgeLook(l.In)+dotEdgeRole(l.Role))
		}
	}
}

func (d *dotWriter) key(name string, at picture.Point, key picture.Key) {
	const half = picture.KeyWidth / 2
	switch {
	case key.Edge:
		d.node(name+"_from", shift(at, -half, 0), "shape=point, width=0, height=0, style=invis")
		d.node(name+"_to", shift(at, half, 0), "shape=point, width=0, height=0, style=invis")
		look := "dir=none" + dotEdgeRole(key.Role)
		if key.Role == picture.Plain {
			look = d.edgeLook(key.Colour)
		}
		d.edge(name+"_from", name+"_to", look)
	case key.Role == picture.Plain:
		d.node(name, at, d.vertexLook(key.Colour))
	default:
		d.node(name, at, "shape=circle, fillcolor=white"+dotVertexRole(key.Role))
	}
	d.text(name+"_label", shift(at, half+4+picture.TextWidth(key.Label, captionSize)/2, 0), key.Label, captionSize)
}

func (d *dotWriter) node(name string, at picture.Point, look string) {
	fmt.Fprintf(d, "\t\t%s [pos=\"%s,%s!\", %s];\n", name, picture.Number(at.X), picture.Number(-at.Y), look)
}

func (d *dotWriter) text(name string, at picture.Point, text string, size float64) {
	// Graphviz reads escapes such as \N and entities such as &lt; in any label.
	escaped := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;").Replace(picture.Printable(text))
	d.node(name, at, fmt.Sprintf(`shape=plain, style="", fixedsize=false, fontsize=%v, label="%s"`, size, escaped))
}

func (d *dotWriter) edge(from, to, look string) {
	operator := "--"
	if d.artist.Directed {
		operator = "->"
	}
	fmt.Fprintf(d, "\t\t%s %s %s [%s];\n", from, operator, to, look)
}

func (d *dotWriter) vertexLook(colour uint16) string {
	s := d.artist.VertexStyle(colour)
	look := fmt.Sprintf("shape=%s, fillcolor=%q", s.Shape, s.Fill)
	if s.Numeral != "" {
		look += fmt.Sprintf(", fixedsize=shape, label=%q, fontcolor=%q", s.Numeral, s.NumeralInk)
	}
	return look
}

func (d *dotWriter) edgeLook(colour uint16) string {
	s := d.artist.EdgeStyle(colour)
	look := fmt.Sprintf("color=%q", s.Stroke)
	switch {
	case s.Numeral != "":
		look += fmt.Sprintf(", label=%q", s.Numeral)
	case len(s.Dash) > 2: // Graphviz has no dash-dot line
		look += ", style=dashed, label=" + fmt.Sprint(colour)
	case s.Dash != nil && s.Dash[0] < s.Dash[1]:
		look += ", style=dotted"
	case s.Dash != nil:
		look += ", style=dashed"
	}
	return look
}

func dotVertexRole(r picture.Role) string {
	return [...]string{picture.Root: ", peripheries=2, penwidth=1.8", picture.Twin: `, peripheries=2, style="filled,dashed"`}[r]
}

func dotEdgeRole(r picture.Role) string {
	return [...]string{picture.Root: ", penwidth=4.5", picture.Twin: ", penwidth=2.8"}[r]
}
