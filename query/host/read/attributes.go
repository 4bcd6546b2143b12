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
	for _, it := range items {
		r.pickForVertices(it)
		if err := r.pickForEdges(it); err != nil {
			return fmt.Errorf("%s: %w", it.where(), err)
		}
	}
	some := func(test func(*item) bool) bool { return slices.ContainsFunc(items, test) }
	vertexColours := some(func(it *item) bool { return it.vertexAttrs != nil })
	edgeColours := some(func(it *item) bool { return it.edgeAttrs != nil || it.Labels != nil })
	var err error
	if some(func(it *item) bool { return it.Vertices > 0 }) {
		err = r.checkVertexAttrs(items, vertexColours)
	}
	if err == nil && some(func(it *item) bool { return it.EdgeCount() > 0 }) {
		err = r.checkEdgeAttrs(items, edgeColours)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", items[0].src.name, err)
	}
	for _, it := range items {
		it.vertexColours, it.edgeColours = vertexColours, edgeColours
	}
	for i := range max(len(r.vertexColouring.Attrs), 1) {
		draft.Unify(nth(items, i, func(it *item) []*draft.Attr { return it.vertexAttrs }))
	}
	for i := range max(len(r.request.Attrs), 1) {
		draft.Unify(nth(items, i, func(it *item) []*draft.Attr { return it.edgeAttrs }))
	}
	r.noticeUnused(items, vertexColours, edgeColours)
	return nil
}

// nth returns, of the attributes that each graph has picked, those at position i.
func nth(items []*item, i int, picked func(*item) []*draft.Attr) (attrs []*draft.Attr) {
	for _, it := range items {
		if list := picked(it); i < len(list) && list[i] != nil {
			attrs = append(attrs, list[i])
		}
	}
	return attrs
}

// attrNames returns the names of the attributes that any graph has.
func attrNames(items []*item, of func(*item) *draft.Attrs) []string {
	var all draft.Attrs
	for _, it := range items {
		for _, a := range of(it).List {
			all.Named(a.Name)
		}
	}
	return all.Names()
}

func ofVertices(it *item) *draft.Attrs { return &it.VertexAttrs }

func ofEdges(it *item) *draft.Attrs { return &it.EdgeAttrs }

func (r *reader) checkVertexAttrs(items []*item, coloured bool) error {
	if r.VertexName != "" && !isID(r.VertexName) && !slices.ContainsFunc(items, func(it *item) bool { return it.nameAttr != nil }) {
		return draft.Unknown("--vertex-name", r.VertexName, append([]string{"id"}, attrNames(items, ofVertices)...))
	}
	for i, name := range r.vertexColouring.Attrs {
		if nth(items, i, func(it *item) []*draft.Attr { return it.vertexAttrs }) != nil {
			continue
		}
		known := attrNames(items, ofVertices)
		if len(known) == 0 {
			return fmt.Errorf("%w; --nodes gives vertices attributes", draft.Unknown("--vertex-attr", name, nil))
		}
		return draft.Unknown("--vertex-attr", name, known)
	}
	switch {
	case !coloured && r.VertexLabels != nil:
		return errors.New("--vertex-labels: the vertices have no labels; pass --vertex-attr or --nodes")
	case !coloured && len(r.vertexColouring.Bins) > 0:
		return errors.New("--vertex-bins: name the attribute with --vertex-attr")
	}
	return nil
}

func (r *reader) checkEdgeAttrs(items []*item, coloured bool) error {
	for i, name := range r.request.OfEdges() {
		flag, listed := "--where", func(it *item) bool { return it.Tested && it.EdgeCount() > 0 }
		if i < len(r.request.Attrs) {
			flag, listed = "--edge-attr", func(it *item) bool { return it.Labels != nil }
		}
		if !slices.ContainsFunc(items, func(it *item) bool { return listed(it) || it.EdgeAttrs.Find(name) != nil }) {
			return draft.Unknown(flag, name, attrNames(items, ofEdges))
		}
	}
	if !coloured && r.EdgeLabels != nil {
		return errors.New("--edge-labels: the edges have no labels; pass --edge-attr or --edge-sign")
	}
	return nil
}

func isID(name string) bool { return strings.EqualFold(name, "id") }

func (r *reader) pickForVertices(it *item) {
	attrs := &it.VertexAttrs
	for _, name := range r.vertexColouring.Attrs {
		attr := attrs.Find(name)
		if ids := it.IDs; attr == nil && isID(name) {
			attr = &draft.Attr{Name: name}
			attr.Fill(func(v int) string { return ids.At(int32(v)) })
		}
		it.vertexAttrs = append(it.vertexAttrs, attr)
	}
	if it.vertexAttrs == nil && r.VertexAttr != noAttr && it.VertexColour != "" {
		it.vertexAttrs = []*draft.Attr{attrs.Find(it.VertexColour)}
	}
	if name := cmp.Or(r.VertexName, it.NameAttr); name != "" {
		it.nameAttr = attrs.Find(name)
	} else if label := attrs.Find("label"); label != nil && label.Name != it.VertexColour && !slices.Contains(it.vertexAttrs, label) && draft.Distinct(label.Values(it.Vertices)) {
		it.nameAttr = label
	}
}

func (r *reader) pickForEdges(it *item) error {
	switch req := &r.request; {
	case it.Labels != nil || req.Plain:
	case len(req.Attrs) > 0:
		for _, name := range req.Attrs {
			it.edgeAttrs = append(it.edgeAttrs, it.EdgeAttrs.Find(name))
		}
	case req.Asked() && it.EdgeCount() > 0:
		attr, err := it.EdgeAttrs.Numeric(req.Colouring)
		it.edgeAttrs = []*draft.Attr{attr}
		return err
	case it.EdgeColour != "":
		it.edgeAttrs = []*draft.Attr{it.EdgeAttrs.Find(it.EdgeColour)}
	}
	return nil
}

// noticeUnused names, for each file, the attributes that could have been colours.
func (r *reader) noticeUnused(items []*item, vertexColours, edgeColours bool) {
	var vertexAttrs, edgeAttrs draft.Attrs
	for i, it := range items {
		for _, a := range it.VertexAttrs.List {
			if it.nameAttr == nil && a.Name == "name" && r.VertexName == "" && draft.Distinct(a.Values(it.Vertices)) && r.Nodes == "" {
				it.src.notice("the vertices are named by their ids; --vertex-name name takes the attribute \"name\" instead")
			} else if a != it.nameAttr {
				vertexAttrs.Named(a.Name)
			}
		}
		for _, a := range it.EdgeAttrs.List {
			if !a.Obeyed && !slices.ContainsFunc(r.request.Where, func(c draft.Condition) bool { return it.EdgeAttrs.Find(c.Attr) == a || a.Name == "column "+c.Attr }) {
				edgeAttrs.Named(a.Name)
			}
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
