package picture

import (
	"fmt"
	"math"
	"strings"
)

// The heights of text, in pixels.
const (
	TitleSize = 15
	LabelSize = 13
)

// Page returns an SVG file with some elements on a white ground.
func Page(width, height float64, elements string) string {
	return fmt.Sprintf(`<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="0 0 %[1]s %[2]s" font-family="%s" stroke-linejoin="round">
<rect width="%[1]s" height="%[2]s" fill="%[4]s"/>
%s</svg>
`, Number(width), Number(height), Font, Paper, elements)
}

// FlowLegend breaks a legend into lines under a title, for a body of some width. It returns
// the centre of each key's marks, and the size of title and legend together.
func FlowLegend(title string, legend []Key, bodyWidth float64) (centres []Point, width, height float64) {
	if title != "" {
		width, height = 1.08*TextWidth(title, TitleSize), 28 // the title is bold
	}
	limit := max(width, bodyWidth, 260)
	var x float64
	for i, key := range legend {
		w := KeyWidth + 4 + TextWidth(key.Label, LabelSize)
		if i == 0 || x+w > limit {
			x, height = 0, height+KeyHeight+2
		}
		centres = append(centres, Point{X: x + KeyWidth/2, Y: height - KeyHeight/2})
		width = max(width, x+w)
		x += w + 14
	}
	if height > 0 {
		height += 16
	}
	return centres, width, height
}

// Heading returns the SVG elements of a title and a legend above a body of some width, within
// a margin. It also returns the width of the whole, and the height of the heading.
func Heading(title string, legend []Key, bodyWidth, margin float64) (elements string, width, height float64) {
	centres, width, height := FlowLegend(title, legend, bodyWidth)
	width = max(width, bodyWidth)
	var b strings.Builder
	if title != "" {
		fmt.Fprintf(&b, `<text x="%v" y="%v" font-size="%d" font-weight="bold" fill="%s">%s</text>`+"\n", margin, margin+TitleSize, TitleSize, Ink, EscapeXML(title))
	}
	for i, key := range legend {
		fmt.Fprintf(&b, `<g class="key" transform="translate(%s %s)">%s<text x="%d" y="4.5" font-size="%d" fill="%s">%s</text></g>`+"\n",
			Number(margin+centres[i].X), Number(margin+centres[i].Y), SVG(key.Marks), KeyWidth/2+4, LabelSize, Ink, EscapeXML(key.Label))
	}
	if height > 0 {
		fmt.Fprintf(&b, `<path d="M%v %sh%s" stroke="#cccccc" stroke-width="0.6"/>`+"\n", margin, Number(margin+height-9), Number(width))
	}
	return b.String(), width, height
}

// TextWidth errs on the wide side, as the reader's fonts are unknown.
func TextWidth(text string, size float64) float64 {
	var ems float64
	for _, r := range text {
		switch {
		case r >= 0x2e80, r == 'm', r == 'M', r == 'W', r == '@', r == '%': // from 0x2e80: East Asian scripts, emoji
			ems++
		case r >= 'A' && r <= 'Z', r == 'w', r == '&', r > 0x7f:
			ems += 0.76
		case r == ' ', r == ',', r == '.', r == '\'', r == 'i', r == 'l', r == 't':
			ems += 0.32
		default:
			ems += 0.58
		}
	}
	return math.Ceil(ems*size + 1e-6)
}
