package formats

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// A document walks XML. Go's decoder knows only the five predefined entities
// and never reads a DTD, so no entity is expanded or fetched.
type document struct {
	decoder *xml.Decoder
	depth   int
	chars   []byte // the text since the last start tag
	before  []byte // the text before it
}

// An element is a start tag and its line.
type element struct {
	xml.StartElement
	line int
}

func (e element) is(name string) bool { return strings.EqualFold(e.Name.Local, name) }

func (e element) attr(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// fault gives an error the element's line.
func (e element) fault(err error) error {
	if err != nil {
		return text.Errorf(e.line, "%w", err)
	}
	return nil
}

// readXML calls visit for each child of the root, which must have the given name.
func readXML(s *text.Stream, root string, visit func(*document, element) error) error {
	s.Allow(text.Wordy)
	all, err := s.All()
	if err != nil {
		return err
	}
	d := &document{decoder: xml.NewDecoder(bytes.NewReader(all))}
	d.decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // already UTF-8
	found := false
	err = d.children(func(e element) error {
		found = true
		if !e.is(root) {
			return text.Errorf(e.line, "the root element is %s, not %q", text.Quote(e.Name.Local), root)
		}
		return d.children(func(e element) error { return visit(d, e) })
	})
	if err == nil && !found {
		err = text.Errorf(1, "there is no <%s> element", root)
	}
	return err
}

// children calls visit for each child of the current element, and reads past
// its end. Whatever of a child visit leaves unread is skipped.
func (d *document) children(visit func(element) error) error {
	for depth := d.depth; ; {
		token, err := d.decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		}
		line, _ := d.decoder.InputPos()
		if syntax := (*xml.SyntaxError)(nil); errors.As(err, &syntax) {
			if strings.Contains(syntax.Msg, "entity") {
				syntax.Msg += "; entities other than XML's own are not expanded"
			}
			return text.Errorf(syntax.Line, "malformed XML: %.200s", syntax.Msg)
		} else if err != nil {
			return text.Errorf(line, "malformed XML: %w", err)
		}
		switch t := token.(type) {
		case xml.CharData:
			d.chars = append(d.chars, t...)
		case xml.EndElement:
			if d.depth--; d.depth < depth {
				return nil
			}
		case xml.StartElement:
			if d.depth++; d.depth > text.MaxDepth {
				return text.Errorf(line, "elements are nested deeper than the limit of %d", text.MaxDepth)
			}
			d.before, d.chars = d.chars, d.before[:0]
			if d.depth == depth+1 {
				if err := visit(element{t, line}); err != nil {
					return err
				}
			}
		}
	}
}

// content returns the text of the current element, and reads past its end.
func (d *document) content() (string, error) {
	err := d.children(func(element) error { return nil })
	return string(bytes.TrimSpace(d.chars)), err
}

// addEdge adds the edge that an element with source and target states.
func addEdge(b *draft.Builder, e element, twoWay bool) (position int, err error) {
	position, err = b.Edge(e.attr("source"), e.attr("target"), e.line)
	if twoWay {
		b.TwoWay = append(b.TwoWay, position)
	}
	return position, e.fault(err)
}

func finishXML(b *draft.Builder) (*draft.Graph, error) {
	b.SettleDirection()
	return b.Finish(func(line int) int { return line })
}

// kindOf returns the kind of a type's values, as GraphML and GEXF name types.
func kindOf(name string) draft.Kind {
	switch name = strings.ToLower(name); {
	case name == "boolean":
		return draft.Boolean
	case table.OneOf(name, "byte short int integer long float double bigdecimal biginteger"):
		return draft.Number
	}
	return draft.Text
}
