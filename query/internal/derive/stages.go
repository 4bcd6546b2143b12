package derive

import (
	"context"
	"slices"

	"orbitcat/catalogue/graphlet"
	"orbitcat/query/internal/engine/tally"
)

// Where sets of labels overlap, many forms share most of their images, and to list each
// form's would take far longer than to write the rows. So a form with many images makes one
// choice at a time, the smallest first. What is left of it waits in the sums of the forms with
// as many choices left, where equal ones merge. Such forms are in mixed colours: the new
// ones, and after them one for each old colour that offers a choice.

// fewImages is the number of images up to which a form makes all its choices at once.
const fewImages = 16

// stages splits a Recolour into one that only renames, into mixed colours, and one that chooses.
type stages struct{ rename, choose Recolour }

// newStages returns nil if the mixed colours are too many.
func newStages(r *Recolour) *stages {
	mix := func(sets [][]uint16, colours int) (rename, choose [][]uint16) {
		for colour := 0; sets != nil && colour < colours; colour++ {
			choose = append(choose, []uint16{uint16(colour)})
		}
		for _, set := range sets {
			if len(set) > 1 {
				choose, set = append(choose, set), []uint16{uint16(len(choose))}
			}
			rename = append(rename, set)
		}
		return rename, choose
	}
	s := &stages{rename: Recolour{HideRoot: r.HideRoot}}
	s.rename.Vertex, s.choose.Vertex = mix(r.Vertex, r.VertexColours)
	s.rename.Edge, s.choose.Edge = mix(r.Edge, r.EdgeColours)
	s.rename.VertexColours, s.rename.EdgeColours = len(s.choose.Vertex), len(s.choose.Edge)
	if max(len(s.choose.Vertex), len(s.choose.Edge)) > graphlet.MaxColours {
		return nil
	}
	return s
}

// addMixed adds the images of a form in mixed colours, or has them wait.
func (l *lister) addMixed(ctx context.Context, o *orderSums, f graphlet.Form, count tally.Count) error {
	l.image, l.choices = l.stages.choose.lowest(l.image[:0], l.choices[:0], l.space, f)
	images, smallest := 1, 0
	for i, c := range l.choices {
		images = min(images*len(c.colours), fewImages+1)
		// Equal forms must pick alike to merge, so the mixed colour breaks a tie.
		if best := l.choices[smallest]; len(c.colours) < len(best.colours) || len(c.colours) == len(best.colours) && f[c.entry] > f[best.entry] {
			smallest = i
		}
	}
	left := 0
	if images > fewImages {
		c := l.choices[smallest]
		lowest := l.image[c.entry]
		copy(l.image, f)
		l.image[c.entry], l.choices, left = lowest, append(l.choices[:0], c), len(l.choices)-1
	}
	to := o.waiting(ctx, left)
	o.orderings.add(to, l.image, l.choices, count)
	return to.err
}

// finish makes the choices of the forms of one order that wait.
func (l *lister) finish(ctx context.Context, o *orderSums) error {
	var source graphlet.Form
	add := func(entries []tally.Entry) error {
		for _, e := range entries {
			source = fromU(source, l.between.Table.Form(e.Pattern), e.Flipped, l.space.Directed)
			if err := l.addMixed(ctx, o, source, e.Count); err != nil {
				return err
			}
		}
		return nil
	}
	for _, s := range slices.Backward(o.sums[1:]) { // each adds to those that come after it here
		l.between.Begin()
		if err := s.drain(ctx, &l.between, add); err != nil {
			return err
		}
		if err := add(l.between.Entries()); err != nil {
			return err
		}
	}
	return nil
}
