package draw

import (
	"context"
	"fmt"
	"io"
	"strings"

	"orbitcat/query/internal/picture"
)

// WriteSVG writes the sheet as an SVG file on a white ground. Each picture is
// a group of class "picture" whose title is its form.
func (s Sheet) WriteSVG(ctx context.Context, w io.Writer) error {
	p, err := s.plan(ctx)
	if err != nil {
		return err
	}
	const margin = 16
	n := picture.Number
	keys, width, top := p.flowLegend()
	gridWidth := float64(p.Columns) * p.width
	width = max(width, gridWidth)
	rows := (len(p.figures) + p.Columns - 1) / p.Columns
	pageWidth, pageHeight := n(width+2*margin), n(top+float64(rows)*p.height+2*margin)

	var b strings.Builder
	b.WriteString(`<?xml version="1.0" encoding="UTF-8"?>` + "\n")
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="0 0 %[1]s %[2]s" font-family="%s" stroke-linejoin="round">`+"\n",
		pageWidth, pageHeight, picture.Font)
	fmt.Fprintf(&b, `<rect width="%s" height="%s" fill="%s"/>`+"\n", pageWidth, pageHeight, picture.Paper)
	if p.Title != "" {
		fmt.Fprintf(&b, `<text x="%d" y="%d" font-size="%d" font-weight="bold" fill="%s">%s</text>`+"\n",
			margin, margin+titleSize, titleSize, picture.Ink, picture.EscapeXML(p.Title))
	}
	for i, key := range p.legend {
		fmt.Fprintf(&b, `<g class="key" transform="translate(%s %s)">%s<text x="%d" y="4.5" font-size="%d" fill="%s">%s</text></g>`+"\n",
			n(margin+keys[i].X), n(margin+keys[i].Y), picture.SVG(key.Marks),
			picture.KeyWidth/2+4, captionSize, picture.Ink, picture.EscapeXML(key.Label))
	}
	if top > 0 {
		fmt.Fprintf(&b, `<path d="M%d %sh%s" stroke="#cccccc" stroke-width="0.6"/>`+"\n", margin, n(margin+top-9), n(width))
	}
	for i, fig := range p.figures {
		at := p.centre(i)
		fmt.Fprintf(&b, `<g class="picture" transform="translate(%s %s)"><title>%v</title>%s%s</g>`+"\n",
			n(margin+(width-gridWidth)/2+at.X), n(margin+top+at.Y+4), p.Pictures[i].Form,
			picture.SVG(p.artist.Marks(fig)), picture.SVG(p.captions(i)))
	}
	b.WriteString("</svg>\n")
	_, err = io.WriteString(w, b.String())
	return err
}
