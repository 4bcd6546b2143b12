package pattern

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"orbitcat/catalogue/graphlet"
)

// A source is a pattern's text.
type source string

// errorf returns an error that shows the text, with a mark under one byte.
func (s source) errorf(at int, format string, args ...any) error {
	shown := strings.Map(func(r rune) rune {
		if !strconv.IsPrint(r) {
			return ' '
		}
		return r
	}, string(s))
	column := utf8.RuneCountInString(string(s[:at]))
	return fmt.Errorf("at character %d: %s\n  %s\n  %*s", column+1, fmt.Sprintf(format, args...), shown, column+1, "^")
}

// A vertex is one mention of a name.
type vertex struct {
	at    int
	name  string
	label *label // nil if there is none
}

type edge struct {
	at            int
	from, to      string
	forth, back   bool // it has the arrowhead >, or <
	either, apart bool // it is ~, or !-
	label         *label
}

type label struct {
	at        int
	raw, text string // with any quotes, and without
}

// A scanner splits a text into vertices and edges:
//
//	pattern = { "no edges" | NAME "=" LABEL | NAME { arrow NAME } | "," | ";" }
//	arrow   = [ "<" ] "-" [ [ LABEL ] "-" ] [ ">" ] | "~" | "!-"
type scanner struct {
	source
	labels   []string // of edges
	at       int
	vertices []vertex
	edges    []edge
}

func (s *scanner) rest() string { return string(s.source[s.at:]) }

func (s *scanner) skipSpace() {
	s.at = len(s.source) - len(strings.TrimLeftFunc(s.rest(), unicode.IsSpace))
}

// take passes over a word, and reports whether it was next.
func (s *scanner) take(word string) bool {
	next := strings.HasPrefix(s.rest(), word)
	if next {
		s.at += len(word)
	}
	return next
}

func (s *scanner) scan() error {
	for s.skipSpace(); s.rest() != ""; s.skipSpace() {
		if s.take(",") || s.take(";") || s.take(noEdges) {
			continue
		}
		if err := s.statement(); err != nil {
			return err
		}
	}
	return nil
}

// statement reads a vertex and its label, or a chain of edges.
func (s *scanner) statement() error {
	from, err := s.vertex()
	if err != nil {
		return err
	}
	if s.take("=") {
		s.skipSpace()
		at := s.at
		label, err := s.label(vertexLabelEnd)
		if err == nil && label == nil {
			return s.errorf(at, "a label must follow =")
		}
		s.vertices[len(s.vertices)-1].label = label
		return err
	}
	for slices.ContainsFunc([]string{"-", "<-", "~", "!-"}, func(arrow string) bool { return strings.HasPrefix(s.rest(), arrow) }) {
		e := edge{at: s.at, from: from}
		if err := s.arrow(&e); err != nil {
			return err
		}
		if e.to, err = s.vertex(); err != nil {
			return err
		}
		s.edges, from = append(s.edges, e), e.to
	}
	if rest := s.rest(); rest != "" && rest[0] != ',' && rest[0] != ';' && !startsLabelledVertex(rest) {
		return s.errorf(s.at, "expected a comma or an edge, such as A - B, A -> B or A -label-> B; a vertex gets its label apart, as in A=label; A - B")
	}
	return nil
}

// arrow reads what stands between an edge's ends.
func (s *scanner) arrow(e *edge) (err error) {
	e.either = s.take("~")
	e.apart = !e.either && s.take("!-")
	if e.either || e.apart {
		return nil
	}
	e.back = s.take("<")
	s.take("-")
	if !s.inTightChain(e.at) {
		if e.label, err = s.label(edgeLabelEnd); err != nil {
			return err
		}
	}
	if closed := s.take("-"); !closed && e.label != nil {
		return s.errorf(s.at, "an edge's label must be followed by - or ->")
	}
	e.forth = s.take(">")
	return nil
}

// vertex reads a name, and the space around it.
func (s *scanner) vertex() (name string, err error) {
	s.skipSpace()
	if name = nameAt(s.rest()); name == "" {
		return "", s.errorf(s.at, "expected the name of a vertex, such as A")
	}
	s.vertices = append(s.vertices, vertex{at: s.at, name: name})
	s.at += len(name)
	s.skipSpace()
	return name, nil
}

// inTightChain reports whether the edge that began at start is followed by the B
// of "A-B-C", which is a vertex unless an edge can have that label.
func (s *scanner) inTightChain(start int) bool {
	name := nameAt(s.rest())
	return isLetter(name) && s.source[start-1] != ' ' && !slices.Contains(s.labels, name)
}

// isLetter reports whether a name is one of those that Explain gives vertices.
func isLetter(name string) bool {
	return len(name) == 1 && 'A' <= name[0] && name[0] < 'A'+graphlet.MaxOrder
}

func nameAt(text string) string {
	rest := strings.TrimLeftFunc(text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' })
	return text[:len(text)-len(rest)]
}

func startsLabelledVertex(text string) bool {
	name := nameAt(text)
	return name != "" && strings.HasPrefix(strings.TrimSpace(text[len(name):]), "=")
}

// label reads a label in quotes, or a bare one, whose length end finds in the
// text up to the next comma or semicolon. It returns nil if there is none.
func (s *scanner) label(end func(clause string) int) (*label, error) {
	l, rest := &label{at: s.at}, s.rest()
	if strings.HasPrefix(rest, `"`) {
		var err error
		if l.raw, err = strconv.QuotedPrefix(rest); err != nil {
			return nil, s.errorf(s.at, `this quote is not closed, or holds an escape other than \", \\, \t, \n and the like`)
		}
		s.at += len(l.raw)
		l.text, err = strconv.Unquote(l.raw)
		return l, err
	}
	if i := strings.IndexAny(rest, ",;"); i >= 0 {
		rest = rest[:i]
	}
	rest = rest[:end(rest)]
	s.at += len(rest)
	if l.raw = strings.TrimSpace(rest); l.raw == "" {
		return nil, nil
	}
	l.text = l.raw
	return l, nil
}

// vertexLabelEnd lets a label run up to the next vertex that has one.
func vertexLabelEnd(clause string) int {
	for i := range len(clause) {
		if (clause[i] == ' ' || clause[i] == '\t' || clause[i] == '\n') && startsLabelledVertex(clause[i+1:]) {
			return i
		}
	}
	return len(clause)
}

// edgeLabelEnd finds the dash that closes a label: the first before a space or
// an arrowhead, or else the last. It returns 0 if the edge has no label.
func edgeLabelEnd(clause string) int {
	if first, _ := utf8.DecodeRuneInString(clause); first == '>' || unicode.IsSpace(first) {
		return 0
	}
	for i := range len(clause) {
		if strings.HasPrefix(clause[i:], "- ") || strings.HasPrefix(clause[i:], "->") {
			return i
		}
	}
	return max(0, strings.LastIndexByte(clause, '-'))
}
