package formats

import (
	"cmp"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// GEXF reads Gephi's format, versions 1.0 to 1.3. Nested nodes are flattened,
// and time is ignored: a dynamic graph has every edge that it ever has.
func GEXF(s *text.Stream, _ draft.Request) (*draft.File, error) {
	f := &draft.File{}
	err := readXML(s, "gexf", func(d *document, e element) error {
		if !e.is("graph") {
			return nil
		}
		p := gexf{document: d, edgeType: cmp.Or(e.attr("defaultedgetype"), "undirected"), declared: make(map[[2]string]*draft.Attr)}
		p.b.Direction = draft.Undirected
		if p.edgeType == "directed" {
			p.b.Direction = draft.Directed
		}
		if e.attr("mode") == "dynamic" {
			f.Noticef("the graph is dynamic; time is ignored, and all its edges are read")
		}
		if err := d.children(p.part); err != nil {
			return err
		}
		g, err := finishXML(&p.b)
		f.Graphs = append(f.Graphs, g)
		return err
	})
	if err == nil && len(f.Graphs) == 0 {
		err = text.Errorf(1, "there is no <graph> in this GEXF")
	}
	return f, err
}

type gexf struct {
	*document
	b        draft.Builder
	edgeType string
	declared map[[2]string]*draft.Attr // by class and id
}

func (p *gexf) attrs(class string) *draft.Attrs {
	if class == "edge" {
		return &p.b.EdgeAttrs
	}
	return &p.b.VertexAttrs
}

// part reads a child of the graph, or of a node that has a graph inside.
func (p *gexf) part(e element) error {
	switch class := e.attr("class"); {
	case e.is("nodes"), e.is("edges"):
		return p.children(p.part)
	case e.is("node"):
		v, err := p.b.Vertex(e.attr("id"))
		if err != nil {
			return e.fault(err)
		}
		return p.item(e, "node", v)
	case e.is("edge"):
		kind := cmp.Or(e.attr("type"), p.edgeType)
		if kind != "directed" && kind != "undirected" && kind != "mutual" {
			return text.Errorf(e.line, "an edge is directed, undirected or mutual, not %s", text.Quote(kind))
		}
		p.b.Mutual = p.b.Mutual || kind == "mutual"
		position, err := addEdge(&p.b, e, kind != "directed")
		if err != nil {
			return err
		}
		return p.item(e, "edge", position)
	case e.is("attributes") && (class == "node" || class == "edge"):
		return p.children(func(e element) error {
			attr := p.attrs(class).Named(cmp.Or(e.attr("title"), e.attr("id")), e.attr("id")).Declare(kindOf(e.attr("type")))
			p.declared[[2]string{class, e.attr("id")}] = attr
			return p.children(func(e element) (err error) {
				if e.is("default") {
					attr.Default, err = p.content()
				}
				return err
			})
		})
	}
	return nil
}

// item reads the attributes of a node or an edge.
func (p *gexf) item(e element, class string, row int) error {
	attrs := p.attrs(class)
	for _, name := range []string{"label", "kind", draft.Weight} {
		if value := e.attr(name); value != "" {
			attr := attrs.Named(name)
			attr.Set(row, value)
			if name == draft.Weight {
				attr.Declare(draft.Number).Default = "1.0"
			}
		}
	}
	return p.children(func(e element) error {
		if !e.is("attvalues") {
			return p.part(e)
		}
		return p.children(func(e element) error {
			id := cmp.Or(e.attr("for"), e.attr("id"))
			attr := p.declared[[2]string{class, id}]
			if attr == nil {
				attr = attrs.Named(id)
			}
			attr.Set(row, e.attr("value"))
			return nil
		})
	})
}
