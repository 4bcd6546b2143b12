package draw

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

	"orbitcat/query/internal/picture"
)

// WriteTikZ writes the sheet as LaTeX to \input in a document that loads the
// package tikz. Each picture and key is a tikzpicture of its own, so a sheet
// breaks across lines and pages as text does, and Columns, if set, only
// forces more breaks.
func (s Sheet) WriteTikZ(ctx context.Context, w io.Writer) error {
	p, err := s.plan(ctx)
	if err != nil {
		return err
	}
	var b strings.Builder
	b.WriteString("% To \\input in a document with \\usepackage{tikz}.\n\\begingroup\\par\\raggedright\\sffamily\n")
	if p.Title != "" {
		fmt.Fprintf(&b, "\\noindent\\textbf{%s}\\par\\smallskip\n", escapeTeX(p.Title))
	}
	for _, key := range p.legend {
		b.WriteString("\\mbox{")
		tikzPicture(&b, key.Marks, picture.KeyWidth, picture.KeyHeight/2, picture.KeyHeight/2)
		fmt.Fprintf(&b, "\\,%s}\\quad\n", escapeTeX(key.Label))
	}
	b.WriteString("\\par\\medskip\n")
	for i, fig := range p.figures {
		fmt.Fprintf(&b, "%% %v\n", p.Pictures[i].Form)
		tikzPicture(&b, append(p.artist.Marks(fig), p.captions(i)...), p.width, p.side/2, p.height-p.side/2)
		if s.Columns > 0 && (i+1)%s.Columns == 0 {
			b.WriteString("\\par\n")
		} else {
			b.WriteString("\\allowbreak\n")
		}
	}
	b.WriteString("\\par\\endgroup\n")
	_, err = io.WriteString(w, b.String())
	return err
}

// tikzPicture writes marks in a box that reaches above and below the origin.
func tikzPicture(b *strings.Builder, marks []picture.Mark, width, above, below float64) {
	const pixel = 0.52 // in points; four directed pictures of order 4 then fit on an article's line
	n := picture.Number
	fmt.Fprintf(b, "\\begin{tikzpicture}[x=%vpt,y=-%[1]vpt,line join=round,baseline=-0.6ex]\n", pixel)
	fmt.Fprintf(b, "\\useasboundingbox (%s,%s) rectangle (%s,%s);\n", n(-width/2), n(-above), n(width/2), n(below))
	for _, m := range marks {
		points := make([]string, len(m.Points))
		for i, p := range m.Points {
			points[i] = "(" + n(p.X) + "," + n(p.Y) + ")"
		}
		if m.Text != "" {
			fmt.Fprintf(b, "\\node[text=%s,scale=%.2f] at %s {%s};\n", tikzColour(m.Fill), m.Size*pixel/10, points[0], escapeTeX(m.Text))
			continue
		}
		var options []string
		if m.Fill != "" {
			options = append(options, "fill="+tikzColour(m.Fill))
		}
		if m.Stroke != "" {
			options = append(options, "draw="+tikzColour(m.Stroke), "line width="+n(m.Width*pixel)+"pt")
		}
		if m.Dash != nil {
			pattern := "dash pattern="
			for i, d := range m.Dash {
				pattern += [2]string{" on ", " off "}[i%2] + n(d*pixel) + "pt"
			}
			options = append(options, pattern)
		}
		path := strings.Join(points, " -- ")
		if len(points) == 1 {
			path += " circle[radius=" + n(m.Size*pixel) + "pt]"
		} else if len(points) > 2 {
			path += " -- cycle"
		}
		fmt.Fprintf(b, "\\path[%s] %s;\n", strings.Join(options, ","), path)
	}
	b.WriteString("\\end{tikzpicture}")
}

// tikzColour turns one of package picture's inks, "#rrggbb", into xcolor's notation.
func tikzColour(ink string) string {
	rgb, _ := strconv.ParseUint(ink[1:], 16, 32)
	return fmt.Sprintf("{rgb,255:red,%d;green,%d;blue,%d}", rgb>>16, rgb>>8&0xff, rgb&0xff)
}

// escapeTeX makes text print as itself.
func escapeTeX(text string) string {
	var b strings.Builder
	for _, r := range picture.Printable(text) {
		switch r {
		case '#', '$', '%', '&', '_', '{', '}':
			b.WriteString(`\` + string(r))
		case '\\':
			b.WriteString(`\textbackslash{}`)
		case '^':
			b.WriteString(`\textasciicircum{}`)
		case '~':
			b.WriteString(`\textasciitilde{}`)
		case '<':
			b.WriteString(`\textless{}`)
		case '>':
			b.WriteString(`\textgreater{}`)
		case '|':
			b.WriteString(`\textbar{}`)
		case '"': // babel makes it a command in several languages
			b.WriteString(`\texttt{\char34}`)
		case '-', '`', '\'': // these would join their neighbours in ligatures
			b.WriteString(`\mbox{` + string(r) + `}`)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
