package formats

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"

	"github.com/tidwall/gjson"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

// A JSONText is a series of objects and arrays whose syntax has been checked.
type JSONText struct {
	text  string
	spans [][2]int
}

// ReadJSON reads the whole of a stream.
func ReadJSON(s *text.Stream) (*JSONText, error) {
	s.Allow(text.Wordy)
	all, err := s.All()
	if err != nil {
		return nil, err
	}
	spans, err := jsonValues(all)
	return &JSONText{text.Freeze(all), spans}, err
}

func (j *JSONText) values() (values []gjson.Result) {
	for _, span := range j.spans {
		values = append(values, gjson.Result{Type: gjson.JSON, Raw: j.text[span[0]:span[1]], Index: span[0]})
	}
	return values
}

// Graphs reads node-link data as D3, networkx, Cytoscape, graphology and the JSON
// Graph Format have it: one graph, an array of graphs, or one graph after another.
func (j *JSONText) Graphs(req draft.Request) (*draft.File, error) {
	p, f := nodeLink{text: j.text, values: req.WantsEdgeValues()}, &draft.File{}
	for _, top := range j.values() {
		if top.IsArray() && isCX(top.Get("0")) {
			return nil, errors.New("this is Cytoscape's CX, which is not read; open it in Cytoscape, and export the network as GraphML or .cyjs")
		}
		graphs := []gjson.Result{top}
		if p.listed = top.IsObject() && !top.Get("nodes").Exists() && top.Get("graphs").IsArray(); p.listed {
			top = members(top)["graphs"]
		}
		if top.IsArray() && !isElements(top) {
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
	if len(j.spans) == 0 {
		return nil, text.Errorf(1, "expected a JSON object with nodes and links")
	}
	if p.unsaid && slices.ContainsFunc(f.Graphs, func(g *draft.Graph) bool { return g.Direction == draft.Directed }) {
		f.Noticef("in this dialect of JSON an edge is an arc unless it says otherwise")
	}
	return f, nil
}

// isCX reports whether a value is one of those with which CX and CX2 start.
func isCX(first gjson.Result) bool {
	top := members(first)
	return top["CXVersion"].Exists() || len(top) == 1 && (top["numberVerification"].Exists() || top["metaData"].Exists())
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
