package derive

import "orbitcat/catalogue/graphlet"

// Recolour gives each vertex and arc a choice of new colours, and counts a form
// once for each way to choose. It serves to count single labels where a colour
// stands for several, to hide the root's colour, and to merge colours.
type Recolour struct {
	// Vertex and Edge hold the ascending choices by colour, for edges by colour less
	// 1. The new colours count from 0 in both. If nil, the colours stay.
	Vertex, Edge [][]uint16
	// The numbers of new colours, where there are choices.
	VertexColours, EdgeColours int
	// HideRoot gives the first vertex the colour 0, and no choice.
	HideRoot bool
}

// Type implements Step.
func (r *Recolour) Type(t graphlet.Type) graphlet.Type {
	if r.Vertex != nil {
		t.VertexColours = r.VertexColours
	}
	if r.Edge != nil {
		t.EdgeColours = r.EdgeColours
	}
	return t
}

const maxEntries = graphlet.MaxOrder * graphlet.MaxOrder

// A choice is an entry of a form that may have several new colours: the lowest,
// and each that is higher by the difference between one of colours and the first.
type choice struct {
	entry   int
	colours []uint16
}

// lowest appends to image the form in which each entry has its lowest new colour,
// and to choices the entries that have more.
func (r *Recolour) lowest(image graphlet.Form, choices []choice, s Space, f graphlet.Form) (graphlet.Form, []choice) {
	vertex, diagonal := 0, 0
	for entry, colour := range f {
		var colours []uint16
		if entry == diagonal {
			switch {
			case vertex == 0 && r.HideRoot:
				colour = 0
			case r.Vertex != nil:
				colours = r.Vertex[colour]
				colour = colours[0]
			}
			vertex++
			diagonal = graphlet.Index(vertex, vertex, s.Directed)
		} else if colour > 0 && r.Edge != nil {
			colours = r.Edge[colour-1]
			colour = colours[0] + 1
		}
		image = append(image, colour)
		if len(colours) > 1 {
			choices = append(choices, choice{entry, colours})
		}
	}
	return image, choices
}

// Size implements Step.
func (r *Recolour) Size(s Space, f graphlet.Form) float64 {
	var image [maxEntries]uint16
	var room [maxEntries]choice
	_, choices := r.lowest(image[:0], room[:0], s, f)
	size := 1.0
	for _, c := range choices {
		size *= float64(len(c.colours))
	}
	return size
}

// Images implements Step.
func (r *Recolour) Images(s Space, f graphlet.Form, emit Emit) bool {
	image, choices := r.lowest(make(graphlet.Form, 0, len(f)), nil, s, f)
	return choose(image, choices, emit)
}

func choose(image graphlet.Form, choices []choice, emit Emit) bool {
	if len(choices) == 0 {
		return emit(image, 1)
	}
	c := choices[0]
	lowest := image[c.entry]
	for _, colour := range c.colours {
		image[c.entry] = lowest + colour - c.colours[0]
		if !choose(image, choices[1:], emit) {
			return false
		}
	}
	image[c.entry] = lowest
	return true
}
