package compare

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"orbitcat/query/internal/picture"
)

// MaxDrawn is the most rows, and the most columns, of a heat map.
const MaxDrawn = 1000

// The lengths of a heat map, in pixels.
const (
	margin, gap      = 16, 6
	treeWidth        = 70
	gridSide         = 720 // unless the cells would be too small or too large
	minCell, maxCell = 9, 64
	roomForValue     = 36 // the least cell that shows its value
	keyWidth         = 240
	textSize         = 13
)

// WriteSVG draws the table as a heat map, in which dark means alike. Rows and
// columns are in the order of their clustering by average linkage, whose tree
// stands beside the rows. Large cells show their values.
func (t *Table) WriteSVG(ctx context.Context, w io.Writer) error {
	if n := max(len(t.rows), len(t.columns)); n > MaxDrawn {
		return fmt.Errorf("a heat map shows at most %d graphs a side, and not %d", MaxDrawn, n)
	}
	h := heatMap{Table: t, out: bufio.NewWriter(w)} // which keeps its first error for Flush
	tables := []*Table{t}
	if !t.square { // each list is clustered by the measure among its own graphs
		tables = append(tables, &Table{c: t.c, rows: t.rows, columns: t.rows, square: true}, &Table{c: t.c, rows: t.columns, columns: t.columns, square: true})
	}
	var pairs int64
	for _, table := range tables {
		pairs += table.size(table.square)
	}
	track := t.c.track(pairs)
	var trees []tree
	for _, table := range tables {
		values, err := table.matrix(ctx, track)
		if err != nil {
			return err
		}
		if table == t {
			h.values = values
		}
		if n := len(table.rows); table.square {
			trees = append(trees, cluster(n, func(i, j int) float64 { return math.Abs(values[i*n+j] - t.same()) }))
		}
	}
	h.rowTree, h.columnTree = trees[0], trees[len(trees)-1]
	h.draw()
	return h.out.Flush()
}

// matrix returns all values, row after row.
func (t *Table) matrix(ctx context.Context, track tracker) ([]float64, error) {
	n := len(t.columns)
	values := make([]float64, len(t.rows)*n)
	for i := 0; t.square && i < n; i++ {
		values[i*n+i] = t.same()
	}
	return values, t.each(ctx, t.square, track, func(row, column int, value float64) error {
		values[row*n+column] = value
		if t.square {
			values[column*n+row] = value
		}
		return nil
	})
}

type heatMap struct {
	*Table
	out                 *bufio.Writer
	values              []float64
	rowTree, columnTree tree

	low, high float64 // the values at the ends of the key
	cell      int
	font      float64 // of the names
}

