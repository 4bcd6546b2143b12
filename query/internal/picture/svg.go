package picture

import (
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Font is the value of font-family for all text in pictures.
const Font = "Helvetica, Arial, sans-serif"

// Number formats a length to a tenth of a pixel.
func Number(x float64) string {
	// The nudge settles exact halves one way on every processor, and adding
	// zero turns -0 into 0.
	return strconv.FormatFloat(math.Round(x*10+tie)/10+0, 'f', -1, 64)
}

// Printable replaces what no output format can show: control characters by
// spaces, and bytes that are not UTF-8 by the replacement character.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r):
			return ' '
		case r == 0xfffe || r == 0xffff: // XML forbids these
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// EscapeXML makes text safe as the content or an attribute of an element.
func EscapeXML(text string) string { return html.EscapeString(Printable(text)) }

// SVG returns the mark as an SVG element. It uses no markers, styles or
// references, which programs that prepare figures for print often mishandle.
func (m Mark) SVG() string {
	var b strings.Builder
	p := m.Points[0]
	switch {
	case m.Text != "":
		return fmt.Sprintf(`<text x="%s" y="%s" font-size="%s" text-anchor="middle" fill="%s">%s</text>`,
			Number(p.X), Number(p.Y+0.35*m.Size), Number(m.Size), m.Fill, EscapeXML(m.Text))
	case len(m.Points) == 1:
		b.WriteString(`<circle cx="` + Number(p.X) + `" cy="` + Number(p.Y) + `" r="` + Number(m.Size) + `"`)
	default:
		b.WriteString(`<path d="M` + Number(p.X) + " " + Number(p.Y))
		for _, q := range m.Points[1:] {
			b.WriteString("L" + Number(q.X) + " " + Number(q.Y))
		}
		if len(m.Points) > 2 {
			b.WriteString("Z")
		}
		b.WriteString(`"`)
	}
	if m.Fill == "" {
		m.Fill = "none"
	}
	b.WriteString(` fill="` + m.Fill + `"`)
	if m.Stroke != "" {
		b.WriteString(` stroke="` + m.Stroke + `" stroke-width="` + Number(m.Width) + `"`)
	}
	if m.Dash != nil {
		lengths := make([]string, len(m.Dash))
		for i, d := range m.Dash {
			lengths[i] = Number(d)
		}
		b.WriteString(` stroke-dasharray="` + strings.Join(lengths, " ") + `"`)
	}
	return b.String() + "/>"
}

// SVG returns the marks as SVG elements.
func SVG(marks []Mark) string {
	var b strings.Builder
	for _, m := range marks {
		b.WriteString(m.SVG())
	}
	return b.String()
}
