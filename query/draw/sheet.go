// Package draw makes pictures of graphlets and orbits, singly or in sheets, as
// SVG, DOT or TikZ.
//
// Every colour has a second cue (a shape, a dash pattern or a numeral), so a
// picture survives colour blindness and printing in grey. Titles, captions
// and labels are always written as text, never as markup.
package draw

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/picture"
)

// MaxPictures is the most pictures that a sheet may hold.
const MaxPictures = 3000

// ErrTooMany reports a sheet of more than MaxPictures pictures.
var ErrTooMany = errors.New("too many pictures for one sheet")

// A Picture is one form on a sheet.
type Picture struct {
	Form    graphlet.Form // in any labelling that has its roots first
	Caption string        // written beneath it
	Note    string        // written beneath the caption, smaller
}

// A Sheet is a grid of pictures under a legend.
type Sheet struct {
	Type     graphlet.Type // the forms may be of lower orders too
	Kind     graphlet.Kind
	Pictures []Picture
	Title    string
	Columns  int // 0 chooses a number

	// VertexLabels has the label of each vertex colour, and EdgeLabels that of
	// edge colour c at index c-1. Colours beyond them are labelled by number.
	VertexLabels, EdgeLabels []string
}

// The heights of text, in pixels.
const (
	titleSize   = picture.TitleSize
	captionSize = picture.LabelSize
	noteSize    = 11
)

// A sheetLayout is a sheet laid out, whatever the format.
type sheetLayout struct {
	Sheet
	artist  picture.Artist
	figures []picture.Figure
	legend  []picture.Key

	side          float64 // of the square that holds a figure
	width, height float64 // of a cell: a figure, its caption and its note
}

func (s Sheet) plan(ctx context.Context) (*sheetLayout, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	p := &sheetLayout{Sheet: s, artist: picture.Artist{
		Directed:     s.Type.Directed,
		VertexLabels: numbered(s.VertexLabels, s.Type.VertexColours, 0),
		EdgeLabels:   numbered(s.EdgeLabels, s.Type.EdgeColours, 1),
	}}
	var below float64
	for _, pic := range s.Pictures {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		fig := p.artist.Lay(pic.Form, s.Kind)
		p.figures = append(p.figures, fig)
		p.side = max(p.side, p.artist.Side(len(fig.Vertices)))
		p.width = max(p.width, p.side, picture.TextWidth(pic.Caption, captionSize), picture.TextWidth(pic.Note, noteSize))
		if pic.Note != "" {
			below = 32
		} else if pic.Caption != "" {
			below = max(below, 18)
		}
	}

	// The gap across is wide, so that neighbouring pictures do not read as one.
	p.width, p.height = p.width+30, p.side+below+16
	p.artist.Distinguish(p.figures)
	p.legend = p.artist.Legend(p.figures, s.Kind)
	if p.Columns == 0 {
		p.Columns = max(5, int(math.Ceil(math.Sqrt(float64(len(s.Pictures))))))
		if p.Columns > 7 {
			p.Columns = 10 // so that a number is easy to find
		}
	}
	p.Columns = max(1, min(p.Columns, len(s.Pictures)))
	return p, nil
}

func (s Sheet) check() error {
	if err := s.Type.Validate(); err != nil {
		return err
	}
	switch {
	case len(s.Pictures) > MaxPictures:
		return fmt.Errorf("%w: %d, and the limit is %d", ErrTooMany, len(s.Pictures), MaxPictures)
	case s.Kind < graphlet.Graphlet || s.Kind > graphlet.EdgeOrbit:
		return fmt.Errorf("%d is not a kind of form", s.Kind)
	case s.Columns < 0:
		return fmt.Errorf("a sheet cannot have %d columns", s.Columns)
	case len(s.VertexLabels) > s.Type.VertexColours:
		return fmt.Errorf("there are %d vertex labels for %d vertex colours", len(s.VertexLabels), s.Type.VertexColours)
	case len(s.EdgeLabels) > s.Type.EdgeColours:
		return fmt.Errorf("there are %d edge labels for %d edge colours", len(s.EdgeLabels), s.Type.EdgeColours)
	}
	for _, pic := range s.Pictures {
		t := s.Type
		if order := pic.Form.Order(t.Directed); order >= 1 && order < t.Order {
			t.Order = order
		}
		if err := t.Check(pic.Form); err != nil {
			return err
		}
		if s.Kind == graphlet.EdgeOrbit && (t.Order < 2 ||
			pic.Form[graphlet.Index(0, 1, t.Directed)]|pic.Form[graphlet.Index(1, 0, t.Directed)] == 0) {
			return fmt.Errorf("form %v is not an edge orbit: its first two vertices are not adjacent", pic.Form)
		}
	}
	return nil
}

// numbered returns a label for each of n colours that count from first.
func numbered(labels []string, n, first int) []string {
	all := make([]string, n)
	for i := copy(all, labels); i < n; i++ {
		all[i] = strconv.Itoa(first + i)
	}
	return all
}

// captions returns the marks under picture i, from the centre of its figure.
func (p *sheetLayout) captions(i int) []picture.Mark {
	var marks []picture.Mark
	if text := p.Pictures[i].Caption; text != "" {
		marks = append(marks, picture.Mark{Points: []picture.Point{{Y: p.side/2 + 9}}, Text: text, Size: captionSize, Fill: picture.Ink})
	}
	if text := p.Pictures[i].Note; text != "" {
		marks = append(marks, picture.Mark{Points: []picture.Point{{Y: p.side/2 + 24}}, Text: text, Size: noteSize, Fill: picture.Faint})
	}
	return marks
}

// centre returns the centre of figure i, from the top left of the grid.
func (p *sheetLayout) centre(i int) picture.Point {
	return picture.Point{X: (float64(i%p.Columns) + 0.5) * p.width, Y: float64(i/p.Columns)*p.height + p.side/2}
}
