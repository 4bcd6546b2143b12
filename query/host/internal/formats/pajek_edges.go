package formats

import (
	"bytes"
	"cmp"
	"strings"

	"orbitcat/query/host/internal/draft"
	"orbitcat/query/host/internal/text"
)

func (p *pajek) startEdges(keyword, rest string) {
	n, twoWay := p.networks[len(p.networks)-1], strings.HasPrefix(keyword, "*edges")
	p.relation = ""
	if number, ok := strings.CutPrefix(rest, ":"); ok {
		number, name, _ := strings.Cut(strings.TrimSpace(number), " ")
		if name = strings.Trim(name, `" `); name != "" {
			n.relations[number] = unescapeEntities(name)
		}
		p.relation = cmp.Or(n.relations[number], number)
	}
	if n.Direction == draft.Unstated && keyword != "*matrix" {
		n.Direction = draft.Directed // for a network without edges
		if twoWay {
			n.Direction = draft.Undirected
		}
	}
	switch {
	case keyword == "*matrix":
		p.cells, p.width, p.body = n.declared*n.declared, n.declared, func() error { return p.matrixCells(n) }
		if n.left > 0 {
			p.cells, p.width = n.left*(n.declared-n.left), n.declared-n.left
		}
	case strings.HasSuffix(keyword, "list"):
		p.body = func() error { return p.neighbours(n, twoWay) }
	default:
		p.body = func() error { return p.edge(n, twoWay) }
	}
}

func (p *pajek) add(n *network, from, to int32, twoWay bool, weight []byte) int {
	position := n.Add(from, to)
	if twoWay {
		n.TwoWay = append(n.TwoWay, position)
	}
	if weight != nil {
		attr := n.EdgeAttrs.Named(draft.Weight, "value", "3").Declare(draft.Number)
		attr.Default = "1"
		if p.req.WantsEdgeValues() {
			attr.Set(position, string(weight))
		}
	}
	if p.relation != "" {
		n.EdgeAttrs.Named("relation").Set(position, p.relation)
	}
	return position
}

func (p *pajek) edge(n *network, twoWay bool) error {
	if err := p.quotedWords(); err != nil {
		return err
	}
	if relation, ok := bytes.CutSuffix(p.words[0], []byte{':'}); ok {
		defer func(section string) { p.relation = section }(p.relation)
		p.relation, p.words = cmp.Or(n.relations[string(relation)], string(relation)), p.words[1:]
	}
	from, to, err := p.ends(1, n.declared)
	if err != nil {
		return err
	}
	var weight []byte
	rest := p.words[2:]
	if len(rest) > 0 && text.IsNumber(string(rest[0])) {
		weight, rest = rest[0], rest[1:]
	}
	pajekPairs(&n.EdgeAttrs, p.add(n, from, to, twoWay, weight), rest)
	return nil
}

func (p *pajek) neighbours(n *network, twoWay bool) error {
	for i, word := range p.words {
		p.words[i] = bytes.TrimPrefix(word, []byte{'-'}) // Pajek ignores a sign here
	}
	from, err := p.vertex(p.words[0], 1, n.declared)
	for i := 1; i < len(p.words) && err == nil; i++ {
		var to int32
		to, err = p.vertex(p.words[i], 1, n.declared)
		p.add(n, from, to, twoWay, nil)
	}
	return err
}

// matrixCells reads a line of a matrix. That of a two-mode network has a row for
// each vertex of the first mode and a column for each other, unless it is square.
func (p *pajek) matrixCells(n *network) error {
	if p.width < n.declared && p.cells == n.left*p.width && int64(len(p.words)) == n.declared && p.cells != n.declared {
		p.cells, p.width = n.declared*n.declared, n.declared
	}
	rows, offset := n.declared, n.declared-p.width
	if offset > 0 {
		rows = n.left
	}
	for _, word := range p.words {
		value, ok := text.Number(string(word))
		if !ok {
			return p.Errorf("the entry %s is not a number", text.Quote(word))
		}
		if p.cells == 0 {
			return p.Errorf("the matrix has more than %d by %d entries", rows, p.width)
		}
		if at := rows*p.width - p.cells; value != 0 {
			p.add(n, int32(at/p.width), int32(offset+at%p.width), offset > 0, word)
		}
		p.cells--
	}
	return nil
}

func (p *pajek) endMatrix() error {
	if p.cells > 0 {
		return p.Errorf("the matrix lacks %d entries", p.cells)
	}
	return nil
}
