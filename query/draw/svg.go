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
	gridWidth := float64(p.Columns) * p.width
	heading, width, top := picture.Heading(p.Title, p.legend, gridWidth, margin)
	rows := (len(p.figures) + p.Columns - 1) / p.Columns
	var b strings.Builder
	b.WriteString(heading)
	for i, fig := range p.figures {
		at := p.centre(i)
		fmt.Fprintf(&b, `<g class="picture" transform="translate(%s %s)"><title>%v</title>%s%s</g>`+"\n",
			n(margin+(width-gridWidth)/2+at.X), n(margin+top+at.Y+4), p.Pictures[i].Form,
			picture.SVG(p.artist.Marks(fig)), picture.SVG(p.captions(i)))
	}
	_, err = io.WriteString(w, picture.Page(width+2*margin, top+float64(rows)*p.height+2*margin, b.String()))
	return err
}
