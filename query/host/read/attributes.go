package read

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// pickAttributes finds in each graph the attributes that name and colour, and
// gives notice of the others. In a collection an attribute need only occur in
// some graph: formats declare none for a graph without edges.
func (r *reader) pickAttributes(items []*item) error {
	if len(items) == 0 {
		return nil
	}
	var vertexAttrs, edgeAttrs draft.Attrs // of all graphs
	for _, it := range items {
		r.pickForVertices(it)
		if err := r.pickForEdges(it); err != nil {
			return fmt.Errorf("%s: %w", it.where(), err)
		}
		for _, a := range it.VertexAttrs.List {
			vertexAttrs.Named(a.Name)
		}
		for _, a := range it.EdgeAttrs.List {
			edgeAttrs.Named(a.Name)
		}
	}
	some := func(test func(*item) bool) bool { return slices.ContainsFunc(items, test) }
	vertexColours := some(func(it *item) bool { return it.vertexAttr != nil || it.colourByID })
	edgeColours := some(func(it *item) bool { return it.edgeAttr != nil || it.Labels != nil })
	vertices, edges := some(func(it *item) bool { return it.Vertices > 0 }), some(func(it *item) bool { return it.EdgeCount() > 0 })
	var err error
	switch {
	case vertices && r.VertexName != "" && !isID(r.VertexName) && !some(func(it *item) bool { return it.nameAttr != nil }):
		err = draft.Unknown("--vertex-name", r.VertexName, append([]string{"id"}, vertexAttrs.Names()...))
	case vertices && !vertexColours && r.VertexAttr != "" && r.VertexAttr != noAttr:
		if err = draft.Unknown("--vertex-attr", r.VertexAttr, vertexAttrs.Names()); len(vertexAttrs.List) == 0 {
			err = fmt.Errorf("%w; --nodes gives vertices attributes", err)
		}
	case edges && !edgeColours && r.EdgeAttr != "" && r.EdgeAttr != noAttr:
		err = draft.Unknown("--edge-attr", r.EdgeAttr, edgeAttrs.Names())
	case vertices && !vertexColours && r.VertexLabels != nil:
		err = errors.New("--vertex-labels: the vertices have no labels; pass --vertex-attr or --nodes")
	case edges && !edgeColours && r.EdgeLabels != nil:
		err = errors.New("--edge-labels: the edges have no labels; pass --edge-attr or --edge-sign")
	}
	if err != nil {
		return fmt.Errorf("%s: %w", items[0].src.name, err)
	}
	for _, it := range items {
		it.vertexColours, it.edgeColours = vertexColours, edgeColours
	}
	r.noticeUnused(items, vertexColours, edgeColours)
	return nil
}

func isID(name string) bool { return strings.EqualFold(name, "id") }

func (r *reader) pickForVertices(it *item) {
	attrs := &it.VertexAttrs
	switch r.VertexAttr {
	case noAttr:
	case "":
		if it.VertexColour != "" {
			it.vertexAttr = attrs.Find(it.VertexColour)
		}
	default:
		it.vertexAttr = attrs.Find(r.VertexAttr)
		it.colourByID = it.vertexAttr == nil && isID(r.VertexAttr)
	}
	if name := cmp.Or(r.VertexName, it.NameAttr); name != "" {
		it.nameAttr = attrs.Find(name)
	} else if label := attrs.Find("label"); label != nil && label.Name != it.VertexColour && label != it.vertexAttr && draft.Distinct(label.Values(it.Vertices)) {
		it.nameAttr = label
	}
}

func (r *reader) pickForEdges(it *item) (err error) {
	switch {
	case it.Labels != nil || r.EdgeAttr == noAttr:
	case r.EdgeAttr != "":
		it.edgeAttr = it.EdgeAttrs.Find(r.EdgeAttr)
	case r.EdgeSign && it.EdgeCount() > 0:
		it.edgeAttr, err = it.EdgeAttrs.Signed()
	case it.EdgeColour != "":
		it.edgeAttr = it.EdgeAttrs.Find(it.EdgeColour)
	}
	return err
}

// noticeUnused names, for each file, the attributes that could have been colours.
func (r *reader) noticeUnused(items []*item, vertexColours, edgeColours bool) {
	var vertexAttrs, edgeAttrs draft.Attrs
	for i, it := range items {
		for _, a := range it.VertexAttrs.List {
			if a != it.nameAttr {
				vertexAttrs.Named(a.Name)
			}
		}
		for _, a := range it.EdgeAttrs.List {
			edgeAttrs.Named(a.Name)
		}
		if i+1 < len(items) && items[i+1].src == it.src {
			continue
		}
		if !vertexColours && r.VertexAttr == "" {
			it.src.noticeUnused(vertexAttrs.Names(), "vertex")
		}
		if !edgeColours && r.EdgeAttr == "" {
			it.src.noticeUnused(edgeAttrs.Names(), "edge")
		}
		vertexAttrs, edgeAttrs = draft.Attrs{}, draft.Attrs{}
	}
}

func (s *source) noticeUnused(names []string, kind string) {
	switch {
	case len(names) > 1:
		s.noticef("the %s attributes %s are not used; --%[1]s-attr makes one the colour", kind, text.List(names, 8))
	case len(names) == 0:
	case strings.HasPrefix(names[0], "column ") && text.IsInteger(names[0][len("column "):]):
		s.noticef("%s is not used; --%s-attr %s makes it the colour", names[0], kind, names[0][len("column "):])
	default:
		s.noticef("the %s attribute %s is not used; --%[1]s-attr makes it the colour", kind, text.Quote(names[0]))
	}
}
