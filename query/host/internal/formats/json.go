package formats

import (
	"bytes"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/tidwall/gjson"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// JSON reads node-link data as D3, networkx, Cytoscape, graphology and the JSON
// Graph Format have it: one graph, an array of graphs, or one graph after another.
func JSON(s *text.Stream, _ draft.Request) (*draft.File, error) {
	all, err := s.All()
	if err != nil {
		return nil, err
	}
	spans, err := jsonValues(all)
	if err != nil {
		return nil, err
	}
	p, f := nodeLink{text: text.Freeze(all)}, &draft.File{}
	for _, span := range spans {
		top := gjson.Result{Type: gjson.JSON, Raw: p.text[span[0]:span[1]], Index: span[0]}
		graphs := []gjson.Result{top}
		if top.IsObject() && !top.Get("nodes").Exists() && top.Get("graphs").IsArray() {
			top = members(top)["graphs"]
		}
		if top.IsArray() {
			graphs, f.Collection = elements(top), true
		}
		for _, graph := range graphs {
			g, err := p.graph(graph)
			if err != nil {
				return nil, err
			}
			f.Graphs = append(f.Graphs, g)
		}
	}
	if len(spans) == 0 {
		return nil, text.Errorf(1, "expected a JSON object with nodes and links")
	}
	return f, nil
}

// jsonValues checks the syntax and depth of a series of objects and arrays, and
// returns where each starts and ends. Python writes NaN and Infinity, which are
// not JSON; it overwrites them with values that are.
func jsonValues(all []byte) (spans [][2]int, err error) {
	depth, start := 0, 0
	for at := 0; at < len(all); at++ {
		switch c := all[at]; {
		case depth == 0 && c > ' ' && c != '{' && c != '[':
			return nil, text.Errorf(text.LineAt(all, at), "malformed JSON: expected { or [, but found %s", text.Quote(all[at:at+1]))
		case c == '"':
			for at++; at < len(all) && all[at] != '"'; at++ {
				if all[at] == '\\' {
					at++
				}
			}
		case c == 'N' && bytes.HasPrefix(all[at:], []byte("NaN")):
			at += copy(all[at:], `"" `) - 1
		case c == 'I' && bytes.HasPrefix(all[at:], []byte("Infinity")):
			at += copy(all[at:], "1e999   ") - 1
		case c == '{' || c == '[':
			if depth++; depth == 1 {
				start = at
			} else if depth > text.MaxDepth {
				return nil, text.Errorf(text.LineAt(all, at), "values are nested deeper than the limit of %d", text.MaxDepth)
			}
		case c == '}' || c == ']':
			if depth--; depth == 0 {
				spans = append(spans, [2]int{start, at + 1})
			}
		}
	}
	if depth > 0 {
		spans = append(spans, [2]int{start, len(all)})
	}
	for _, span := range spans {
		if value := all[span[0]:span[1]]; !gjson.ValidBytes(value) {
			// The standard library is slower, but says what is wrong and where.
			at, err := span[0], json.Unmarshal(value, new(json.RawMessage))
			if syntax := (*json.SyntaxError)(nil); errors.As(err, &syntax) {
				at += max(int(syntax.Offset)-1, 0)
			}
			return nil, text.Errorf(text.LineAt(all, at), "malformed JSON: %v", err)
		}
	}
	return spans, nil
}

func members(object gjson.Result) map[string]gjson.Result {
	m := make(map[string]gjson.Result)
	if object.IsObject() {
		object.ForEach(func(key, value gjson.Result) bool { m[key.Str] = value; return true })
	}
	return m
}

// elements is like Array, but keeps each element's place in the file.
func elements(array gjson.Result) (list []gjson.Result) {
	array.ForEach(func(_, value gjson.Result) bool { list = append(list, value); return true })
	return list
}

// scalar returns a value as text. A number stays as it was written.
func scalar(value gjson.Result) string {
	switch value.Type {
	case gjson.String:
		return value.Str
	case gjson.Null:
		return ""
	case gjson.JSON:
		return value.Get("@ugly").Raw // a tuple names the same node however it is indented
	}
	return value.Raw
}

type nodeLink struct {
	text string
	b    *draft.Builder
	ids  []string // of the nodes so far, if links may give their positions instead
}

func (p *nodeLink) errorf(at gjson.Result, format string, args ...any) error {
	return text.Errorf(text.LineAt(p.text, at.Index), format, args...)
}

func (p *nodeLink) graph(graph gjson.Result) (*draft.Graph, error) {
	p.b, p.ids = &draft.Builder{}, nil
	top := members(graph)
	p.b.Name = scalar(top["graph"].Get("name"))
	for _, inner := range []string{"elements", "graph"} {
		if m := members(top[inner]); !top["nodes"].Exists() && m["nodes"].Exists() {
			if !m["directed"].Exists() {
				m["directed"] = top["directed"]
			}
			top = m
		}
	}
	nodes, links := top["nodes"], top["links"]
	if !links.Exists() {
		links = top["edges"]
	}
	if nodes.Type != gjson.JSON || !links.IsArray() {
		return nil, p.errorf(graph, `node-link JSON is an object with the arrays "nodes" and "links" (or "edges")`)
	}
	switch directed, kind := top["directed"], top["options"].Get("type").Str; {
	case directed.Type == gjson.True || kind == "directed":
		p.b.Direction = draft.Directed
	case directed.Type == gjson.False || kind == "undirected":
		p.b.Direction = draft.Undirected
	case directed.Type != gjson.Null:
		return nil, p.errorf(directed, `"directed" is true or false, not %s`, text.Quote(directed.Raw))
	}
	if err := p.nodes(nodes); err != nil {
		return nil, err
	}
	var err error
	position := 0
	links.ForEach(func(_, link gjson.Result) bool {
		err = p.link(link, position)
		position++
		return err == nil
	})
	if err != nil {
		return nil, err
	}
	return p.b.Finish(func(at int) int { return text.LineAt(p.text, at) })
}

// nodes declares the nodes, each under its id, or else its name, or else its
// position. Links may give positions wherever ids are not themselves numbers.
func (p *nodeLink) nodes(nodes gjson.Result) (err error) {
	var ids, names []string
	var places []gjson.Result
	numeric := false
	nodes.ForEach(func(key, node gjson.Result) bool {
		var own [2]gjson.Result
		switch {
		case node.IsObject():
			jsonItem(node, &p.b.VertexAttrs, len(ids), "", [2]string{"id", "key"}, &own)
			if !own[0].Exists() {
				own[0] = own[1]
			}
		default:
			own[0] = node
		}
		if nodes.IsObject() {
			own[0] = key
		}
		numeric = numeric || text.IsInteger(scalar(own[0]))
		ids, places = append(ids, scalar(own[0])), append(places, gjson.Result{Index: node.Index})
		return true
	})
	if len(ids) > 0 && ids[0] == "" {
		if attr := p.b.VertexAttrs.Find("name"); attr != nil {
			names = attr.Values(len(ids))
		}
		if ids = names; !draft.Distinct(names) || names == nil {
			ids = make([]string, len(places))
			for v := range ids {
				ids[v] = strconv.Itoa(v)
			}
		} else {
			p.b.NameAttr = "name"
		}
	}
	for v, id := range ids {
		if _, err := p.b.Vertex(id); err != nil {
			return p.errorf(places[v], "%w", err)
		}
	}
	if !numeric {
		p.ids = ids
	}
	return nil
}

func (p *nodeLink) link(link gjson.Result, position int) error {
	var ends [2]gjson.Result
	if link.IsObject() {
		if jsonItem(link, &p.b.EdgeAttrs, position, "", [2]string{"source", "target"}, &ends); !ends[0].Exists() {
			ends = [2]gjson.Result{link.Get("from"), link.Get("to")}
		}
	} else if pair := link.Array(); link.IsArray() && len(pair) == 2 {
		ends = [2]gjson.Result(pair)
	}
	var ids [2]string
	for side, end := range ends {
		if end.IsObject() { // D3 replaces an end by its node
			end = end.Get("id")
		}
		ids[side] = scalar(end)
		if v, ok := text.Natural(end.Raw); ok && p.ids != nil {
			if v >= int64(len(p.ids)) {
				return p.errorf(link, "a link names node number %d, but there are %d nodes, numbered from 0", v, len(p.ids))
			}
			ids[side] = p.ids[v]
		}
	}
	if _, err := p.b.Edge(ids[0], ids[1], link.Index); err != nil {
		return p.errorf(link, "%w", err)
	}
	return nil
}

// jsonItem reads a node or a link. The values of its own keys go to found, and
// all others to attrs. Members that merely wrap attributes are opened.
func jsonItem(item gjson.Result, attrs *draft.Attrs, row int, prefix string, own [2]string, found *[2]gjson.Result) {
	item.ForEach(func(key, value gjson.Result) bool {
		switch name := key.Str; {
		case prefix == "" && name == own[0] && !found[0].Exists():
			found[0] = value
		case prefix == "" && name == own[1] && !found[1].Exists():
			found[1] = value
		case !value.IsObject():
			attrs.Named(prefix+name).Set(row, scalar(value))
		case name == "data" || name == "attributes" || name == "metadata" || name == "properties":
			jsonItem(value, attrs, row, prefix, own, found)
		default:
			jsonItem(value, attrs, row, nestedPrefix(prefix, name), own, found)
		}
		return true
	})
}
