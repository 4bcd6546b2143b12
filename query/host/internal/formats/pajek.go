package formats

import (
	"bytes"
	"strconv"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/table"
	"orbitcat/query/host/internal/text"
)

// Pajek reads a network (.net) or a project (.paj). A project's partitions and
// vectors become attributes of each network that has as many vertices.
func Pajek(s *text.Stream, req draft.Request) (*draft.File, error) {
	p := pajek{lines: lines{Stream: s, comments: "%#"}, req: req, splitter: table.Splitter{Dialect: table.Dialect{Delimiter: table.Blanks}}}
	title := 0 // the last line above the first section
	p.body = func() error { title = p.Lines(); return nil }
	for p.next() {
		var err error
		if p.words[0][0] == '*' {
			err = p.section()
		} else {
			err = p.body()
		}
		if err != nil {
			return nil, err
		}
	}
	if err := p.endMatrix(); err != nil {
		return nil, err
	}
	if len(p.networks) == 0 || p.Err() != nil {
		return nil, p.Errorf("the file has no network: *Vertices is missing")
	}
	f, err := p.finish()
	if err == nil && title > 0 {
		f.Noticef("the text up to line %d, above the first section, is taken for a title and skipped", title)
	}
	return f, err
}

type pajek struct {
	lines
	req      draft.Request
	splitter table.Splitter
	body     func() error // reads a line of the current section

	networks     []*network
	columns      []*pajekColumn
	name         string // from *Network, until *Vertices
	beside       bool   // a *Vertices now belongs to a partition or the like
	relation     string
	cells, width int64 // of a matrix: the entries still to come, and those in a row
}

type network struct {
	draft.Graph
	declared     int64
	left         int64             // the vertices of the first mode, or 0 if there is only one
	relations    map[string]string // names, by number
	line, listed int
}

// A pajekColumn is a partition or a vector.
type pajekColumn struct {
	name   string
	values []string
}

// quotedWords splits the line again, minding quotes.
func (p *pajek) quotedWords() error {
	if bytes.IndexByte(p.line, '"') < 0 {
		return nil
	}
	if _, _, err := p.splitter.Split(p.line); err != nil {
		return p.Errorf("%w", err)
	}
	if p.words = append(p.words[:0], p.splitter.Fields...); len(p.words) == 0 {
		return p.Errorf("the line has only empty quotes")
	}
	return nil
}

func (p *pajek) section() error {
	if err := p.endMatrix(); err != nil {
		return err
	}
	keyword := strings.ToLower(string(p.words[0]))
	rest := strings.TrimSpace(string(p.line[bytes.IndexByte(p.line, '*')+len(p.words[0]):]))
	switch keyword {
	case "*network":
		p.name, p.beside = strings.Trim(rest, `"`), false
		p.body = func() error { return p.Errorf("expected *Vertices after *Network") }
	case "*vertices":
		return p.vertices()
	case "*partition", "*vector":
		c := &pajekColumn{name: strings.Trim(rest, `"`)}
		p.columns, p.beside = append(p.columns, c), true
		p.body = func() error { c.values = append(c.values, string(p.line)); return nil }
	case "*permutation", "*cluster", "*hierarchy", "*description":
		p.beside, p.body = keyword != "*description", func() error { return nil }
	case "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix":
		if len(p.networks) == 0 {
			return p.Errorf("%s comes before *Vertices", p.words[0])
		}
		p.startEdges(keyword, rest)
	default:
		return p.Errorf("the section %s is not one that is read", text.Quote(p.words[0]))
	}
	return nil
}

func (p *pajek) vertices() (err error) {
	if p.beside {
		return nil
	}
	if len(p.words) < 2 {
		return p.Errorf("*Vertices lacks their number")
	}
	n := &network{line: p.Lines(), relations: make(map[string]string)}
	n.Name, n.IDs.First, p.name = p.name, 1, ""
	if n.declared, err = p.size(p.words[1], "vertices"); err != nil {
		return err
	}
	if left, ok := text.Natural(p.words[min(2, len(p.words)-1)]); ok && len(p.words) > 2 {
		n.left = left
		if left > n.declared {
			return p.Errorf("the first mode has %d of only %d vertices", left, n.declared)
		}
	}
	p.networks = append(p.networks, n)
	seen := make(map[int32]bool)
	p.body = func() error {
		if err := p.quotedWords(); err != nil {
			return err
		}
		v, err := p.vertex(p.words[0], 1, n.declared)
		if err != nil {
			return err
		}
		if seen[v] {
			return p.Errorf("vertex %d is listed twice; is *Edges or *Arcs missing?", v+1)
		}
		seen[v], n.listed = true, n.listed+1
		if len(p.words) > 1 {
			n.VertexAttrs.Named("label").Set(int(v), unescapeEntities(string(p.words[1])))
			rest := p.words[2:]
			for len(rest) > 0 && text.IsNumber(string(rest[0])) { // coordinates
				rest = rest[1:]
			}
			if len(rest) > 0 && table.OneOf(string(rest[0]), "ellipse box diamond triangle cross empty house man woman") {
				n.VertexAttrs.Named("shape").Set(int(v), string(rest[0]))
				rest = rest[1:]
			}
			pajekPairs(&n.VertexAttrs, int(v), rest)
		}
		return nil
	}
	return nil
}

// pajekPairs sets the attributes that end a line: keys with values, and times
// in brackets.
func pajekPairs(attrs *draft.Attrs, row int, words [][]byte) {
	for len(words) > 0 {
		switch {
		case bytes.HasPrefix(words[0], []byte{'['}):
			attrs.Named("time").Set(row, string(bytes.Trim(bytes.Join(words, nil), "[]")))
			return
		case len(words) == 1:
			return
		}
		attrs.Named(string(words[0])).Set(row, unescapeEntities(string(words[1])))
		words = words[2:]
	}
}

func (p *pajek) finish() (*draft.File, error) {
	f := &draft.File{Project: true}
	var declared int64
	items, attached := 0, 0
	for _, n := range p.networks {
		declared, items = declared+n.declared, items+n.listed+n.EdgeCount()
		if err := draft.CheckDeclared(declared, items); err != nil {
			return nil, text.Errorf(n.line, "%w", err)
		}
		n.Vertices, n.Listed = int(n.declared), true
		n.SettleDirection()
		if n.left > 0 {
			n.SetSides(int(n.left))
		}
		for i, c := range p.columns {
			if attached += 1 + len(c.values); attached > maxAttached+16*p.Lines() {
				return nil, text.Errorf(n.line, "the project has too many networks and partitions to pair them all; split it")
			}
			if len(c.values) != n.Vertices {
				continue
			}
			if c.name == "" {
				c.name = "partition " + strconv.Itoa(i+1)
			}
			attr := n.VertexAttrs.Named(c.name, strings.TrimSuffix(strings.TrimSuffix(c.name, ".clu"), ".vec")).Declare(draft.Number)
			for v, value := range c.values {
				attr.Set(v, value)
			}
		}
		f.Graphs = append(f.Graphs, &n.Graph)
	}
	return f, nil
}

// maxAttached bounds the product of a project's networks and partitions' values.
const maxAttached = 1 << 22
