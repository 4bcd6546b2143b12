package formats

import (
	"bytes"
	"html"
	"slices"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// GML reads the Graph Modelling Language: lists of keys and values, where a
// value is a number, a string or a list in brackets. The attributes in a nested
// list are named like graphics.fill.
func GML(s *text.Stream, req draft.Request) (*draft.File, error) {
	s.Allow(text.Wordy)
	all, err := s.All()
	if err != nil {
		return nil, err
	}
	// GML has no backslash escapes, but Gephi and others write them. A string that
	// truly ends in a backslash leaves the rest of the file out of step.
	f, err := (&gml{text: text.Freeze(all), escapes: true, values: req.WantsEdgeValues()}).file()
	if err != nil && bytes.Contains(all, []byte(`\"`)) {
		if f, err := (&gml{text: text.Freeze(all), values: req.WantsEdgeValues()}).file(); err == nil {
			return f, nil
		}
	}
	return f, err
}

func (p *gml) file() (*draft.File, error) {
	f := &draft.File{}
	err := p.list(0, func(key string, _ string, nested bool) error {
		if !nested {
			return nil
		}
		if !strings.EqualFold(key, "graph") {
			return p.skip(1)
		}
		g, err := p.graph()
		f.Graphs = append(f.Graphs, g)
		return err
	})
	if err == nil && len(f.Graphs) == 0 {
		err = p.errorf("there is no graph [ ... ] in this GML")
	}
	return f, err
}

type gml struct {
	text    string
	at      int
	escapes bool // \" is a quote within a string
	values  bool // those of the edges are wanted
	keep    bool // those of the current item are
	quoted  bool // the last value was a string
}

func (p *gml) errorf(format string, args ...any) error {
	return text.Errorf(text.LineAt(p.text, min(p.at, len(strings.TrimSpace(p.text)))), format, args...)
}

// token returns a bracket, a word, a string with its quotes, or "" at the end.
func (p *gml) token() (string, error) {
	s, at := p.text, p.at
	for at < len(s) && (s[at] <= ' ' || s[at] == '#') {
		if s[at] == '#' {
			for at+1 < len(s) && s[at+1] != '\n' {
				at++
			}
		}
		at++
	}
	end := at
	switch {
	case at == len(s):
	case s[at] == '[' || s[at] == ']':
		end++
	case s[at] == '"':
		for {
			next := strings.IndexByte(s[end+1:], '"')
			if next < 0 {
				p.at = at
				return "", p.errorf("a string is never closed")
			}
			end += 1 + next
			if !p.escapes || s[end-1] != '\\' {
				break
			}
			if line, _, _ := strings.Cut(s[end+1:min(end+1024, len(s))], "\n"); !strings.Contains(line, `"`) {
				break
			}
		}
		end++
	default:
		for end < len(s) && s[end] > ' ' && s[end] != '[' && s[end] != ']' && s[end] != '"' {
			end++
		}
	}
	p.at = end
	return s[at:end], nil
}

// list calls visit for each key up to the bracket that closes a list at this
// depth. If the value is a nested list, visit must read it.
func (p *gml) list(depth int, visit func(key, value string, nested bool) error) error {
	if depth > text.MaxDepth {
		return p.errorf("lists are nested deeper than the limit of %d", text.MaxDepth)
	}
	for {
		key, err := p.token()
		switch {
		case err != nil:
			return err
		case key == "" && depth == 0, key == "]" && depth > 0:
			return nil
		case key == "":
			return p.errorf("the file ends inside a list: a ] is missing")
		case key[0] < 'A' || key == "[" || key == "]" || key[len(key)-1] == '\\':
			return p.errorf("expected a key, but found %s", text.Quote(key))
		}
		value, err := p.token()
		switch p.quoted = strings.HasPrefix(value, `"`); {
		case err != nil:
			return err
		case value == "" || value == "]":
			return p.errorf("the key %s has no value", text.Quote(key))
		case p.quoted:
			err = visit(key, unescapeEntities(strings.ReplaceAll(value[1:len(value)-1], `\"`, `"`)), false)
		default:
			err = visit(key, value, value == "[")
		}
		if err != nil {
			return err
		}
	}
}

func (p *gml) skip(depth int) error {
	return p.list(depth, func(_, _ string, nested bool) error {
		if nested {
			return p.skip(depth + 1)
		}
		return nil
	})
}

func (p *gml) graph() (*draft.Graph, error) {
	var b draft.Builder
	err := p.list(1, func(key, value string, nested bool) error {
		var keys [2]string
		start := p.at
		switch key = strings.ToLower(key); {
		case nested && key == "node":
			p.keep = true
			if err := p.item(&b.VertexAttrs, b.Vertices, "", 2, []string{"id"}, keys[:]); err != nil {
				return err
			}
			if keys[0] == "" { // a node that no edge names needs none
				keys[0] = "node " + strconv.Itoa(b.Vertices+1)
			}
			_, err := b.Vertex(keys[0])
			return p.faultAt(start, err)
		case nested && key == "edge":
			p.keep = p.values
			if err := p.item(&b.EdgeAttrs, b.EdgeCount(), "", 2, []string{"source", "target"}, keys[:]); err != nil {
				return err
			}
			_, err := b.Edge(keys[0], keys[1], start)
			return p.faultAt(start, err)
		case nested:
			return p.skip(2)
		case key == "directed" && value == "0":
			b.Direction = draft.Undirected
		case key == "directed" && value == "1":
			b.Direction = draft.Directed
		case key == "directed":
			return p.errorf("directed is 0 or 1, not %s", text.Quote(value))
		case key == "name" || key == "label":
			b.Name = value
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	directEdges(&b.Graph)
	return b.Finish(func(at int) int { return text.LineAt(p.text, at) })
}

// directEdges applies the key directed that edges have in a mixed graph.
func directEdges(g *draft.Graph) {
	attr := g.EdgeAttrs.Find("directed")
	if attr == nil {
		return
	}
	own := attr.Values(g.EdgeCount())
	if slices.ContainsFunc(own, func(value string) bool { return value != "" && value != "0" && value != "1" }) {
		return // an attribute like any other
	}
	attr.Obeyed = true
	for position, value := range own {
		if value == "0" || value == "" && g.Direction != draft.Directed {
			g.TwoWay = append(g.TwoWay, position)
		}
	}
	g.SettleDirection()
}

func (p *gml) faultAt(at int, err error) error {
	if err != nil {
		return text.Errorf(text.LineAt(p.text, at), "%w", err)
	}
	return nil
}

// item reads a node or an edge. The values of its own keys go to found, and all
// others to attrs.
func (p *gml) item(attrs *draft.Attrs, row int, prefix string, depth int, own, found []string) error {
	return p.list(depth, func(key, value string, nested bool) error {
		if nested {
			return p.item(attrs, row, nestedPrefix(prefix, key), depth+1, nil, nil)
		}
		for i, name := range own {
			if len(key) == len(name) && strings.EqualFold(key, name) {
				if found[i] != "" {
					return p.errorf("%s is given twice", name)
				}
				found[i] = value
				if !p.quoted && (value[0] < '1' || value[0] > '9') {
					if id, err := strconv.ParseInt(value, 10, 64); err == nil {
						found[i] = strconv.FormatInt(id, 10) // 01 and +1 are 1
					}
				}
				return nil
			}
		}
		kind := draft.Number
		if p.quoted && value != "" {
			kind = draft.Text
		}
		if attr := attrs.Named(prefix + key).Declare(kind); p.keep || strings.EqualFold(key, "directed") {
			attr.Set(row, value)
		}
		return nil
	})
}

// nestedPrefix returns the start of the names of attributes nested under key.
// It is cut short, as each of them repeats it.
func nestedPrefix(prefix, key string) string {
	const most = 100
	prefix += key
	return strings.ToValidUTF8(prefix[:min(len(prefix), most)], "") + "."
}

// unescapeEntities decodes entities such as &amp; and &#38;. Unlike HTML, it wants
// the semicolon, so that a URL's &copy=1 stays as it is.
func unescapeEntities(s string) string {
	if !strings.Contains(s, "&") {
		return s
	}
	parts := strings.Split(s, "&")
	for i := 1; i < len(parts); i++ {
		entity, rest, ok := strings.Cut(parts[i], ";")
		parts[i] = "&" + parts[i]
		if ok && !strings.ContainsAny(entity, "= ") {
			parts[i] = html.UnescapeString("&"+entity+";") + rest
		}
	}
	return strings.Join(parts, "")
}
