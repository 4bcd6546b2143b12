package formats

import (
	"bytes"
	"cmp"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// GraphML reads each graph of a GraphML file. Nested graphs are flattened into
// the outer one, and yEd's labels become the attribute label.
func GraphML(s *text.Stream, _ draft.Request) (*draft.File, error) {
	p, f := graphML{keys: make(map[string]graphMLKey)}, &draft.File{}
	err := readXML(s, "graphml", func(d *document, e element) error {
		p.document = d
		switch {
		case e.is("key"):
			return p.key(e)
		case e.is("graph"):
			p.b = &draft.Builder{}
			p.b.Name, p.b.Direction = e.attr("id"), draft.Undirected
			if e.attr("edgedefault") == "directed" {
				p.b.Direction = draft.Directed
			}
			if err := p.graph(e); err != nil {
				return err
			}
			if len(p.defaults)*len(f.Graphs) > maxAttached {
				return text.Errorf(e.line, "the file has too many graphs and keys to pair them all; split it")
			}
			for _, k := range p.defaults {
				if k.domain != "edge" {
					k.in(&p.b.VertexAttrs)
				}
				if k.domain != "node" {
					k.in(&p.b.EdgeAttrs)
				}
			}
			g, err := finishXML(p.b)
			f.Graphs = append(f.Graphs, g)
			return err
		}
		return nil
	})
	if err == nil && len(f.Graphs) == 0 {
		err = text.Errorf(1, "there is no <graph> in this GraphML")
	}
	return f, err
}

type graphML struct {
	*document
	keys     map[string]graphMLKey
	defaults []graphMLKey // of nodes and edges
	b        *draft.Builder
}

type graphMLKey struct {
	id, name, domain, fallback string
	kind                       draft.Kind
}

// in returns the key's attribute. networkx writes a key for each type of value,
// all with one name.
func (k graphMLKey) in(attrs *draft.Attrs) *draft.Attr {
	attr := attrs.Named(k.name, k.id).Declare(k.kind)
	attr.Default = cmp.Or(attr.Default, k.fallback)
	return attr
}

func (p *graphML) key(e element) error {
	k := graphMLKey{id: e.attr("id"), name: cmp.Or(e.attr("attr.name"), e.attr("id")), domain: cmp.Or(e.attr("for"), "all")}
	k.kind = kindOf(e.attr("attr.type"))
	err := p.children(func(e element) (err error) {
		if e.is("default") {
			k.fallback, err = p.content()
		}
		return err
	})
	p.keys[k.domain+" "+k.id] = k
	if k.fallback != "" && (k.domain == "node" || k.domain == "edge" || k.domain == "all") {
		p.defaults = append(p.defaults, k)
	}
	return err
}

func (p *graphML) graph(g element) error {
	direction := g.attr("edgedefault")
	if direction != "" && direction != "directed" && direction != "undirected" {
		return text.Errorf(g.line, "edgedefault is directed or undirected, not %s", text.Quote(direction))
	}
	return p.children(func(e element) error {
		switch {
		case e.is("node"):
			v, err := p.b.Vertex(e.attr("id"))
			if err != nil {
				return e.fault(err)
			}
			return p.data(&p.b.VertexAttrs, "node", v)
		case e.is("edge"):
			directed := direction == "directed"
			if own := e.attr("directed"); own != "" {
				directed = own == "true" || own == "1"
			}
			position, err := addEdge(p.b, e, !directed)
			if err != nil {
				return err
			}
			if label := e.attr("label"); label != "" { // as Gephi and TinkerPop write it
				p.b.EdgeAttrs.Named("label").Set(position, label)
			}
			return p.data(&p.b.EdgeAttrs, "edge", position)
		case e.is("hyperedge"):
			return text.Errorf(e.line, "hyperedges are not read")
		}
		return nil
	})
}

// data reads what a node or an edge contains.
func (p *graphML) data(attrs *draft.Attrs, domain string, row int) error {
	return p.children(func(e element) error {
		if e.is("graph") {
			return p.graph(e)
		}
		if !e.is("data") {
			return nil
		}
		id := e.attr("key")
		k := cmp.Or(p.keys[domain+" "+id], p.keys["all "+id], graphMLKey{id: id, name: id})
		markup, labelled := false, false
		var search func(e element) error
		search = func(e element) error {
			markup = true
			if labelled || !e.is("NodeLabel") && !e.is("EdgeLabel") {
				return p.children(search)
			}
			// The label's text comes before the elements that place it.
			label, err := p.leadingText()
			if labelled = label != ""; labelled {
				attrs.Named("label").Set(row, label)
			}
			return err
		}
		err := p.children(search)
		if !markup {
			k.in(attrs).Set(row, string(bytes.TrimSpace(p.chars)))
		}
		return err
	})
}

// leadingText returns the current element's text up to its first child, and
// reads past its end.
func (d *document) leadingText() (string, error) {
	leading, found := "", false
	err := d.children(func(element) error {
		if !found {
			leading, found = string(d.before), true
		}
		return nil
	})
	if !found {
		leading = string(d.chars)
	}
	return strings.TrimSpace(leading), err
}
