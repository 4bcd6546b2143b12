package formats

import (
	"strconv"

	"github.com/tidwall/gjson"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// A nodeLink reads the graphs of a JSON text.
type nodeLink struct {
	text   string
	values bool // those of the links are wanted
	unsaid bool // some graph is directed only by its dialect's default
	listed bool // the graphs stand under the JSON Graph Format's key "graphs"

	b   *draft.Builder
	ids []string // of the nodes so far, if links may give their positions instead

	// twoWay reports whether a link is undirected, in a dialect where each may say.
	twoWay func(link gjson.Result) bool
}

func (p *nodeLink) errorf(at gjson.Result, format string, args ...any) error {
	return text.Errorf(text.LineAt(p.text, at.Index), format, args...)
}

// isElements reports whether an array is Cytoscape's one list of nodes and edges.
func isElements(array gjson.Result) bool {
	if !array.IsArray() {
		return false
	}
	first := array.Get("0")
	return (first.Get("data.id").Exists() || first.Get("data.source").Exists()) && !first.Get("elements").Exists() && !first.Get("nodes").Exists()
}

// A series visits the members of an object or the elements of an array.
type series func(visit func(key, value gjson.Result) bool)

// elementsOf returns the edges, or else the nodes, of Cytoscape's one list.
func elementsOf(array gjson.Result, edges bool) series {
	return func(visit func(key, value gjson.Result) bool) {
		array.ForEach(func(key, e gjson.Result) bool {
			group := e.Get("group").Str
			isEdge := group == "edges" || group == "" && e.Get("data.source").Exists() && e.Get("data.target").Exists()
			return isEdge != edges || visit(key, e)
		})
	}
}

func (p *nodeLink) graph(graph gjson.Result) (*draft.Graph, error) {
	p.b, p.ids, p.twoWay = &draft.Builder{}, nil, nil
	nodes, links, err := p.parts(graph)
	if err == nil {
		err = p.nodes(nodes)
	}
	if err == nil {
		links(func(_, link gjson.Result) bool {
			err = p.link(link)
			return err == nil
		})
	}
	if err != nil {
		return nil, err
	}
	if p.twoWay != nil {
		p.b.SettleDirection()
		for _, a := range p.b.EdgeAttrs.List {
			a.Obeyed = a.Name == "directed" || a.Name == "undirected"
		}
	}
	return p.b.Finish(func(at int) int { return text.LineAt(p.text, at) })
}

// parts finds a graph's nodes and links, and takes its name and direction.
func (p *nodeLink) parts(graph gjson.Result) (nodes, links series, err error) {
	top, wrapped := members(graph), p.listed
	p.b.Name = scalar(top["graph"].Get("name"))
	for _, flat := range []gjson.Result{graph, top["elements"]} {
		if !top["nodes"].Exists() && isElements(flat) {
			return elementsOf(flat, false), elementsOf(flat, true), p.direct(top, false)
		}
	}
	for _, inner := range []string{"elements", "graph"} {
		if m := members(top[inner]); !top["nodes"].Exists() && m["nodes"].Exists() {
			if !m["directed"].Exists() {
				m["directed"] = top["directed"]
			}
			top, wrapped = m, inner == "graph"
		}
	}
	list := top["links"]
	isJGF := wrapped && !list.Exists()
	if !list.Exists() {
		list = top["edges"]
	}
	switch {
	case top["hyperedges"].Exists():
		return nil, nil, p.errorf(top["hyperedges"], "hyperedges are not read")
	case top["nodes"].Type == gjson.JSON && isJGF && !list.Exists() && !top["adjacency"].Exists():
		list = gjson.Parse("[]")
	case top["nodes"].Type != gjson.JSON || !list.IsArray():
		return nil, nil, p.errorf(graph, `node-link JSON is an object with the arrays "nodes" and "links" (or "edges")`)
	}
	return top["nodes"].ForEach, list.ForEach, p.direct(top, isJGF)
}

// direct takes the direction that a graph declares, or its dialect's default:
// edges are arcs in the JSON Graph Format and in graphology, unless they say otherwise.
func (p *nodeLink) direct(top map[string]gjson.Result, isJGF bool) error {
	directed, kind, node := top["directed"], top["options"].Get("type").Str, top["nodes"].Get("0")
	switch {
	case directed.Type == gjson.True || kind == "directed":
		p.b.Direction = draft.Directed
	case directed.Type == gjson.False || kind == "undirected":
		p.b.Direction = draft.Undirected
	case directed.Type != gjson.Null:
		return p.errorf(directed, `"directed" is true or false, not %s`, text.Quote(directed.Raw))
	case kind == "mixed", top["edges"].Exists() && node.Get("key").Exists() && !node.Get("id").Exists():
		p.b.Direction, p.unsaid = draft.Directed, true
		p.twoWay = func(link gjson.Result) bool { return link.Get("undirected").Bool() }
		return nil
	case isJGF:
		p.b.Direction, p.unsaid = draft.Directed, true
	}
	if isJGF {
		p.twoWay = func(link gjson.Result) bool {
			own := link.Get("directed")
			return own.Type == gjson.False || own.Type != gjson.True && p.b.Direction == draft.Undirected
		}
	}
	return nil
}

// nodes declares the nodes, each under its id, or else its name, or else its
// position. Links may give positions wherever ids are not themselves numbers.
func (p *nodeLink) nodes(nodes series) (err error) {
	var ids, names []string
	var places []gjson.Result
	numeric := false
	nodes(func(key, node gjson.Result) bool {
		id := node
		if node.IsObject() {
			id = jsonItem(node, &p.b.VertexAttrs, len(ids), [2]string{"id"}, [2]string{"key"})[0]
		}
		if key.Type == gjson.String {
			id = key
		}
		numeric = numeric || text.IsInteger(scalar(id))
		ids, places = append(ids, scalar(id)), append(places, gjson.Result{Index: node.Index})
		return true
	})
	if len(ids) > 0 && ids[0] == "" {
		if attr := p.b.VertexAttrs.Find("name"); attr != nil {
			names = attr.Values(len(ids))
		}
		ids = names
		if !draft.Distinct(names) || names == nil {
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

func (p *nodeLink) link(link gjson.Result) error {
	var ends [2]gjson.Result
	position := p.b.EdgeCount()
	if link.IsObject() {
		row := position
		if !p.values {
			row = noRow
		}
		ends = jsonItem(link, &p.b.EdgeAttrs, row, [2]string{"source", "target"}, [2]string{"from", "to"})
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
	if p.twoWay != nil && p.twoWay(link) {
		p.b.TwoWay = append(p.b.TwoWay, position)
	}
	return nil
}

// A field is a member of a node or a link, or of an object that merely wraps its attributes.
type field struct {
	name, wrapper string
	value         gjson.Result
}

// jsonItem reads a node or a link. It returns the values of the first choice of
// own keys that it has, and gives all others to attrs. A wrapped key never stands
// for one that the item has itself, and is then called as in metadata.source.
func jsonItem(item gjson.Result, attrs *draft.Attrs, row int, choices ...[2]string) (own [2]gjson.Result) {
	fields := appendFields(make([]field, 0, 8), item, "")
	find := func(name string, wrapped bool) int {
		for i := range fields { // which are too large to copy for a test
			if fields[i].name == name && (fields[i].wrapper != "") == wrapped {
				return i
			}
		}
		return -1
	}
	taken := [2]int{-1, -1}
	for _, wrapped := range []bool{false, true} {
		for _, keys := range choices {
			if taken[0] >= 0 {
				break
			}
			if first, second := find(keys[0], wrapped), find(keys[1], wrapped); first >= 0 && (second >= 0 || keys[1] == "") {
				taken[0], own[0] = first, fields[first].value
				if keys[1] != "" {
					taken[1], own[1] = second, fields[second].value
				}
			}
		}
	}
	var outer map[string]bool // the item's own names, where it has wrapped ones too
	for i := range fields {
		if i == taken[0] || i == taken[1] {
			continue
		}
		f := fields[i]
		if f.wrapper != "" && outer == nil {
			outer = make(map[string]bool)
			for _, f := range fields {
				outer[f.name] = outer[f.name] || f.wrapper == ""
			}
		}
		if f.wrapper != "" && outer[f.name] {
			f.name = f.wrapper + "." + f.name
		}
		setJSON(attrs, row, "", f.name, f.value)
	}
	return own
}

func isWrapper(name string, value gjson.Result) bool {
	return value.IsObject() && (name == "data" || name == "attributes" || name == "metadata" || name == "properties")
}

func appendFields(fields []field, object gjson.Result, wrapper string) []field {
	object.ForEach(func(key, value gjson.Result) bool {
		if isWrapper(key.Str, value) {
			fields = appendFields(fields, value, key.Str)
		} else {
			fields = append(fields, field{key.Str, wrapper, value})
		}
		return true
	})
	return fields
}

// noRow is the row of an item whose attributes are only declared.
const noRow = -1

// setJSON gives a row a value, or the values within an object.
func setJSON(attrs *draft.Attrs, row int, prefix, name string, value gjson.Result) {
	if !value.IsObject() {
		attr := attrs.Named(prefix + name)
		if row != noRow {
			attr.Set(row, scalar(value))
		}
		if value.Type == gjson.Number {
			attr.Declare(draft.Number)
		} else if value.Str != "" {
			attr.Declare(draft.Text)
		}
		return
	}
	if !isWrapper(name, value) {
		prefix = nestedPrefix(prefix, name)
	}
	value.ForEach(func(key, value gjson.Result) bool {
		setJSON(attrs, row, prefix, key.Str, value)
		return true
	})
}