func (h *heatMap) draw() {
	h.low, h.high = slices.Min(h.values), slices.Max(h.values)
	h.cell = min(max(gridSide/max(len(h.rows), len(h.columns)), minCell), maxCell)
	h.font = min(textSize, 0.85*float64(h.cell))
	left, top := margin+treeWidth+gap, margin+70
	if len(h.rows) == 1 {
		left = margin
	}
	gridWidth, gridHeight := h.cell*len(h.columns), h.cell*len(h.rows)
	title, kind := string(h.c.Measure), " distance"
	if h.c.Measure == GDDA {
		kind = " agreement"
	}
	title += kind + ": darker is more alike"
	width := left + max(gridWidth+gap+h.widest(h.rowNames), keyWidth+60) + margin
	height := top + gridHeight + gap + h.widest(h.columnNames) + margin
	fmt.Fprintf(h.out, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="%s" font-size="%d" fill="%s">`+"\n",
		width, height, picture.Font, textSize, picture.Ink)
	fmt.Fprintf(h.out, `<rect width="%d" height="%d" fill="%s"/>`+"\n", width, height, picture.Paper)
	fmt.Fprintf(h.out, `<g transform="translate(%d %d)">`+"\n"+`<text y="12" font-weight="bold">%s</text>`+"\n", left, margin, title)
	h.drawKey()
	fmt.Fprintf(h.out, "</g>\n"+`<g transform="translate(%d %d)">`+"\n", left, top)
	h.drawCells()
	h.drawTree()
	fmt.Fprintf(h.out, `<g font-size="%s">`+"\n", picture.Number(h.font))
	for i, row := range h.rowTree.order {
		h.drawName(h.rowNames[row], fmt.Sprintf(`x="%d" y="%s"`, gridWidth+gap, picture.Number(h.centre(i)+0.35*h.font)))
	}
	for i, column := range h.columnTree.order {
		h.drawName(h.columnNames[column], fmt.Sprintf(`transform="translate(%s %d) rotate(-90)" text-anchor="end"`,
			picture.Number(h.centre(i)+0.35*h.font), gridHeight+gap))
	}
	h.out.WriteString("</g>\n</g>\n</svg>\n")
}

func (h *heatMap) centre(i int) float64 { return (float64(i) + 0.5) * float64(h.cell) }

// shortened leaves out the middle of a long name, as its ends tell files apart.
func shortened(name string) string {
	const head, tail = 20, 39
	if letters := []rune(name); len(letters) > head+1+tail {
		return string(letters[:head]) + "…" + string(letters[len(letters)-tail:])
	}
	return name
}

// widest errs on the wide side, as the reader's fonts are unknown.
func (h *heatMap) widest(names []string) int {
	var most float64
	for _, name := range names {
		var width float64
		for _, r := range shortened(name) {
			width += [...]float64{0.58, 0.78, 1}[max(oneIf('@' <= r && r <= 'Z' || r == 'm' || r == 'w'), 2*oneIf(r >= utf8.RuneSelf))]
		}
		most = max(most, width)
	}
	return int(math.Ceil(most * h.font))
}

func (h *heatMap) drawName(name, position string) {
	short := shortened(name)
	if short != name {
		fmt.Fprintf(h.out, "<g><title>%s</title>", picture.EscapeXML(name))
		defer h.out.WriteString("</g>\n")
	}
	fmt.Fprintf(h.out, "<text %s>%s</text>\n", position, picture.EscapeXML(short))
}

// shades is the number of colours, from the most alike to the least.
const shades = 120

func (h *heatMap) shade(value float64) int {
	if h.high == h.low {
		return 0
	}
	share := (value - h.low) / (h.high - h.low)
	if h.c.Measure == GDDA {
		share = 1 - share
	}
	return min(int(share*shades), shades-1)
}

// colour runs from navy through teal to pale yellow. It grows lighter all the
// way, so it also reads in grey and without colour vision.
func colour(shade int) string {
	stops := [...][3]float64{{16, 28, 84}, {34, 94, 160}, {52, 160, 172}, {158, 214, 170}, {252, 248, 204}}
	whole, part := math.Modf(float64(shade) / shades * float64(len(stops)-1))
	text := "#"
	for i, from := range stops[int(whole)] {
		text += fmt.Sprintf("%02x", int(from+part*(stops[int(whole)+1][i]-from)))
	}
	return text
}

func figure(value float64) string {
	if value >= 1000 {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', 3, 64)
}

func (h *heatMap) drawKey() {
	const step = keyWidth / shades
	h.out.WriteString(`<g shape-rendering="crispEdges">`)
	for i := range shades {
		value := h.low + (h.high-h.low)*(float64(i)+0.5)/shades
		fmt.Fprintf(h.out, `<path d="M%d 22H%dv14H%[1]dz" fill="%[3]s"/>`, i*step, keyWidth, colour(h.shade(value)))
	}
	h.out.WriteString("</g>\n")
	for i, anchor := range []string{"start", "middle", "end"} {
		fmt.Fprintf(h.out, `<text x="%d" y="51" font-size="11" text-anchor="%s">%s</text>`+"\n", i*keyWidth/2, anchor, figure(h.low+(h.high-h.low)*float64(i)/2))
	}
}

// drawCells draws all cells of a shade as one path, which keeps the file small.
func (h *heatMap) drawCells() {
	var paths [shades][]byte
	var texts []byte
	for y, row := range h.rowTree.order {
		for x, column := range h.columnTree.order {
			value := h.values[row*len(h.columns)+column]
			shade, ink := h.shade(value), picture.Ink
			paths[shade] = fmt.Appendf(paths[shade], "M%d %dh1v1h-1z", x, y)
			if shade < shades*2/5 {
				ink = picture.Paper
			}
			if h.cell >= roomForValue {
				size := min(textSize, 1.5*float64(h.cell)/float64(max(5, len(figure(value)))))
				texts = fmt.Appendf(texts, `<text x="%s" y="%s" font-size="%s" text-anchor="middle" fill="%s">%s</text>`+"\n",
					picture.Number(h.centre(x)), picture.Number(h.centre(y)+0.35*size), picture.Number(size), ink, figure(value))
			}
		}
	}
	fmt.Fprintf(h.out, `<g transform="scale(%d)" shape-rendering="crispEdges">`+"\n", h.cell)
	for shade, path := range paths {
		if path != nil {
			fmt.Fprintf(h.out, `<path fill="%s" d="%s"/>`+"\n", colour(shade), path)
		}
	}
	fmt.Fprintf(h.out, "</g>\n%s", texts)
}

// drawTree draws the clustering of the rows to their left.
func (h *heatMap) drawTree() {
	merges := h.rowTree.merges
	if len(merges) == 0 {
		return
	}
	nodes := make([]picture.Point, len(h.rows))
	for i, row := range h.rowTree.order {
		nodes[row] = picture.Point{X: -gap / 2, Y: h.centre(i)}
	}
	n, top := picture.Number, max(merges[len(merges)-1].height, math.SmallestNonzeroFloat64)
	h.out.WriteString(`<path fill="none" stroke="#666666" d="`)
	for _, m := range merges {
		a, b, x := nodes[m.nodes[0]], nodes[m.nodes[1]], -gap-treeWidth*(m.height/top)
		fmt.Fprintf(h.out, "M%s %sH%sV%sH%s", n(a.X), n(a.Y), n(x), n(b.Y), n(b.X))
		nodes = append(nodes, picture.Point{X: x, Y: (a.Y + b.Y) / 2})
	}
	h.out.WriteString(`"/>` + "\n")
}
