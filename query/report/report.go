// Package report writes what a host's graphlets and orbits say about it as one
// HTML page, which needs no other file and no network.
package report

import (
	"bytes"
	"context"
	_ "embed" // the page's template, style and script
	"errors"
	"fmt"
	"html/template"
	"io"
	"math/big"
	"slices"

	"orbitcat/catalogue"
	"orbitcat/catalogue/graphlet"
	"orbitcat/query"
	"orbitcat/query/host"
	"orbitcat/query/internal/picture"
	"orbitcat/query/motifs"
)

// maxBytes is the size that profiles may fill a page to.
const maxBytes = 9_000_000

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string
)

// Options says what a report holds. Only Order must be set.
type Options struct {
	Order int
	Title string
	// Input says where the host came from and what reading it dropped, a
	// sentence to an item.
	Input []string
	// Credit is the page's last line, such as the program's name and version.
	Credit string

	// Chance, if not nil, adds the most surprising graphlets. Only its Random,
	// Seed, Null and Swaps are used.
	Chance *motifs.Options

	// Estimate, if not nil, has all counts estimated, and the page says so. Samples
	// is for the host and for each random host. The vertices share as many
	// again, but have at least 100 each.
	Estimate *query.Sampling

	// These are as in query.Options.
	Numbering    query.Numbering
	Catalogue    *catalogue.Catalogue
	SkipUnlisted bool
	Threads      int
	Memory       int64
	Notice       func(message string)
	Progress     func(stage string, done, total int64)
}

// A page is what the template shows.
type page struct {
	Title, Credit string
	Order         int
	Type          string
	Digest        string
	Input, Notes  []string

	Facts                      []fact
	VertexColours, EdgeColours []colourRow
	Roles                      []key

	Estimated *estimated // nil if the counts are exact
	Frequent  []card
	Chance    *chance
	LeftOut   []string

	ViewBox string
	Style   template.CSS
	Script  template.JS
	Data    template.JS

	artist *picture.Artist
	notice func(string) // tells the caller, not the page
}

// Write counts the connected graphlets and orbits of one order in g and writes
// the report. The page stays under 10 MB whatever the host: it gives up the
// rarest orbits of each vertex first, then the vertices of least degree, and
// says what it left out.
func Write(ctx context.Context, w io.Writer, g *host.Graph, o Options) error {
	return write(ctx, w, g, o, maxBytes)
}

func write(ctx context.Context, w io.Writer, g *host.Graph, o Options, limit int) error {
	run, err := Start(ctx, g, o)
	if err != nil {
		return err
	}
	run.limit = limit
	return errors.Join(run.Write(ctx, w), run.Close())
}

// estimated says what the estimates rest on.
type estimated struct {
	Samples, AtVertex string
	Seed              uint64
}

// render writes the page, with the profiles in the room that the rest of it leaves.
func (p *page) render(w io.Writer, all *profiles, limit int) error {
	side := p.artist.Side(p.Order)
	p.ViewBox = fmt.Sprintf("%v %[1]v %v %[2]v", -side/2, side)
	layout, err := template.New("page").Parse(pageHTML)
	if err != nil {
		return err
	}
	var rest bytes.Buffer
	if err := layout.Execute(&rest, p); err != nil {
		return err
	}
	const sentences = 2000 // about what was left out
	packed := all.pack(p.artist, limit-rest.Len()-sentences)
	p.Data, p.LeftOut = template.JS(packed.json()), append(p.LeftOut, packed.leftOut()...)
	return layout.Execute(w, p)
}

// note puts a notice on the page and passes it on, once.
func (p *page) note(message string) {
	if !slices.Contains(p.Notes, message) {
		p.Notes = append(p.Notes, message)
		p.notice(message)
	}
}

// amount writes a count, and marks it if it is an estimate.
func (p *page) amount(count *big.Int) string {
	if p.Estimated != nil {
		return "≈\u00a0" + grouped(count)
	}
	return grouped(count)
}

// A key is a line of the legend.
type key struct {
	Sample template.HTML
	Label  string
}

func newKey(k picture.Key) key {
	return key{Label: clip(k.Label), Sample: template.HTML(fmt.Sprintf(`<svg class="sample" viewBox="%d %d %d %d" aria-hidden="true">%s</svg>`,
		-picture.KeyWidth/2, -picture.KeyHeight/2, picture.KeyWidth, picture.KeyHeight, picture.SVG(k.Marks)))}
}

// drawn returns the SVG elements of a form's picture, which hold no text of the user's.
func (p *page) drawn(f graphlet.Form) template.HTML {
	return template.HTML(picture.SVG(p.artist.Marks(p.artist.Lay(f, graphlet.Graphlet))))
}
