package contrast

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/picture"
)

// A Panel is a row in a picture.
type Panel struct {
	Row     Row
	Caption string // written above it, such as its number
}

// The measures of a picture, in pixels.
const (
	margin      = 16
	textSize    = 12
	smallSize   = 10.5
	axisWidth   = 56 // between a graphlet and its plot
	plotHeight  = 112
	headHeight  = 40 // above a plot
	footHeight  = 46 // below it
	panelGap    = 28
	leastColumn = 66 // the width of a group's points
)

// A page is a picture being written.
type page struct {
	strings.Builder
	*Result
	artist picture.Artist
	side   float64 // of a graphlet's square
	column float64
	height float64 // of a plot
}

// WriteSVG draws each panel's graphlet beside the values of all subjects, by group,
// under a legend. Each panel is a group of class "panel" whose title is its form.
func (res *Result) WriteSVG(w io.Writer, panels []Panel) error {
	g, groups := res.run.graphs[0], res.run.groups
	p := &page{Result: res, artist: picture.Artist{Directed: g.Directed(), VertexLabels: g.VertexLabels(), EdgeLabels: g.EdgeLabels()}}
	figures := make([]picture.Figure, len(panels))
	for i, panel := range panels {
		if err := res.run.layout.Type.Check(panel.Row.Form); err != nil {
			return err
		}
		figures[i] = p.artist.Lay(panel.Row.Form, graphlet.Graphlet)
	}
	p.artist.Distinguish(figures)
	p.side = p.artist.Side(res.run.options.Order)
	p.column = max(leastColumn, picture.TextWidth(groups[0].Name, textSize)+8, picture.TextWidth(groups[1].Name, textSize)+8)
	p.height = max(plotHeight, p.side)
	cellWidth, cellHeight := p.side+axisWidth+2*p.column+panelGap, headHeight+p.height+footHeight
	for _, panel := range panels {
		cellWidth = max(cellWidth, picture.TextWidth(panel.Caption, textSize)+panelGap)
	}
	columns := min(len(panels), max(3, int(math.Sqrt(float64(len(panels))))))
	if len(panels) == 4 {
		columns = 2
	}
	title, note := p.heading(len(panels))
	width := max(float64(columns)*cellWidth-panelGap, 1.08*picture.TextWidth(title, picture.TitleSize), picture.TextWidth(note, smallSize))
	head, width, top := picture.Heading(title, p.artist.Legend(figures, graphlet.Graphlet), width, margin)
	for i, panel := range panels {
		x, y := margin+float64(i%columns)*cellWidth, margin+top+float64(i/columns)*cellHeight
		fmt.Fprintf(p, `<g class="panel" transform="translate(%s %s)"><title>%v</title>`, picture.Number(x), picture.Number(y), panel.Row.Form)
		p.panel(panel, figures[i])
		p.WriteString("</g>\n")
	}
	bottom := margin + top + math.Ceil(float64(len(panels))/float64(max(columns, 1)))*cellHeight + smallSize
	p.text(margin, bottom, "start", smallSize, picture.Faint, note)
	_, err := io.WriteString(w, picture.Page(width+2*margin, bottom+margin, head+p.String()+"\n"))
	return err
}

func (p *page) heading(panels int) (title, note string) {
	groups := p.run.groups
	title = fmt.Sprintf("Group %s against %s: %d of %d graphlets of order %d", groups[1].Name, groups[0].Name, panels, p.Result.Len(), p.run.options.Order)
	note = "Each dot is a subject, and each bar a mean. p: Mann–Whitney test; q: Benjamini–Hochberg."
	if p.Value == Enrichment {
		note += " Enrichment is over shuffled vertex labels."
	}
	return title, note
}

func (p *page) text(x, y float64, anchor string, size float64, ink, text string) {
	fmt.Fprintf(p, `<text x="%s" y="%s" font-size="%v" text-anchor="%s" fill="%s">%s</text>`,
		picture.Number(x), picture.Number(y), size, anchor, ink, picture.EscapeXML(text))
}

func (p *page) line(x0, y0, x1, y1 float64, ink string, width float64, dash ...float64) {
	p.WriteString(picture.Mark{Points: []picture.Point{{X: x0, Y: y0}, {X: x1, Y: y1}}, Stroke: ink, Width: width, Dash: dash}.SVG())
}

func (p *page) panel(panel Panel, figure picture.Figure) {
	row, left, bottom := panel.Row, p.side+axisWidth, headHeight+p.height
	p.text(0, textSize, "start", textSize, picture.Ink, panel.Caption)
	p.text(0, 2*textSize+3, "start", smallSize, picture.Faint, fmt.Sprintf("p = %.2g, q = %.2g, AUC = %.2f", row.P, row.Q, row.AUC))
	fmt.Fprintf(p, `<g transform="translate(%s %s)">%s</g>`, picture.Number(p.side/2), picture.Number(headHeight+p.height/2), picture.SVG(p.artist.Marks(figure)))

	values := p.Values(row)
	all := slices.Concat(values[:]...)
	ticks := ticksFor(slices.Min(all), slices.Max(all))
	low, high := ticks[0], ticks[len(ticks)-1]
	yOf := func(value float64) float64 { return bottom - 4 - (value-low)/(high-low)*(p.height-4) }
	p.line(left, headHeight, left, bottom, picture.Ink, 0.8)
	p.line(left, bottom, left+2*p.column, bottom, picture.Ink, 0.8)
	var widest float64
	for _, tick := range ticks {
		label := strings.Replace(strconv.FormatFloat(tick, 'g', 6, 64), "-", "−", 1)
		widest = max(widest, picture.TextWidth(label, smallSize))
		p.line(left-3, yOf(tick), left, yOf(tick), picture.Ink, 0.8)
		p.text(left-5, yOf(tick)+0.35*smallSize, "end", smallSize, picture.Ink, label)
	}
	name := string(p.Value)
	if p.Value == Enrichment {
		name = "log2 enrichment"
	}
	if p.Value == Enrichment && low <= 0 && high >= 0 {
		p.line(left, yOf(0), left+2*p.column, yOf(0), picture.Faint, 0.6, 2, 3)
	}
	fmt.Fprintf(p, `<g transform="translate(%s %s) rotate(-90)">`, picture.Number(left-widest-10), picture.Number(headHeight+p.height/2))
	p.text(0, 0, "middle", smallSize, picture.Ink, name)
	p.WriteString("</g>")

	for i, group := range p.run.groups {
		centre := left + (float64(i)+0.5)*p.column
		p.dots(group, values[i], centre, yOf, [...]string{picture.Paper, picture.Faint}[i])
		p.line(centre-22, yOf(row.Means[i]), centre+22, yOf(row.Means[i]), picture.Ink, 1.8)
		p.text(centre, bottom+textSize+3, "middle", textSize, picture.Ink, group.Name)
		p.text(centre, bottom+2*textSize+3, "middle", smallSize, picture.Faint, fmt.Sprintf("n = %d", len(values[i])))
	}
}

// dots draws a group's subjects, side by side where they are at about one height. Their
// fills are greys, as the inks stand for labels.
func (p *page) dots(group Group, values []float64, centre float64, yOf func(float64) float64, fill string) {
	radius := max(1, min(2.6, 18/math.Sqrt(float64(len(values)))))
	level := func(value float64) int { return int(yOf(value) / (2 * radius)) }
	crowd, placed := make(map[int]float64), make(map[int]float64)
	for _, value := range values {
		crowd[level(value)]++
	}
	for i, value := range values {
		n := crowd[level(value)]
		x := centre + (placed[level(value)]-(n-1)/2)*min(2*radius+0.8, (leastColumn-12)/n)
		placed[level(value)]++
		fmt.Fprintf(p, `<circle class="subject" cx="%s" cy="%s" r="%s" fill="%s" stroke="%s" stroke-width="0.6"><title>%s: %.4g</title></circle>`,
			picture.Number(x), picture.Number(yOf(value)), picture.Number(radius), fill, picture.Ink, picture.EscapeXML(group.Subjects[i].Name), value)
	}
}

// ticksFor returns a few round numbers at even steps, from one at most low to one at least high.
func ticksFor(low, high float64) (ticks []float64) {
	if high-low <= 1e-4*math.Abs(high) {
		room := math.Abs(high) / 100
		if room == 0 {
			room = 1
		}
		low, high = low-room, high+room
	}
	step := math.Pow(10, math.Floor(math.Log10((high-low)/4)))
	for _, factor := range []float64{2, 2.5, 2} { // to 2, 5 and 10 times the power of ten
		if (high-low)/step > 4 {
			step *= factor
		}
	}
	for i := math.Floor(low / step); i <= math.Ceil(high/step); i++ {
		ticks = append(ticks, i*step)
	}
	return ticks
}
